//! When the shim cannot go on it says so once, and then only forwards.

use crate::harness::*;

/// The fault strikes in the first frame. Frames are the bare program's from the index given.
fn assert_falls_back(inject: impl Fn(App) -> App, first_identical: usize) {
    let expected = inject(app("medley", "default")).run();
    let run = inject(app("medley", "default").cartoon()).run_allowing_warnings();
    run.only_warning();
    run.assert_same_facts(&expected);
    run.frames[0].assert_nothing_missing(&expected.frames[0]);
    run.assert_same_frames_from(first_identical, &expected);
}

#[test]
fn a_driver_without_glsl() {
    assert_falls_back(|app| app.variable("MESA_GL_VERSION_OVERRIDE", "1.5"), 0);
}

#[test]
fn a_shader_that_does_not_compile() {
    assert_falls_back(|app| app.preload_behind("shader_spoiler"), 0);
}

/// This also shows that a smoke test has loaded no debug shim.
#[test]
fn only_a_debug_shim_heeds_a_request_to_panic() {
    let app = app("medley", "default").cartoon().variable("INKGL_FAULT", "record");
    let run = app.run_allowing_warnings();
    assert_eq!(!run.warnings().is_empty(), is_debug_shim(), "is this the right shim?");
}

/// Only a debug build of the shim panics on request.
#[cfg(debug_assertions)]
mod panic {
    use super::*;

    fn check(_: &str, stage: &str) {
        assert_falls_back(|app| app.variable("INKGL_FAULT", stage), 1);
    }

    test_variants!(medley, check, [record, read, plan, surface, ink]);
}
