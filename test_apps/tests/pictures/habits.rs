//! Everything in a 3D view is styled, whatever habits the program has, and the game stays playable.

use crate::harness::*;

mod like_the_plain_cube {
    use super::*;

    fn check(name: &str, variant: &str) {
        cartoon(name, variant).assert_cartoon_cube();
    }

    test_variants!(
        habits,
        check,
        [
            atlas_with_alpha_test,
            atlas_with_blending,
            atlas_with_a_leaf,
            light_added_to_black,
            light_added_in_halves,
            half_floats_and_packed_colors,
            backs_as_lines
        ]
    );
}

mod with_the_lines_of_the_cube {
    use super::*;

    fn check(name: &str, variant: &str) {
        cartoon(name, variant).assert_cube_lines(&Edges::of_cube());
    }

    test_variants!(habits, check, [clip_space, no_depth_test, glass]);
}

#[test]
fn materials_inside_a_block_reach_a_direct_draw() {
    cartoon("habits", "materials_in_block_with_no_depth_test").assert_cartoon_colored_cube();
}

#[test]
fn bgra_colors_are_read() {
    cartoon("habits", "bgra_colors").assert_cartoon_colored_cube();
}

#[test]
fn the_headlight_follows_a_camera_in_the_projection() {
    cartoon("habits", "camera_in_projection").assert_alike(&cartoon("habits", "unlit"));
}

#[test]
fn a_card_scaled_by_zero_is_no_shadow() {
    cartoon("habits", "card_scaled_by_zero").assert_alike(&cartoon("habits", "card"));
}

fn on_paper(variant: &str) -> Picture {
    app("surroundings", variant).style("pencil").set("marks.spot=0,paper.grain=0").picture()
}

fn assert_no_photograph(_app: &str, variant: &str) {
    let colored = |picture: &Picture| {
        let is_colored =
            |[red, green, blue]: Rgb| red.abs_diff(green).max(green.abs_diff(blue)) > 20;
        Rect::WINDOW.pixels().filter(|&point| is_colored(picture.at(point))).count()
    };
    assert!(colored(&bare("surroundings", variant)) > 5000);
    assert_eq!(colored(&on_paper(variant)), 0);
}

test_variants!(
    surroundings,
    assert_no_photograph,
    [sky_box, depthless_sky, haze, scenery, sprites]
);

#[test]
fn a_sky_box_has_no_seams_and_gives_way_to_paper() {
    cartoon("surroundings", "sky_box").assert_alike(&cartoon("surroundings", "depthless_sky"));
    on_paper("sky_box").assert_alike(&on_paper("depthless_sky"));
}

#[test]
fn a_flattened_model_is_an_even_shadow() {
    let patch = bare("surroundings", "shadow").drawn(layout::FOOTER);
    assert!(patch.len() > 300);
    cartoon("surroundings", "shadow").assert_color(patch, Tone::Shadow.of([199; 3]));
}

#[test]
fn paper_does_not_erase_a_hud_that_comes_first() {
    on_paper("hud_first").assert_color(Rect::new(0, 0, 320, 30).pixels(), layout::TEAL);
}

#[test]
fn a_logo_that_comes_first_is_no_sky() {
    on_paper("logo_first").assert_color(Rect::new(140, 12, 40, 15).pixels(), layout::TEAL);
}

#[test]
fn white_text_gets_a_dark_border_on_paper_only() {
    let picture = on_paper("white_text");
    picture.assert_color(Rect::new(20, 20, 100, 3).pixels(), layout::WHITE);
    assert!([19.5, 23.5].into_iter().all(|y| picture.at(vec2(60.5, y))[1] < 90), "{picture}");
    cartoon("surroundings", "white_text").assert_identical(&cartoon("cube", "culled"));
}
