//! The shim says once that a program draws mostly with shaders into framebuffer objects. That `off`
//! and `original` say nothing is checked with every other app.

use crate::harness::*;

fn assert_says_so_once(name: &str, variant: &str) {
    let run = app(name, variant).cartoon().run_allowing_warnings();
    assert!(run.only_warning().contains("shaders"), "{}", run.stderr);
    run.frames[0].assert_cartoon_cube();
}

fn assert_says_nothing(name: &str, variant: &str) {
    app(name, variant).cartoon().run().frames[0].assert_cartoon_cube();
}

test_variants!(shader_share, assert_says_so_once, [most, most_for_30_frames]);
test_variants!(shader_share, assert_says_nothing, [most_for_29_frames, half, interrupted]);

#[test]
fn a_program_that_rests_after_one_frame_is_told_too() {
    let (desk, path) = (Desk::new(), app_path("shader_share"));
    let program = desk.launch(&[("WAITS", "1")], &[], &[path.to_str().unwrap(), "most_then_rest"]);
    await_that("the notice", || program.warnings().iter().any(|it| it.contains("--hide-shaders")));
}
