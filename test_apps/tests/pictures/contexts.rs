//! Every legacy context is styled, wherever it draws. The others pass through.

use crate::harness::*;

fn assert_every_frame_is_the_first(name: &str, variant: &str) {
    let frames = unharmed(name, variant).frames;
    frames[0].assert_cube_lines(&Edges::of_cube());
    assert!(frames.len() > 1);
    frames[1..].iter().for_each(|frame| frame.assert_identical(&frames[0]));
}

test_variants!(
    context_lives,
    assert_every_frame_is_the_first,
    [shared, shared_and_changed, remade, destroyed_while_current]
);

#[test]
fn one_for_each_thread() {
    let frames = app("threads", "default").cartoon().run().frames;
    frames[0].assert_cartoon_cube();
    frames[1].assert_alike(&cartoon("sphere", "near"));
}

#[test]
fn egl_on_wayland() {
    let weston = Weston::start();
    let run = app("wayland", "default")
        .cartoon()
        .variable("XDG_RUNTIME_DIR", weston.runtime_directory())
        .variable("WAYLAND_DISPLAY", Weston::SOCKET)
        .variable("DISPLAY", "")
        .run();
    assert_eq!(run.frames.len(), 2);
    run.frames.iter().for_each(Picture::assert_cartoon_cube);
}

#[test]
fn one_that_starts_with_no_surface() {
    styled_cube("surfaceless_start", "default");
}

mod bindings {
    use super::*;

    fn check(name: &str, variant: &str) {
        let expected = cartoon(name, "none");
        expected.assert_inked(&[Pen::Silhouette], &Edges::of_cube().silhouettes);
        unharmed(name, variant).frames[0].assert_identical(&expected);
    }

    test_variants!(
        bindings,
        check,
        [
            same_program,
            same_framebuffer,
            same_context,
            same_render_mode,
            depth_only_framebuffer,
            other_framebuffer,
            other_program
        ]
    );
}

mod single_buffered {
    use super::*;

    fn check(name: &str, variant: &str) {
        assert_eq!(styled_cube(name, variant).fact("double-buffered"), "0");
    }

    test_variants!(single_buffered, check, [flush, finish]);
}

mod framebuffer_object {
    use super::*;

    test_variants!(framebuffer_object, styled_cube, [textured_quad, blit]);
}

mod with_no_fixed_function {
    use super::*;

    fn check(name: &str, variant: &str) {
        let run = unharmed(name, variant);
        let version = run.fact("version");
        assert!(version.contains("Core") || version.contains("OpenGL ES"), "{version}");
        run.frames[0].assert_cube_lines(&Edges::of_cube());
    }

    test_variants!(modern_contexts, check, [core_glx, core_egl, es2]);
}

/// The app lasts long enough for the one message that says why it is unstyled.
#[test]
fn an_es_1_context_is_passed_through() {
    let es1 = || app("modern_contexts", "es1");
    let (run, expected) = (es1().cartoon().run_allowing_warnings(), es1().run());
    assert!(run.only_warning().contains("older than OpenGL ES 3.0"), "{}", run.stderr);
    run.assert_same_facts(&expected);
    run.assert_same_frames_from(0, &expected);
}

#[test]
fn the_window_gets_its_lines_while_a_framebuffer_object_is_bound() {
    styled_cube("unbound_window", "default");
}
