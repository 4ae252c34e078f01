//! The backdrop replaces a near-black clear colour behind styled surfaces, and nothing else.

use crate::harness::*;

const DEFAULT_BACKDROP: Rgb = [0x9c, 0xbc, 0xd0];

/// The pixels of a viewport that are clear of the cube in its middle.
fn margin(viewport: Rect) -> impl Iterator<Item = Vec2> {
    viewport.pixels().filter(move |point| point.distance(viewport.center()) > 115.0)
}

#[test]
fn a_dark_clear_colour_becomes_the_backdrop() {
    for variant in ["black", "near_black"] {
        let picture = cartoon("dark_background", variant);
        picture.assert_color(margin(Rect::WINDOW), DEFAULT_BACKDROP);
        picture.assert_cartoon_cube();
    }
}

#[test]
fn the_key_changes_or_removes_the_backdrop() {
    for (setting, color) in
        [("backdrop.color=yellow", layout::YELLOW), ("backdrop.color=none", layout::BLACK)]
    {
        let picture = app("dark_background", "black").cartoon().set(setting).picture();
        picture.assert_color(margin(Rect::WINDOW), color);
    }
}

#[test]
fn the_backdrop_stays_inside_the_viewport() {
    let picture = cartoon("dark_background", "inset");
    picture.assert_color(margin(layout::INSET), DEFAULT_BACKDROP);
    let outside = Rect::WINDOW.pixels().filter(|&point| !layout::INSET.contains(point));
    picture.assert_color(outside, layout::BLACK);
}

#[test]
fn a_frame_without_surfaces_has_no_backdrop() {
    cartoon("dark_background", "only_2d").assert_identical(&bare("dark_background", "only_2d"));
}

#[test]
fn a_bright_clear_colour_is_kept() {
    cartoon("cube", "culled").assert_color(margin(Rect::WINDOW), layout::WHITE);
}
