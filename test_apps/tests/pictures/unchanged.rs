//! `off` and `original` change nothing, in any variant of any app.

use std::panic::catch_unwind;

use crate::harness::*;

/// These have tests of their own: they are slow, die on purpose, or need another display server.
const SPECIAL_APPS: [&str; 4] = ["memory", "sudden_end", "extension_buffer", "wayland"];

fn assert_unchanged(name: &str, variant: &str, style: &str) {
    let expected = app(name, variant).run();
    for frame in &expected.frames {
        let corner = frame.at(Vec2::ZERO);
        let is_blank = Rect::WINDOW.pixels().all(|point| frame.at(point) == corner);
        assert!(!is_blank, "{frame} is blank, and so proves nothing");
    }
    let found = app(name, variant).style(style).run();
    found.assert_same_facts(&expected);
    found.assert_same_frames_from(0, &expected);
}

fn assert_changes_nothing(style: &str) {
    // Gathered, so that one failure does not hide the apps after it.
    let mut changed = Vec::new();
    for name in app_names().into_iter().filter(|name| !SPECIAL_APPS.contains(&name.as_str())) {
        for variant in variants(&name) {
            if catch_unwind(|| assert_unchanged(&name, &variant, style)).is_err() {
                changed.push(format!("{name} {variant}"));
            }
        }
    }
    assert!(changed.is_empty(), "`{style}` changes {changed:?}");
}

#[test]
fn off_changes_nothing() {
    assert_changes_nothing("off");
}

#[test]
fn original_changes_nothing() {
    assert_changes_nothing("original");
}
