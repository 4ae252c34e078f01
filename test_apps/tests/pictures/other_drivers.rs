//! The shim assumes no more of a driver than the specifications give. A helper behind it plays
//! drivers that differ from Mesa.

use crate::harness::*;

fn with_quirk(app: App, quirk: &str) -> Run {
    app.preload_behind("other_driver").variable("QUIRK", quirk).run()
}

#[track_caller]
fn assert_unaffected(app: impl Fn() -> App, quirk: &str) {
    let (found, expected) = (with_quirk(app(), quirk), app().run());
    found.assert_same_facts(&expected);
    found.assert_same_frames_from(0, &expected);
}

#[test]
fn current_attributes_outlast_our_array_draws() {
    for style in ["cartoon", "brush"] {
        assert_unaffected(|| app("inherited_color", "plain").style(style), "spoils_attributes");
    }
}

#[test]
fn the_vertex_array_range_is_off_for_our_arrays_alone() {
    let run = with_quirk(app("inherited_color", "array_range").cartoon(), "array_range");
    assert_eq!(run.fact("array range"), "1");
    run.frames[0].assert_identical(&cartoon("inherited_color", "plain"));
}

#[test]
fn shaders_do_without_gpu_shader4() {
    with_quirk(app("cube", "culled").cartoon(), "refuses_shader4").frames[0].assert_cartoon_cube();
}

#[test]
fn depth_is_copied_at_a_known_precision() {
    let outlined = || app("cube", "culled").cartoon().set("lines.technique=image");
    assert_unaffected(outlined, "shallow_depth");
}

fn assert_pass_is_whole(name: &str, variant: &str) {
    let picture =
        with_quirk(app(name, variant).cartoon().set(NO_LINES), "diagonals").frames.remove(0);
    let missed = Rect::new(100, 100, 120, 120).pixels().filter(|&at| picture.at(at)[1] < 255);
    assert_eq!(missed.count(), 0, "{picture}");
}

test_variants!(second_pass, assert_pass_is_whole, [quads, strip, arrays]);
