//! Surfaces and ink obey the program's fog, scissor, clip planes and stencil.

use crate::harness::*;

/// The share of its own colour that a point of the cube keeps.
fn visibility(point: Vec3) -> f32 {
    1.0 - layout::corner_view().distance(point) / layout::FOG_END
}

#[test]
fn fog_fades_surfaces() {
    let picture = cartoon("fog", "default");
    // The middle of a face is at its normal.
    for middle in Vec3::AXES {
        let fade =
            |channel: u8| (255.0 - f32::from(255 - channel) * visibility(middle)).round() as u8;
        let expected = Tone::for_cube_face(middle).of(layout::GREY).map(fade);
        picture.assert_color([layout::corner_view().pixel(middle)], expected);
    }
}

#[test]
fn fog_fades_ink() {
    let picture = app("fog", "default").cartoon().set("silhouette.width=5,ridge.width=5").picture();
    for (pen, point) in [(Pen::Ridge, Vec3::X + Vec3::Z), (Pen::Silhouette, Vec3::X - Vec3::Z)] {
        let found = picture.ink_near(&[pen], layout::corner_view().pixel(point));
        let expected = visibility(point);
        assert!(
            (found - expected).abs() < 0.05,
            "{picture}: {pen:?} shows {found}, not {expected}"
        );
    }
}

/// The cut may blur so many columns on each side.
fn assert_cut_in_half(variant: &str, slack: i32) {
    let run = app("left_half", variant).cartoon().run();
    let (picture, half) = (&run.frames[0], layout::LEFT_HALF.width);
    let whole = cartoon("cube", "culled");
    whole.assert_cartoon_cube();
    picture.assert_few_differ(&whole, Rect { width: half - slack, ..Rect::WINDOW }, 6, 30);
    let right = Rect { x: half + slack, width: half - slack, ..Rect::WINDOW };
    picture.assert_color(right.pixels(), layout::WHITE);
    run.assert_same_facts(&app("left_half", variant).run());
}

#[test]
fn the_scissor_cuts_surfaces_and_ink() {
    assert_cut_in_half("scissor", 0);
}

#[test]
fn a_clip_plane_cuts_surfaces_and_ink() {
    // A line is clipped where its edge is, and has width beyond that.
    assert_cut_in_half("clip_plane", 3);
}

#[test]
fn the_stencil_cuts_surfaces_and_ink_and_ink_does_not_write_it() {
    assert_cut_in_half("stencil", 0);
}
