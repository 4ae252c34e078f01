//! Programs are styled however they are linked, and whatever else is loaded with them.

use crate::harness::*;

#[test]
fn only_libopengl_and_libglx() {
    assert_eq!(styled_cube("links_opengl", "default").fact("libGL loaded at start"), "false");
}

fn assert_plug_in_is_styled(variant: &str, bound_deeply: &str) {
    let run = unharmed("plug_in", variant);
    assert_eq!(run.fact("libGL loaded at start"), "false");
    assert_eq!(run.fact("bound deeply"), bound_deeply);
    run.frames[0].assert_cube_lines(&Edges::of_cube());
}

#[test]
fn a_local_plug_in() {
    assert_plug_in_is_styled("local", "0");
}

#[test]
fn a_deeply_bound_plug_in() {
    assert_plug_in_is_styled("deep_bind", "1");
}

mod own_trampoline {
    use super::*;

    fn check(name: &str, variant: &str) {
        let run = styled_cube(name, variant);
        assert_eq!(run.fact("exported from"), r#"Some("own_trampoline")"#);
        assert_eq!(run.fact("calls"), "2");
    }

    test_variants!(own_trampoline, check, [next, proc_address]);
}

mod second_shim {
    use super::*;

    fn assert_both_see_each_swap(add_counter: fn(App) -> App) {
        // This app reads no pixel, so its ink is there only if the shim saw the swap.
        let run = add_counter(app("pixel_state", "plain").cartoon()).run();
        assert_eq!(run.fact("swaps seen"), "1");
        run.frames[0].assert_cube_lines(&Edges::of_cube());
        let run = add_counter(app("medley", "default").cartoon()).run();
        assert_eq!(run.fact("swaps seen"), "3");
        run.assert_same_frames_from(0, &app("medley", "default").cartoon().run());
    }

    #[test]
    fn ahead_by_rtld_next() {
        assert_both_see_each_swap(|app| app.preload_ahead("counter_by_next"));
    }

    #[test]
    fn ahead_by_handle() {
        assert_both_see_each_swap(|app| app.preload_ahead("counter_by_handle"));
    }

    #[test]
    fn one_that_goes_straight_to_the_driver_works_behind_and_is_named_ahead() {
        let cube = || app("cube", "culled").cartoon();
        let run = cube().preload_behind("overlay").run();
        assert_eq!(run.fact("overlay"), "drawn");
        run.frames[0].assert_cartoon_cube();
        let run = cube().preload_ahead("overlay").run_allowing_warnings();
        assert!(run.only_warning().contains("first in LD_PRELOAD"), "{}", run.stderr);
    }

    #[test]
    fn behind_by_rtld_next() {
        assert_both_see_each_swap(|app| app.preload_behind("counter_by_next"));
    }

    #[test]
    fn behind_by_handle() {
        assert_both_see_each_swap(|app| app.preload_behind("counter_by_handle"));
    }
}

mod own_egl {
    use super::*;

    fn check(name: &str, variant: &str) {
        assert_eq!(styled_cube(name, variant).fact("answer"), "42");
    }

    test_variants!(own_egl, check, [alone, beside_the_system]);
}
