//! `off` and `original` change nothing, in any variant of any app.

use crate::harness::*;

fn assert_changes_nothing(style: &str) {
    for name in app_names() {
        for variant in variants(&name) {
            let expected = app(&name, &variant).run();
            let found = app(&name, &variant).style(style).run();
            found.assert_same_facts(&expected);
            assert_eq!(found.frames.len(), expected.frames.len(), "frames of {name} {variant}");
            for (found, expected) in found.frames.iter().zip(&expected.frames) {
                let corner = expected.at(Vec2::ZERO);
                let is_blank = Rect::WINDOW.pixels().all(|point| expected.at(point) == corner);
                assert!(!is_blank, "{expected} is blank, and so proves nothing");
                found.assert_identical(expected);
            }
        }
    }
}

#[test]
fn off_changes_nothing() {
    assert_changes_nothing("off");
}

#[test]
fn original_changes_nothing() {
    assert_changes_nothing("original");
}
