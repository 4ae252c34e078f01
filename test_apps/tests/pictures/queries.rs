//! The program gets the answers that it would get alone, and asking changes no pixel.

use crate::harness::*;

use test_apps::gl;

fn depths(run: &Run) -> Vec<f32> {
    let list = run.fact("depth").trim_matches(['[', ']']);
    list.split(", ").map(|value| value.parse().unwrap()).collect()
}

#[test]
fn depth_is_what_the_program_drew() {
    let run = app("read_depth", "default").cartoon().run();
    run.frames[0].assert_cartoon_cube();
    let (found, expected) = (depths(&run), depths(&app("read_depth", "default").run()));
    assert_eq!(found.len(), expected.len());
    for (point, (found, expected)) in Rect::WINDOW.pixels().zip(found.iter().zip(expected)) {
        assert!((found - expected).abs() <= 1e-5, "depth {found} at {point}, not {expected}");
    }
}

#[test]
fn state_is_as_the_program_left_it() {
    let run = app("read_state", "default").cartoon().run();
    run.frames[0].assert_cartoon_cube();
    run.assert_same_facts(&app("read_state", "default").run());
}

fn assert_same_answers(name: &str, variant: &str) {
    app(name, variant).cartoon().run().assert_same_facts(&app(name, variant).run());
}

test_variants!(
    crowd,
    assert_same_answers,
    [asking, giving_back, blending_by_buffer, binding_by_unit, tinted_smoke]
);

#[test]
fn real_errors_are_still_reported() {
    let run = app("errors", "default").cartoon().run();
    for (mistake, error) in [
        ("no mistake", gl::GL_NO_ERROR),
        ("unknown capability", gl::GL_INVALID_ENUM),
        ("unknown primitive", gl::GL_INVALID_ENUM),
        ("end without begin", gl::GL_INVALID_OPERATION),
        ("empty stack", gl::GL_STACK_UNDERFLOW),
        ("negative count", gl::GL_INVALID_VALUE),
        ("pending at the swap", gl::GL_INVALID_VALUE),
        ("afterwards", gl::GL_NO_ERROR),
    ] {
        assert_eq!(run.fact(mistake), error.to_string(), "{mistake}");
    }
    run.frames[0].assert_cartoon_cube();
}

fn quiet_frames() -> Vec<Picture> {
    let frames = app("still_life", "quiet").cartoon().run().frames;
    let ball = layout::ball_view(Rect::WINDOW).pixel(Vec3::ZERO);
    frames[0].assert_enclosed(&[Pen::Silhouette], ball, 50.0);
    frames
}

fn assert_changes_no_pixel(variant: &str) {
    let run = app("still_life", variant).cartoon().run();
    run.assert_same_facts(&app("still_life", variant).run());
    for (found, expected) in run.frames.iter().zip(quiet_frames()) {
        found.assert_identical(&expected);
    }
}

#[test]
fn get_error_after_every_call_changes_no_pixel() {
    assert_changes_no_pixel("get_error");
}

#[test]
fn get_float_between_objects_changes_no_pixel() {
    assert_changes_no_pixel("get_float");
}

#[test]
fn a_still_scene_gives_identical_frames() {
    let frames = quiet_frames();
    frames[1].assert_identical(&frames[0]);
    frames[2].assert_identical(&frames[0]);
}

#[test]
fn synchronous_debug_output_comes_within_the_call() {
    assert_eq!(styled_cube("debug_output", "default").facts, "errors: 1\n".repeat(6));
}
