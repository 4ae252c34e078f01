//! Programs are styled however they find GL.

use crate::harness::*;

#[track_caller]
fn assert_same_as_linked(picture: &Picture) {
    picture.assert_cube_lines(&Edges::of_cube());
    picture.assert_identical(&cartoon("no_normals", "cube"));
}

#[test]
fn get_proc_address_for_everything() {
    assert_same_as_linked(&cartoon("proc_address", "default"));
}

#[test]
fn dlopen_without_linking_libgl() {
    for variant in variants("dlopen") {
        let run = app("dlopen", &variant).cartoon().run();
        assert_eq!(run.fact("libGL loaded at start"), "false");
        assert_same_as_linked(&run.frames[0]);
    }
}

#[test]
fn egl() {
    let run = app("egl", "default").cartoon().run();
    run.frames[0].assert_cartoon_cube();
    assert_eq!(run.fact("swapped"), "1");
}

#[test]
fn two_contexts_are_styled_apart() {
    let frames = app("two_contexts", "default").cartoon().run().frames;
    frames[0].assert_cartoon_cube();
    frames[1].assert_alike(&cartoon("sphere", "near"));
}
