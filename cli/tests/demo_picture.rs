//! `inkgl demo` with no window.

mod support;

use support::picture::{Picture, brightness};
use support::*;

fn demo(flags: &[&str]) -> Picture {
    let folder = tempfile::tempdir().unwrap();
    let output = succeed(inkgl(&["demo", "--out", "out.png"]).args(flags).current_dir(&folder));
    assert_mentions(&text(&output.stderr), &["inkgl: wrote ", "out.png"]);
    Picture::read(&folder.path().join("out.png"))
}

#[test]
fn with_no_usable_display_it_writes_a_picture_and_says_so() {
    for (display, reason) in [("", "inkgl: no display"), ("nonsense", "inkgl: cannot open display")]
    {
        let folder = tempfile::tempdir().unwrap();
        let output = succeed(inkgl(&["demo"]).env("DISPLAY", display).current_dir(&folder));
        assert_mentions(&text(&output.stderr), &[reason, "inkgl-demo.png"]);
        assert!(Picture::read(&folder.path().join("inkgl-demo.png")).detail() > 0.25);
    }
}

#[test]
fn original_changes_no_pixel() {
    assert_eq!(demo(&["--style", "original"]).difference(&demo(&["--style", "off"]), 0), 0.0);
}

#[test]
fn cartoon_repaints_and_inks_the_scene() {
    let (cartoon, plain) = (demo(&[]), demo(&["--style", "off"]));
    assert!(cartoon.difference(&plain, 8) > 0.1);
    let ink = cartoon.share(&plain, |new, old| brightness(new) < 32 && brightness(old) >= 48);
    assert!((0.005..0.1).contains(&ink), "{ink}");
}

#[test]
fn settings_reach_the_shim() {
    let picture = demo(&["--set", "silhouette.color=#ff00ff"]);
    assert!(picture.share(&picture, |pixel, _| pixel == [255, 0, 255]) > 0.001);
}

#[test]
fn mistakes_are_explained() {
    let folder = tempfile::tempdir().unwrap();
    for (flags, status, mention) in [
        (["--style", "toon"], 2, "\"cartoon\""),
        (["--out", "out.jpg"], 2, ".png"),
        (["--out", "missing/out.png"], 1, "cannot write \"missing/out.png\""),
    ] {
        let output = inkgl(&["demo"]).args(flags).current_dir(&folder).output().unwrap();
        assert_eq!(output.status.code(), Some(status));
        assert_mentions(&text(&output.stderr), &["inkgl: ", mention]);
    }
}
