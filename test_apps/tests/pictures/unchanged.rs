//! `off` and `original` change nothing, in any variant of any app.

use std::panic::catch_unwind;

use crate::harness::*;

fn assert_unchanged(name: &str, variant: &str) {
    let expected = app(name, variant).run();
    for frame in &expected.frames {
        let corner = frame.at(Vec2::ZERO);
        let is_blank = Rect::WINDOW.pixels().all(|point| frame.at(point) == corner);
        assert!(!is_blank, "{frame} is blank, and so proves nothing");
    }
    for style in ["off", "original"] {
        let found = app(name, variant).style(style).run();
        found.assert_same_facts(&expected);
        found.assert_same_frames_from(0, &expected);
    }
}

/// Every other app, so that two tests share the work.
fn assert_half_unchanged(first: usize) {
    // Gathered, so that one failure does not hide the apps after it.
    let mut changed = Vec::new();
    let names = ordinary_app_names().into_iter();
    for name in names.skip(first).step_by(2) {
        for variant in variants(&name) {
            if catch_unwind(|| assert_unchanged(&name, &variant)).is_err() {
                changed.push(format!("{name} {variant}"));
            }
        }
    }
    assert!(changed.is_empty(), "these change: {changed:?}");
}

#[test]
fn off_and_original_change_no_even_app() {
    assert_half_unchanged(0);
}

#[test]
fn off_and_original_change_no_odd_app() {
    assert_half_unchanged(1);
}
