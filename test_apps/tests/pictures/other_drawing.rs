//! What becomes of drawing that is not a solid surface.

use crate::harness::*;

#[test]
fn a_hud_is_untouched_and_covers_the_ink() {
    let cube = cartoon("cube", "culled");
    let (picture, original) = (cartoon("hud", "default"), bare("hud", "default"));
    picture.assert_identical_in(layout::BANNER, &original);
    picture.assert_identical_in(layout::FOOTER, &original);
    let hidden = cube.pixels_inked_by(&Pen::ALL);
    assert!(
        hidden.into_iter().any(|point| layout::BANNER.contains(point)),
        "{cube}: no ink to cover"
    );
    let above = layout::BANNER.y + layout::BANNER.height;
    picture.assert_identical_in(Rect { y: above, height: 120, ..Rect::WINDOW }, &cube);
}

#[test]
fn particles_lines_and_points_are_drawn_over_the_ink_and_get_none() {
    let cube = cartoon("cube", "culled");
    let cube_ink = cube.pixels_inked_by(&Pen::ALL);
    for variant in variants("effects") {
        let (picture, original) = (cartoon("effects", &variant), bare("effects", &variant));
        let effect = original.pixels_of(layout::YELLOW);
        assert!(effect.iter().any(|point| cube_ink.contains(point)), "{variant} crosses no ink");
        // A pen rounds points, and anti-aliases lines.
        let kept = effect.iter().filter(|&&point| picture.at(point) == layout::YELLOW).count();
        assert!(kept * 10 > effect.len() * 6, "{picture}: {kept} of {} pixels", effect.len());
        assert_eq!(picture.drawn(layout::FOOTER), original.drawn(layout::FOOTER), "{picture}");
        for point in picture.differences(&cube, layout::ABOVE_FOOTER, 0) {
            assert!(
                effect.iter().any(|it| it.distance(point) < 4.0),
                "{picture}: changed at {point}"
            );
        }
    }
}

#[test]
fn a_cut_out_is_shaded_keeps_its_hole_and_gets_ink_round_it() {
    let picture = app("cut_out", "default").cartoon().set("texture.simplify=0").picture();
    let clear = bare("cut_out", "default").pixels_of(layout::WHITE);
    assert!(clear.contains(&(Rect::WINDOW.center() + 0.5)), "the app draws no hole");
    picture.assert_color(clear, layout::WHITE);
    picture.assert_color(Rect::new(85, 85, 150, 25).pixels(), Tone::Shadow.of(layout::KHAKI));
    let from_centre = |point: Vec2| point.distance(Rect::WINDOW.center());
    picture.assert_ink_only_where(&Pen::ALL, |point| (36.0..45.0).contains(&from_centre(point)));
    for point in picture.pixels_of(layout::WHITE).into_iter().filter(|&it| from_centre(it) < 50.0) {
        for beside in [Vec2::X, Vec2::Y, Vec2::NEG_X, Vec2::NEG_Y].map(|step| point + step) {
            let color = picture.at(beside);
            let is_ink = Pen::Silhouette.coverage(color) > 0.5;
            assert!(color == layout::WHITE || is_ink, "{picture}: no ink at {beside}");
        }
    }
}

#[test]
fn simplifying_a_cut_out_keeps_its_hole() {
    let clear = |picture: Picture| picture.pixels_of(layout::WHITE).len();
    let (found, expected) =
        (clear(cartoon("cut_out", "default")), clear(bare("cut_out", "default")));
    // A twentieth of the hole.
    assert!(found.abs_diff(expected) < 250, "{found} clear pixels, not {expected}");
}

#[test]
fn draws_with_the_programs_own_shader_are_styled_as_an_image_and_the_rest_only_once() {
    let cube = app("cube", "culled").style("gooch").picture();
    for variant in variants("own_shader") {
        let picture = app("own_shader", &variant).style("gooch").picture();
        let [first, second] = [110.0, 145.0].map(|x| picture.at(vec2(x, 20.0)));
        assert!(first != layout::CYAN && second != layout::YELLOW, "{picture}: not shaded");
        assert!(first[2] > second[2] + 50, "{picture}: the cards are out of order");
        picture.assert_color([vec2(180.0, 20.0)], layout::GREY);
        Edges::cube_faces()
            .into_iter()
            .flat_map(|(_, pixels)| pixels)
            .for_each(|at| picture.assert_color([at], cube.at(at)));
        let inked = cartoon("own_shader", &variant);
        assert!(inked.ink_near(&Pen::ALL, vec2(100.0, 20.0)) > 0.3, "{inked}: no outline");
    }
}
