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
fn a_glow_pass_brightens_only_what_glows() {
    for style in ["cartoon", "pencil", "blueprint"] {
        let picture = |variant| app("glow_pass", variant).style(style).picture();
        let without = picture("without");
        for variant in ["added", "added_after_sync"] {
            let glowing = picture(variant);
            // On softpipe, a few pixels of paper differ at the window's edge.
            let changed = glowing.differences(&without, Rect::new(2, 2, 316, 316), 1);
            let is_lighter = |&at: &Vec2| glowing.at(at)[1] >= without.at(at)[1];
            assert!(changed.iter().all(is_lighter), "{style}, {variant}");
            let is_on_lamp = |at: &Vec2| at.distance(Vec2::new(280.0, 160.0)) < 30.0;
            assert!(!changed.is_empty() && changed.iter().all(is_on_lamp), "{style}, {variant}");
        }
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

#[test]
fn a_faint_pattern_on_a_black_floor_becomes_lines_on_the_ground() {
    let original = bare("dark_background", "faint_grid");
    let floor = Rect::new(0, 0, 320, 90);
    for style in ["cartoon", "pencil"] {
        let picture =
            app("dark_background", "faint_grid").style(style).set("paper.grain=0").picture();
        let mean = |level: u8| {
            let points: Vec<_> = floor.pixels().filter(|&it| original.at(it)[1] == level).collect();
            points.iter().map(|&it| usize::from(picture.at(it)[1])).sum::<usize>() / points.len()
        };
        assert!(mean(0) > 170 && mean(40) + 25 < mean(0), "{picture}: {} {}", mean(0), mean(40));
    }
}

#[test]
fn a_black_texture_stays_dark_in_a_drawing_and_a_dim_one_is_brightened() {
    let mean = |variant| {
        let picture = app("dark_background", variant).style("pencil").picture();
        let middle = Rect::new(140, 140, 40, 40);
        middle.pixels().map(|it| usize::from(picture.at(it)[1])).sum::<usize>() / 1600
    };
    let (black, dim) = (mean("black_texture"), mean("dim_texture"));
    assert!(black < 90 && dim > 140, "{black} and {dim}");
}

#[test]
fn a_white_line_shows_on_a_black_thing_in_a_drawing() {
    let picture = app("dark_background", "white_line").style("pencil").picture();
    for x in 140..180 {
        let lightest = Rect::new(x, 156, 1, 8).pixels().map(|it| picture.at(it)[1]).max();
        assert!(lightest > Some(170), "{picture}: {lightest:?} in column {x}");
    }
}
