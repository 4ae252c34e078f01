//! Programs start, fork, handle signals and end as they do without the shim.

use std::os::unix::process::ExitStatusExt;

use crate::harness::*;

#[test]
fn started_by_a_shell_script() {
    let script = r#"echo "greeting: $(echo hello | tr h j)"; (cd /) && "$@" && echo "ended: well""#;
    let run = app("cube", "culled").cartoon().started_by(script).run();
    assert_eq!([run.fact("greeting"), run.fact("ended")], ["jello", "well"]);
    run.frames[0].assert_cartoon_cube();
}

fn assert_child_ends_well(name: &str, variant: &str) {
    assert_eq!(styled_cube(name, variant).fact("child"), "Some(7)");
}

test_variants!(children, assert_child_ends_well, [fork, fork_while_drawing, helper]);

#[test]
fn signal_handlers_are_left_alone() {
    let run = styled_cube("signal_handlers", "default");
    assert_eq!([run.fact("changed"), run.fact("caught")], ["[]", "5"]);
}

#[test]
fn an_exit_handler_draws_unstyled() {
    let run = unharmed("at_exit", "default");
    run.frames[0].assert_cartoon_cube();
    run.frames[1].assert_identical(&bare("at_exit", "default"));
}

/// The helper ends the process if a draw reaches the driver too late. The real driver would crash
/// only now and then.
fn assert_nothing_is_drawn_late(name: &str, variant: &str) {
    let styles: &[_] = if variant == "late_draw" { &["cartoon"] } else { &["cartoon", "original"] };
    for style in styles {
        let app = app(name, variant).style(style).preload_behind("other_driver");
        let run = app.variable("QUIRK", "gone_at_exit").run();
        assert_eq!(run.fact("closed"), "true");
    }
}

test_variants!(at_exit, assert_nothing_is_drawn_late, [late_draw, pending_draw]);
test_variants!(dead_window, styled_cube, [xlib, xcb]);

#[test]
fn a_sudden_end_keeps_its_status() {
    for (variant, code, signal) in [
        ("exit", Some(7), None),
        ("_exit", Some(7), None),
        ("terminated", None, Some(libc::SIGTERM)),
        ("killed", None, Some(libc::SIGKILL)),
    ] {
        let run = app("sudden_end", variant).cartoon().run_to_any_end();
        assert_eq!((run.status.code(), run.status.signal()), (code, signal), "{variant}");
        assert!(run.warnings().is_empty(), "{variant}: {}", run.stderr);
        run.frames[0].assert_cartoon_cube();
    }
}

#[test]
fn float_traps_stay_the_program_s_own() {
    assert_eq!(styled_cube("fragile_host", "float_traps").fact("traps"), "13");
}

#[test]
#[ignore = "slow"]
fn every_preset_draws_from_a_small_stack() {
    for style in styled_presets() {
        let run = app("fragile_host", "small_stack").style(&style);
        // With its cache, the driver would compile nothing.
        run.variable("MESA_SHADER_CACHE_DISABLE", "true").run();
    }
}

#[test]
fn a_message_harms_no_program_that_has_given_up_its_standard_error() {
    for variant in ["stderr_with_no_reader", "stderr_reused"] {
        let run = app("fragile_host", variant).cartoon().variable("INKGL_LOG", "info");
        run.picture().assert_cartoon_cube();
    }
}

#[test]
fn descriptors_that_the_program_reuses_are_left_alone() {
    assert_eq!(styled_cube("closed_descriptors", "default").fact("spoiled"), "0");
}

#[test]
fn the_process_ends_with_the_program_s_last_thread() {
    assert_eq!(
        styled_cube("fragile_host", "main_thread_ends").fact("last thread finished"),
        "true"
    );
}
