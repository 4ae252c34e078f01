//! `inkgl run --out` saves one frame of a program, however the program draws it.

mod support;

use std::fs;
use std::path::Path;
use std::process::Command;

use support::*;

fn on_display(words: &[&str]) -> Command {
    let mut command = isolated("xvfb-run");
    command.args(["-a", "timeout", "-s", "KILL", "60"]).args(words);
    command
}

/// Runs a test app under `inkgl run` with these flags, and returns what it wrote to standard error.
fn run(flags: &[&str], [app, variant]: [&str; 2]) -> String {
    let mut command = on_display(&[*INKGL, "run"]);
    let output = succeed(command.args(flags).arg("--").arg(test_app(app)).arg(variant));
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
        (
            faces,
            text(&saved("a.svg", &["--outlines"], ["profiles", variant])).matches("<path").count(),
        )
    };
    let expected = measure("fixed_function");
    assert!(expected.0 > 100 && expected.1 > 2, "{expected:?}");
    for variant in
        ["glsl_120", "core", "es", "es_multisampled", "tone_mapped", "deferred", "never_shown"]
    {
        let (faces, strokes) = measure(variant);
        assert!(
            faces == expected.0 && strokes.abs_diff(expected.1) <= 2,
            "{variant}: {faces}, {strokes}"
        );
    }
}

#[test]
fn vector_art_has_marks_and_fills_in_every_kind_of_context() {
    for variant in ["fixed_function", "core", "es", "es_multisampled", "tone_mapped", "deferred"] {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.svg");
        let flags = ["--style", "halftone", "--page", "A5", "--out", path.to_str().unwrap()];
        let said = run(&flags, ["profiles", variant]);
        assert!(!said.contains("second time"), "{variant}: {said}");
        let svg = fs::read_to_string(path).unwrap();
        assert_mentions(&svg, &[r#"width="148mm""#, r#"<g id="fill""#, r#"<g id="silhouette""#]);
        assert!(svg.matches("<circle").count() > 50, "{variant}");
    }
}

#[test]
fn a_running_program_gives_a_pdf_and_a_transparent_picture() {
    assert!(saved("a.pdf", &[], ["cube", "culled"]).starts_with(b"%PDF-"));
    for program in [["cube", "culled"], ["profiles", "core"]] {
        let picture = image::load_from_memory(&saved("a.png", &["--transparent"], program))
            .unwrap()
            .into_rgba8();
        let solid = picture.pixels().filter(|it| it[3] == u8::MAX).count();
        assert!(picture.get_pixel(0, 0)[3] == 0 && solid > 3000, "{program:?}: {solid}");
    }
}

/// Which pixels an SVG of one of the variants of `profiles` has ink in.
fn inked(variant: &str) -> Vec<[i64; 2]> {
    let folder = tempfile::tempdir().unwrap();
    let [drawing, picture] = ["a.svg", "a.png"].map(|it| folder.path().join(it));
    fs::write(&drawing, saved("a.svg", &["--outlines"], ["profiles", variant])).unwrap();
    succeed(Command::new("rsvg-convert").arg(&drawing).arg("-o").arg(&picture));
    let picture = image::open(picture).unwrap().into_rgba8();
    let pixels = picture.enumerate_pixels().filter(|it| it.2[3] > 100);
    pixels.map(|(x, y, _)| [x.into(), y.into()]).collect()
}

#[test]
fn lines_that_are_traced_in_the_depths_lie_where_those_of_triangles_do() {
    let [traced, exact] = ["own_depths", "core"].map(inked);
    assert!(exact.len() > 1000);
    for (some, others) in [(&traced, &exact), (&exact, &traced)] {
        let is_near = |[x, y]: &&[i64; 2]| {
            others.iter().any(|it| (it[0] - x).abs().max((it[1] - y).abs()) <= 2)
        };
        assert!(100 * some.iter().filter(is_near).count() >= 97 * some.len());
    }
}

#[test]
fn a_picture_that_is_only_read_back_is_saved_in_the_style() {
    assert!(
        saved("a.png", &[], ["profiles", "never_shown"])
            != saved("a.png", &["--style", "off"], ["profiles", "never_shown"])
    );
}

#[test]
fn a_captured_model_has_the_colour_of_its_picture() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.obj");
    run(&["--out", path.to_str().unwrap()], ["profiles", "glsl_120"]);
    let materials = text(&fs::read(path.with_extension("mtl")).unwrap());
    let colors = Vec::from_iter(materials.lines().filter(|it| it.starts_with("Kd ")));
    assert_eq!(colors, ["Kd 0.6 0.6 0.6"]);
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
            24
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

#[test]
fn a_trace_of_a_program_with_shaders_is_restyled() {
    let folder = tempfile::tempdir().unwrap();
    let [trace, picture] =
        ["a.trace", "a.png"].map(|it| folder.path().join(it).to_str().unwrap().to_owned());
    succeed(
        on_display(&["apitrace", "trace", "--api", "egl", "-o", &trace])
            .arg(test_app("profiles"))
            .arg("core"),
    );
    succeed(&mut on_display(&[
        *INKGL, "run", "--out", &picture, "--frame", "4", "--", "apitrace", "replay", &trace,
    ]));
    assert!(fs::read(picture).unwrap() == saved("a.png", &[], ["profiles", "core"]));
}

#[test]
fn stats_count_what_shaders_draw() {
    let counts = |variant| {
        let folder = tempfile::tempdir().unwrap();
        let dump = folder.path().join("a.inkgl").to_str().unwrap().to_owned();
        run(&["--dump", &dump, "--frames", "1"], ["profiles", variant]);
        let stats = stdout_of(&mut inkgl(&["stats", &dump]));
        let total = stats.lines().find(|line| line.starts_with("total")).unwrap();
        Vec::from_iter(total.split_whitespace().skip(2).take(2).map(String::from))
    };
    for variant in ["fixed_function", "core", "es"] {
        assert_eq!(counts(variant), ["2", "268"], "{variant}");
    }
}
