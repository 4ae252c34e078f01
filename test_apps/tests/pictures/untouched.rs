//! What is not a solid surface keeps its look, and gets no ink.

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
        picture.assert_color(effect, layout::YELLOW);
        picture.assert_identical_in(layout::FOOTER, &original);
        for point in picture.differences(&cube, layout::ABOVE_FOOTER, 0) {
            assert_eq!(original.at(point), layout::YELLOW, "{picture}: changed at {point}");
        }
    }
}

#[test]
fn a_cut_out_is_shaded_keeps_its_hole_and_gets_no_ink() {
    let picture = app("cut_out", "default").cartoon().set("texture.simplify=0").picture();
    let clear = bare("cut_out", "default").pixels_of(layout::WHITE);
    assert!(clear.contains(&(Rect::WINDOW.center() + 0.5)), "the app draws no hole");
    picture.assert_color(clear, layout::WHITE);
    picture.assert_color(Rect::new(85, 85, 150, 25).pixels(), Tone::Shadow.of(layout::KHAKI));
    picture.assert_no_ink(&Pen::ALL);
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
fn draws_with_the_programs_own_shader_are_untouched_and_in_order() {
    let cube = cartoon("cube", "culled");
    cube.assert_cartoon_cube();
    for variant in variants("own_shader") {
        let (picture, original) = (cartoon("own_shader", &variant), bare("own_shader", &variant));
        for (x, color) in [(110.0, layout::CYAN), (145.0, layout::YELLOW), (180.0, layout::GREY)] {
            picture.assert_color([vec2(x, 20.0)], color);
        }
        picture.assert_identical_in(layout::FOOTER, &original);
        picture.assert_identical_in(layout::ABOVE_FOOTER, &cube);
    }
}
