//! `inkgl run --out` saves one frame of a program, however the program draws it.

mod support;

use std::fs;
use std::path::Path;
use std::process::Command;

use support::*;

/// Runs a test app under `inkgl run` with these flags, and returns what it wrote to standard error.
fn run(flags: &[&str], [app, variant]: [&str; 2]) -> String {
    let mut command: Command = isolated("xvfb-run");
    command.args(["-a", "timeout", "-s", "KILL", "60", *INKGL, "run"]).args(flags);
    let output = succeed(command.arg("--").arg(test_app(app)).arg(variant));
    text(&[output.stdout, output.stderr].concat())
}

fn saved(name: &str, flags: &[&str], program: [&str; 2]) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    let said = run(&[&["--out", path.to_str().unwrap()], flags].concat(), program);
    assert!(!said.contains("inkgl: "), "{said}");
    fs::read(path).unwrap()
}

fn count_lines(file: &[u8], start: &str) -> usize {
    text(file).lines().filter(|line| line.trim_start().starts_with(start)).count()
}

#[test]
fn a_scene_has_the_same_faces_and_strokes_in_every_kind_of_context() {
    let measure = |variant| {
        let faces = count_lines(&saved("a.obj", &["--style", "off"], ["profiles", variant]), "f ");
        (faces, text(&saved("a.svg", &[], ["profiles", variant])).matches("<path").count())
    };
    let expected = measure("fixed_function");
    assert!(expected.0 > 100 && expected.1 > 2, "{expected:?}");
    for variant in ["glsl_120", "core", "es", "es_multisampled"] {
        let (faces, strokes) = measure(variant);
        assert!(
            faces == expected.0 && strokes.abs_diff(expected.1) <= 2,
            "{variant}: {faces}, {strokes}"
        );
    }
}

#[test]
fn a_picture_is_the_same_by_its_number_or_as_the_first_in_3d() {
    let first = saved("a.png", &[], ["cube", "culled"]);
    assert_eq!(first, saved("a.png", &["--frame", "1"], ["cube", "culled"]));
    assert_ne!(first, saved("a.png", &["--style", "off"], ["cube", "culled"]));
}

#[test]
fn a_glow_pass_is_not_taken_for_the_scene() {
    for variant in ["kept_depths", "cleared_depths"] {
        assert_eq!(
            count_lines(&saved("a.obj", &["--frame", "1"], ["glow_pass", variant]), "f "),
            12
        );
    }
}

#[test]
fn a_frame_that_never_comes_is_reported() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.png");
    let said = run(&["--out", path.to_str().unwrap(), "--frame", "9"], ["cube", "culled"]);
    assert_mentions(&said, &["a.png", "before frame 9"]);
    assert!(!Path::new(&path).exists());
}

#[test]
fn a_bad_name_is_refused_before_the_program_starts() {
    let refusal = |name| complaint(&mut inkgl(&["run", "--out", name, "--", "true"]), 2);
    assert_mentions(&refusal("a.jpeg"), &[".png", ".svg"]);
    assert_mentions(&refusal("/no/such/folder/a.png"), &["/no/such/folder"]);
}
