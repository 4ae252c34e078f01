//! The dynamic loader gives the answers that it gives without the shim.

use crate::harness::*;

#[test]
fn rtld_next_and_rtld_default_start_from_whoever_asks() {
    let run = styled_cube("look_ups", "next");
    assert_eq!(run.fact("the finder's next glClear"), "None");
    assert_eq!(run.fact("the finder's own name"), r#"Some("finder.so")"#);
}

#[test]
fn a_library_keeps_its_run_path() {
    let run = styled_cube("look_ups", "origin");
    assert_eq!([run.fact("by run path"), run.fact("by $ORIGIN")], ["true"; 2]);
}

#[test]
fn dlerror_tells_of_failures_and_only_of_those() {
    assert_eq!(styled_cube("look_ups", "dlerror").fact(r#""glClear" in libGL"#), "(true, None)");
}

#[test]
fn a_pending_dlerror_outlasts_a_gl_call() {
    assert_eq!(styled_cube("look_ups", "pending_dlerror").fact("still pending"), "true");
}

#[test]
fn made_up_names() {
    assert_eq!(styled_cube("look_ups", "made_up_names").fact("exported"), "false");
}

#[test]
fn an_egl_program_finds_no_glx() {
    assert_eq!(styled_cube("probes_glx", "absent").fact(r#"after "glXSwapBuffers""#), "false");
}

#[test]
fn an_egl_program_that_opens_glx_has_no_context_there() {
    assert_eq!(styled_cube("probes_glx", "opened").fact("after has a GLX context"), "false");
}
