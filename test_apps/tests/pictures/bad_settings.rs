//! A mistake in the variables gives one warning, and the program goes on with the rest.

use crate::harness::*;

#[track_caller]
fn assert_one_warning(style: &str, setting: &str, culprit: &str) {
    // Two contexts and two frames, so that a warning for each would show.
    let run =
        app("two_contexts", "default").cartoon().style(style).set(setting).run_allowing_warnings();
    let [warning] = run.warnings()[..] else { panic!("not one warning:\n{}", run.stderr) };
    assert!(warning.starts_with("inkgl:") && warning.contains(culprit), "{warning}");
    assert_eq!(run.frames.len(), 2);
    run.frames[0].assert_cartoon_cube();
}

#[test]
fn an_unknown_style() {
    assert_one_warning("cartoom", "", "cartoom");
}

#[test]
fn an_unknown_key() {
    assert_one_warning("cartoon", "ridge.widht=2", "ridge.widht");
}

#[test]
fn a_bad_value() {
    assert_one_warning("cartoon", "ridge.width=plump", "plump");
}
