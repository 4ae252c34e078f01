//! What a program draws with its own shaders gets real lines and its own light, in any kind of context.

use crate::harness::*;

fn ink(variant: &str) -> Vec<Vec2> {
    let run = app("profiles", variant).cartoon().run();
    run.assert_same_facts(&app("profiles", variant).run());
    run.frames[0].pixels_inked_by(&Pen::ALL)
}

#[track_caller]
fn assert_lines_of_fixed_function(_app: &str, variant: &str) {
    let (found, expected) = (ink(variant), ink("fixed_function"));
    assert!(expected.len() > 2000);
    for (some, others) in [(&found, &expected), (&expected, &found)] {
        let is_matched =
            |point: &&Vec2| others.iter().any(|it| (*it - **point).abs().max_element() <= 1.0);
        assert_eq!(some.iter().find(|it| !is_matched(it)), None, "{variant}");
    }
}

mod with_the_lines_of_fixed_function {
    use super::*;

    test_variants!(
        profiles,
        assert_lines_of_fixed_function,
        [
            glsl_120,
            core,
            es,
            depth_pre_pass,
            own_samplers,
            own_feedback,
            depths_cleared_by_buffer,
            blending_by_buffer,
            core_multisampled,
            es_multisampled,
            late_sky,
            tone_mapped,
            two_passes,
            upside_down,
            deferred,
            picking,
            core_uniform_block,
            es_uniform_block,
            geometry_shader,
            indirect
        ]
    );
}

/// The picture of the shapes on plain cyan paper, after this many frames.
fn on_cyan(variant: &str, frames: &str) -> Picture {
    let paper = "paper.color=#00ffff,paper.grain=0";
    app("profiles", variant).style("pencil").set(paper).variable("FRAMES", frames).picture()
}

mod with_clean_paper_from_the_first_frame {
    use super::*;

    fn check(_app: &str, variant: &str) {
        for frames in ["1", "2", "4"] {
            let picture = on_cyan(variant, frames);
            picture.assert_color(layout::FOOTER.pixels(), layout::CYAN);
            let is_ink = |at: &Vec2| picture.at(*at)[1] < 128;
            assert!(Rect::WINDOW.pixels().filter(is_ink).count() > 1000, "{picture}");
        }
    }

    test_variants!(
        profiles,
        check,
        [
            core_multisampled,
            late_sky,
            tone_mapped,
            two_passes,
            two_stretches,
            screenshots,
            upside_down,
            deferred,
            picking
        ]
    );
}

#[test]
fn a_stretch_after_a_depth_clear_does_not_erase_the_one_that_is_held() {
    on_cyan("two_stretches", "4")
        .assert_identical_in(Rect::new(0, 0, 200, 200), &on_cyan("tone_mapped", "4"));
}

#[test]
fn a_hud_in_a_floating_point_object_is_left_alone() {
    let original = bare("profiles", "hud_before_tone_mapping");
    for frames in ["1", "4"] {
        let picture = on_cyan("hud_before_tone_mapping", frames);
        picture.assert_identical_in(layout::FOOTER, &original);
        assert_eq!(picture.at(Vec2::new(2.0, 317.0)), layout::CYAN, "{picture}");
    }
}

#[test]
fn matrices_in_a_uniform_block_anchor_the_marks() {
    on_cyan("core_uniform_block", "4").assert_alike(&on_cyan("core", "4"));
}

#[test]
fn white_text_gets_a_halo_on_paper() {
    let picture = app("profiles", "white_text").style("pencil").picture();
    let column = Rect::new(160, 17, 1, 6).pixels();
    let levels = Vec::from_iter(column.map(|at| picture.at(at)[1] / 64));
    assert_eq!(levels, [3, 1, 3, 3, 1, 3], "{picture}");
    let without = app("profiles", "core").style("pencil").picture();
    picture.assert_identical_in(layout::ABOVE_FOOTER, &without);
}

#[test]
fn a_picture_that_is_read_and_never_shown_is_left_alone() {
    for variant in ["never_shown", "picking_by_blit"] {
        assert_ne!(unharmed("profiles", variant).fact("pixels"), "0");
    }
}

#[test]
fn a_query_counts_only_the_programs_own_primitives() {
    assert_ne!(unharmed("profiles", "own_query").fact("primitives"), "0");
    assert_styled_as_image("profiles", "own_query");
}

#[test]
fn the_programs_samplers_do_not_spoil_our_textures() {
    cartoon("profiles", "own_samplers").assert_identical(&cartoon("profiles", "core"));
}

#[test]
fn a_small_model_in_the_window_does_not_erase_a_scene_that_was_copied_there() {
    let [with, without] = ["gizmo_over_copy", "core_multisampled"]
        .map(|it| app("profiles", it).style("pencil").set("tone.adaptation=0").picture());
    with.assert_identical_in(Rect::new(0, 60, 320, 260), &without);
    assert!(!with.is_identical(&without));
}

#[test]
fn a_depth_tested_hud_is_left_alone() {
    let picture = app("profiles", "depth_tested_hud").style("pencil").picture();
    picture.assert_identical_in(layout::FOOTER, &bare("profiles", "depth_tested_hud"));
    picture.assert_identical_in(
        layout::ABOVE_FOOTER,
        &app("profiles", "core").style("pencil").picture(),
    );
}

#[test]
fn a_depth_tested_picture_with_nothing_3d_is_left_alone() {
    app("profiles", "only_2d")
        .style("pencil")
        .picture()
        .assert_identical(&bare("profiles", "only_2d"));
}

/// Each face has a dark half and a light half, and one tone.
fn assert_tone_is_the_light_alone(name: &str, variant: &str) {
    let settings = "texture.mode=none,texture.simplify=0,tone.tint=0";
    let picture = app(name, variant).cartoon().set(settings).picture();
    let mut tones = Vec::new();
    for (_, pixels) in Edges::cube_faces() {
        tones.push(picture.at(pixels[0]));
        picture.assert_color(pixels, tones[tones.len() - 1]);
    }
    assert!(tones.iter().any(|it| *it != tones[0]), "{picture} has one tone");
}

test_variants!(profiles, assert_tone_is_the_light_alone, [core_textured, es_textured]);

#[test]
#[ignore = "slow"]
fn every_preset_draws_alike_in_core_and_es() {
    for preset in styled_presets() {
        let [core, es] =
            ["core", "es"].map(|variant| app("profiles", variant).style(&preset).run());
        assert_eq!([core.fact("error"), es.fact("error")], ["0"; 2], "{preset}");
        assert!(!core.frames[0].is_identical(&bare("profiles", "core")), "{preset}");
        es.frames[0].assert_alike(&core.frames[0]);
    }
}

mod under_live_control {
    use super::*;

    fn check(name: &str, variant: &str) {
        let (desk, path) = (Desk::new(), app_path(name));
        let program =
            desk.launch(&[("WAITS", "1")], &["--style", "off"], &[path.to_str().unwrap(), variant]);
        desk.await_status(&program, &["heard\n", "hotkeys are off"]);
        desk.screenshot("off").assert_identical(&bare(name, variant));
        desk.ctl(&["style", "gooch"]);
        let styled = app(name, variant).style("gooch").picture();
        desk.screenshot("gooch").assert_identical(&styled);
        assert!(desk.ctl(&["explain"]).contains("shader-drawn  captured"));
        desk.await_picture(&styled);
        desk.focus();
        desk.press("super+i");
        desk.await_screen("help", |screen| {
            screen.differences(&styled, Rect::WINDOW, 8).len() > 20_000
        });
        desk.screenshot("under help").assert_identical(&styled);
        program.end();
    }

    test_variants!(profiles, check, [core, es]);
}
