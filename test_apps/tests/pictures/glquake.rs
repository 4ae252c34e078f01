//! A program with all the habits of the original GLQuake.

use crate::harness::*;

const FORWARD: usize = 0;
const REVERSED: usize = 1;
const FLASH: usize = 2;
const DAMAGE: usize = 3;

/// Inside the model's outline, and beyond its ink, in pixels from its centre.
const MODEL_INSIDE: f32 = 35.0;
const MODEL_OUTSIDE: f32 = 47.0;

/// With textures as they are, so that the colour of each tone is known.
fn play() -> Run {
    play_with("texture.simplify=0")
}

fn play_with(settings: &str) -> Run {
    let run = app("glquake", "default").cartoon().set(settings).run();
    // It reports success even after a crash, so only its last words count.
    assert_eq!(run.fact("error"), "0");
    for picture in &run.frames[FORWARD..=FLASH] {
        picture.assert_enclosed(&[Pen::Silhouette], model_center(), MODEL_OUTSIDE);
    }
    run
}

fn world_view() -> View {
    layout::corner_view().within(layout::ABOVE_FOOTER)
}

fn model_center() -> Vec2 {
    layout::ball_view(layout::ABOVE_FOOTER).pixel(Vec3::ZERO)
}

/// Along the right-hand wall, from the dark corner into the light.
fn wall_path() -> impl Iterator<Item = Vec2> {
    Segment::between(world_view(), Vec3::new(0.1, 0.5, 0.0), Vec3::new(2.4, 0.5, 0.0)).points()
}

#[test]
fn walls_and_model_are_inked_and_nothing_else_is() {
    let valleys = Segment::valleys(world_view(), 5.0);
    for picture in &play().frames[FORWARD..=REVERSED] {
        // At a T-junction an edge has no partner, so either pen may find the corner.
        picture.assert_inked(&[Pen::Valley, Pen::Border], &Segment::valleys(world_view(), 2.0));
        picture.assert_ink_only_where(&Pen::ALL, |point| {
            (MODEL_INSIDE..MODEL_OUTSIDE).contains(&point.distance(model_center()))
                || valleys.iter().any(|valley| valley.distance(point) < 4.0)
        });
    }
}

#[test]
fn walls_and_model_are_banded() {
    let reach = Vec2::X * MODEL_INSIDE;
    let across_model = Segment(model_center() - reach, model_center() + reach);
    for picture in &play().frames[FORWARD..=REVERSED] {
        let wall = picture.bands(wall_path(), layout::KHAKI);
        for bands in [wall, picture.bands(across_model.points(), layout::TEAL)] {
            assert!(bands.starts_with(&[Tone::Shadow, Tone::Normal]), "{picture}: {bands:?}");
        }
    }
}

#[test]
fn both_depth_parities_look_the_same() {
    let frames = play().frames;
    frames[REVERSED].assert_alike(&frames[FORWARD]);
}

#[test]
fn a_lightmap_updated_in_mid_frame_shows_in_that_frame() {
    let picture = &play().frames[FLASH];
    let bands = picture.bands(wall_path(), layout::KHAKI);
    assert!(matches!(bands[..], [Tone::Normal | Tone::Highlight]), "{picture}: {bands:?}");
}

#[test]
fn the_particle_is_untouched() {
    let particle = bare("glquake", "default").pixels_of(layout::YELLOW);
    play().frames[FORWARD].assert_color(particle, layout::YELLOW);
}

#[test]
fn the_damage_tint_covers_surfaces_and_ink() {
    let frames = play().frames;
    for point in layout::ABOVE_FOOTER.pixels() {
        let untinted = frames[REVERSED].at(point);
        let expected = [0, 1, 2].map(|i| untinted[i].midpoint(layout::YELLOW[i]));
        frames[DAMAGE].assert_color([point], expected);
    }
}

#[test]
fn the_status_bar_that_was_drawn_once_survives() {
    let original = bare("glquake", "default");
    assert!(original.at(layout::FOOTER.center())[0] >= 120, "{original} has no status bar");
    for picture in play_with("texture.simplify=1").frames {
        picture.assert_identical_in(layout::FOOTER, &original);
    }
}

#[test]
fn its_own_texture_numbers_and_matrices_are_intact() {
    // With simplification on, which makes textures of its own.
    let run = play_with("texture.simplify=1");
    assert_eq!(run.fact("damaged textures"), "[]");
    // Its profile hides the extensions that would overflow its buffer.
    assert_eq!(run.fact("extensions fit 1024 bytes"), "true");
    let unprofiled = app("glquake", "default").cartoon().variable("INKGL_LEGACY", "0");
    unprofiled.set("texture.simplify=1").run().assert_same_facts(&app("glquake", "default").run());
    run.frames[REVERSED].assert_alike(&run.frames[FORWARD]);
}
