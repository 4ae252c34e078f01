//! Paper goes under and over the scene, in any style, and never over the HUD.

use crate::harness::*;

const CORNER: Rect = Rect::new(0, 290, 30, 30);

#[test]
fn a_paper_backdrop_replaces_any_clear_colour() {
    let picture =
        app("cube", "culled").cartoon().set("paper.backdrop=true,paper.color=#c0b0a0").picture();
    picture.assert_color(CORNER.pixels(), [0xc0, 0xb0, 0xa0]);
    picture.assert_cartoon_cube();
}

#[test]
fn grain_roughens_the_scene_and_keeps_its_mean() {
    let picture = app("cube", "culled").cartoon().set("paper.grain=1").picture();
    for (normal, pixels) in Edges::cube_faces() {
        let greens = Vec::from_iter(pixels.iter().map(|&pixel| f32::from(picture.at(pixel)[1])));
        let mean = greens.iter().sum::<f32>() / greens.len() as f32;
        assert!(
            (mean - f32::from(Tone::for_cube_face(normal).of(layout::GREY)[1])).abs() < 3.0,
            "{picture}"
        );
        assert!(greens.iter().any(|green| (green - mean).abs() > 8.0), "{picture}");
    }
}

#[test]
fn no_preset_touches_the_hud_or_the_state() {
    let (hud, state) = (bare("hud", "default"), app("read_state", "default").run());
    for preset in styled_presets() {
        let papered =
            |name| app(name, "default").style(&preset).set("paper.backdrop=true,paper.grain=1");
        papered("hud").picture().assert_identical_in(layout::BANNER, &hud);
        papered("read_state").run().assert_same_facts(&state);
    }
}

#[test]
fn paper_stays_in_the_viewport_and_off_the_programs_textures() {
    let run = app("glquake", "default").style("pencil").run();
    let original = bare("glquake", "default");
    run.frames.iter().for_each(|frame| frame.assert_identical_in(layout::FOOTER, &original));
    assert_eq!(run.fact("damaged textures"), "[]");
}
