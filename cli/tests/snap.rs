//! The frame grabber that the tests of real programs rest on.

mod support;

use std::fs;

use support::picture::Picture;
use support::*;

#[test]
fn a_frame_depends_on_its_number_alone_and_nothing_is_left_behind() {
    let (pictures, scratch) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    let path = pictures.path().join("frame.png");
    let frame = |number| {
        let mut snap = isolated(script("snap"));
        snap.arg(number).arg(&path).args([&script("programs/screensaver"), "atlantis"]);
        succeed(snap.env("TMPDIR", scratch.path()).env("SIZE", "333x222"));
        Picture::read(&path)
    };
    let tenth = frame("10");
    assert_eq!((tenth.width, tenth.height), (333, 222));
    assert_eq!(tenth.difference(&frame("10"), 0), 0.0);
    assert!(tenth.difference(&frame("11"), 0) > 0.0);
    assert_eq!(fs::read_dir(&scratch).unwrap().count(), 0);
}

#[test]
fn timing_prints_one_number() {
    let args = ["--time-from", "2", "10", "/dev/null", "glxgears"];
    let milliseconds: f64 = stdout_of(isolated(script("snap")).args(args)).trim().parse().unwrap();
    assert!(milliseconds > 0.0);
}

#[test]
fn a_program_that_never_reaches_the_frame_is_an_error() {
    for program in [&["true"][..], &["sleep", "1000"]] {
        let mut snap = isolated(script("snap"));
        let output =
            snap.args(["--timeout", "1", "5", "/dev/null"]).args(program).output().unwrap();
        assert_eq!(output.status.code(), Some(1));
        assert_mentions(&text(&output.stderr), &["before frame 5"]);
    }
}
