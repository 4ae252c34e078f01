//! Vector art is the picture, as other programs draw and read it.

use std::f32::consts::TAU;
use std::fmt::Write;
use std::fs;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::process::Command;

use glam::Vec2;
use image::{RgbImage, imageops};

use crate::drawings::{doubled_length, paths_in};
use crate::recording::Recording;
use crate::support::*;

const BUNNY: &str = "/usr/share/glmark2/models/bunny.obj";
const STYLES: [&str; 6] = ["ink", "crosshatch", "engraving", "hidden-line", "blueprint", "cartoon"];
/// The least [`likeness`] of vector art to its picture.
const LEAST_LIKENESS: f64 = 0.86;

/// Gives the command that writes a style to a file of some name.
type Writer<'a> = Box<dyn Fn(&str, &str) -> Command + 'a>;

/// Something to draw, and a folder for its files.
struct Subject<'a> {
    command: Writer<'a>,
    folder: PathBuf,
    /// The rows of the picture that have no HUD.
    rows: Range<u32>,
}

impl<'a> Subject<'a> {
    fn model(path: &'a Path, folder: &'a Path) -> Self {
        let command = move |style: &str, name: &str| {
            let mut view = inkgl(&["view", "--size", "480x360", "--style", style, "--out"]);
            view.arg(folder.join(name)).arg(path);
            view
        };
        Self { command: Box::new(command), folder: folder.into(), rows: 0..u32::MAX }
    }

    fn recorded(recording: &'a Recording, rows: Range<u32>) -> Self {
        let command = Box::new(|style: &str, name: &str| recording.replay(style, name));
        Self { command, folder: recording.path(""), rows }
    }

    fn write(&self, style: &str, name: &str, flags: &[&str]) -> PathBuf {
        succeed((self.command)(style, name).args(["--set", "paper.grain=0"]).args(flags));
        self.folder.join(name)
    }

    fn svg(&self, style: &str, flags: &[&str]) -> String {
        fs::read_to_string(self.write(style, "a.svg", flags)).unwrap()
    }

    /// The likeness to the picture of each of these files, which are written with their flags.
    fn likenesses<const N: usize>(&self, style: &str, files: [(&str, &[&str]); N]) -> [f64; N] {
        let picture = image::open(self.write(style, "a.png", &[])).unwrap().into_rgb8();
        files.map(|(name, flags)| {
            likeness(&drawn(&self.write(style, name, flags)), &picture, &self.rows)
        })
    }

    /// `outlined` are the styles that draw little but outlines here.
    fn check_every_style(&self, outlined: &[&str]) {
        for style in STYLES {
            let [svg, pdf, bare] = self
                .likenesses(style, [("a.svg", &[]), ("a.pdf", &[]), ("b.pdf", &["--outlines"])]);
            println!("{style}: SVG {svg:.2}, PDF {pdf:.2}, bare outlines {bare:.2}");
            assert!(svg.min(pdf) > LEAST_LIKENESS, "{style}: {svg} and {pdf}");
            assert!(
                bare < LEAST_LIKENESS || outlined.contains(&style),
                "{style}: {bare} when bare"
            );
            if style != "cartoon" {
                let layers = layers_in_vpype(&self.folder.join("a.svg"));
                assert!(
                    layers.contains(&1) && layers.iter().any(|&it| it > 8),
                    "{style}: {layers:?}"
                );
            }
        }
    }
}

/// A file as another program draws it.
fn drawn(file: &Path) -> RgbImage {
    let png = file.with_file_name("drawn.png");
    if file.extension().unwrap() == "svg" {
        succeed(isolated("rsvg-convert").arg("-o").arg(&png).arg(file));
        return image::open(png).unwrap().into_rgb8();
    }
    // Poppler rounds the widths of thin lines to whole pixels.
    succeed(
        isolated("pdftoppm")
            .args(["-r", "384", "-png", "-singlefile"])
            .arg(file)
            .arg(png.with_extension("")),
    );
    let large = image::open(png).unwrap().into_rgb8();
    imageops::thumbnail(&large, large.width() / 4, large.height() / 4)
}

/// 1 for the same picture, and 0 for a blank sheet of its commonest colour. Both are blurred a little first.
fn likeness(found: &RgbImage, expected: &RgbImage, rows: &Range<u32>) -> f64 {
    assert_eq!(found.dimensions(), expected.dimensions());
    let mut colors = Vec::from_iter(expected.pixels().map(|it| it.0));
    colors.sort_unstable();
    let ground = colors.chunk_by(<[u8; 3]>::eq).max_by_key(|it| it.len()).unwrap()[0];
    let [found, expected] = [found, expected].map(|it| imageops::blur(it, 3.0));
    let distance =
        |a: [u8; 3], b: [u8; 3]| (0..3).map(|at| f64::from(a[at].abs_diff(b[at]))).sum::<f64>();
    let pixels = expected.enumerate_pixels().filter(|it| rows.contains(&it.1));
    let [error, drawing] = pixels.fold([0.0; 2], |[error, drawing], (x, y, pixel)| {
        [error + distance(pixel.0, found.get_pixel(x, y).0), drawing + distance(pixel.0, ground)]
    });
    1.0 - error / drawing
}

fn layers_in_vpype(svg: &Path) -> Vec<u32> {
    let report = stdout_of(isolated(script("validate-plot")).arg(svg));
    report.lines().filter_map(|line| line.strip_prefix("Layer ")?.parse().ok()).collect()
}

/// The shapes of one layer.
fn layer<'a>(svg: &'a str, name: &str) -> &'a str {
    svg.split("<g id=")
        .find(|it| it.starts_with(&format!("\"{name}\"")))
        .unwrap_or_else(|| panic!("no {name}"))
}

/// A hexagonal nut on a round flange, with a hole through both.
fn write_part(folder: &Path) -> PathBuf {
    const SIDES: u16 = 48;
    // Each ring's radius and height, and whether it is a hexagon.
    let rings = [
        (20.0, 0.0, false),
        (20.0, 4.0, false),
        (12.0, 4.0, true),
        (12.0, 16.0, true),
        (7.0, 16.0, false),
        (7.0, 0.0, false),
    ];
    let (mut obj, count) = (String::new(), rings.len() as u16);
    for (ring, (radius, height, is_hexagon)) in (0..).zip(rings) {
        for at in 0..SIDES {
            let angle = TAU * f32::from(at) / f32::from(SIDES);
            let stretch =
                if is_hexagon { 1.0 / (angle % (TAU / 6.0) - TAU / 12.0).cos() } else { 1.0 };
            let point = Vec2::from_angle(angle) * radius * stretch;
            let index = |ring: u16, at: u16| ring % count * SIDES + at % SIDES + 1;
            let corners = [
                index(ring, at),
                index(ring + 1, at),
                index(ring + 1, at + 1),
                index(ring, at + 1),
            ];
            obj.insert_str(
                obj.find('f').unwrap_or(obj.len()),
                &format!("v {} {height} {}\n", point.x, point.y),
            );
            writeln!(obj, "f {}", corners.map(|it| it.to_string()).join(" ")).unwrap();
        }
    }
    fs::write(folder.join("part.obj"), obj).unwrap();
    folder.join("part.obj")
}

#[test]
#[ignore = "slow"]
fn the_bunny_is_its_picture() {
    let folder = tempfile::tempdir().unwrap();
    Subject::model(BUNNY.as_ref(), folder.path()).check_every_style(&[
        "ink",
        "hidden-line",
        "blueprint",
    ]);
}

#[test]
#[ignore = "slow"]
fn a_machined_part_is_its_picture() {
    let folder = tempfile::tempdir().unwrap();
    Subject::model(&write_part(folder.path()), folder.path()).check_every_style(&["ink"]);
}

#[test]
#[ignore = "slow"]
fn a_frame_of_quake_is_its_picture() {
    let Some(recording) = Recording::of_quake(&[]) else { return };
    Subject::recorded(&recording, 40..420).check_every_style(&["hidden-line", "blueprint"]);
}

#[test]
fn dots_strokes_skies_and_effects_are_carried_over() {
    let recording = Recording::of_demo();
    for style in ["halftone", "comic"] {
        let [found] =
            Subject::recorded(&recording, 0..u32::MAX).likenesses(style, [("a.svg", &[])]);
        assert!(found > LEAST_LIKENESS, "{style}: {found}");
    }
}

#[test]
fn a_hatched_page_is_small_has_real_sizes_and_no_doubled_lines() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.svg");
    succeed(
        inkgl(&["view", BUNNY, "--style", "crosshatch", "--page", "A4", "--margin", "20", "--out"])
            .arg(&path),
    );
    let svg = fs::read_to_string(path).unwrap();
    assert!(svg.len() < 2_000_000);
    assert_mentions(
        &svg,
        &[r#"width="297mm" height="210mm" viewBox="0 0 297 210""#, r#"label="3 marks""#],
    );
    assert_mentions(
        layer(&svg, "paper"),
        &[r##"<rect x="0" y="0" width="297" height="210" fill="#f7f2e6"/>"##],
    );
    // The picture's 720 rows take 170 mm, and its hatching is 1.08 pixels wide.
    assert_mentions(layer(&svg, "marks"), &[r#"stroke-width="0.255""#]);

    let mut paths = paths_in(&svg[svg.find(r#"<g id="marks""#).unwrap()..]);
    let is_inside =
        |it: &Vec2| it.cmpge(Vec2::splat(20.0)).all() && it.cmple(Vec2::new(277.0, 190.0)).all();
    assert!(paths.len() > 500 && paths.iter().flatten().all(is_inside));
    paths.iter_mut().flatten().for_each(|it| *it *= 720.0 / 170.0);
    let segments = || paths.iter().flat_map(|path| path.windows(2));
    let (drawn, doubled) =
        (segments().map(|it| it[0].distance(it[1])).sum::<f32>(), doubled_length(segments()));
    assert!(doubled < 0.002 * drawn, "{doubled} of {drawn} pixels are drawn twice");
}

#[test]
fn a_pdf_has_the_size_of_its_page() {
    let folder = tempfile::tempdir().unwrap();
    let part = write_part(folder.path());
    let pdf = Subject::model(&part, folder.path()).write("ink", "a.pdf", &["--page", "100x254mm"]);
    let said = succeed(isolated("pdfinfo").arg(pdf));
    assert_mentions(&text(&said.stdout), &["283.465 x 720 pts"]);
    assert_eq!(text(&said.stderr), "");
}

#[test]
fn a_technical_drawing_has_its_dashes_dimensions_and_curves() {
    let folder = tempfile::tempdir().unwrap();
    let part = write_part(folder.path());
    let subject = Subject::model(&part, folder.path());
    let svg = subject.svg("hidden-line", &["--set", "strokes.dimensions=2"]);
    let length = |path: &Vec<Vec2>| path.windows(2).map(|it| it[0].distance(it[1])).sum::<f32>();
    let dashes = paths_in(layer(&svg, "hidden"));
    assert!(dashes.len() > 50 && dashes.iter().all(|it| length(it) < 12.0));
    assert!(paths_in(layer(&svg, "dimensions")).len() > 5 && svg.contains(" C"));

    let bare = subject.svg("hidden-line", &["--outlines"]);
    assert!([" C", "<rect", r#"id="hidden""#].iter().all(|it| !bare.contains(it)));
    [svg, bare].iter().for_each(|it| assert_mentions(it, &[r#"label="12 silhouette""#]));
    assert!(!subject.svg("blueprint", &["--transparent"]).contains("<rect"));
}

#[test]
fn the_programs_own_lines_are_there_except_where_they_are_hidden() {
    for variant in ["diagonals", "wire"] {
        let recording = Recording::of_test_app("edged_cube", variant);
        let subject = Subject::recorded(&recording, 0..u32::MAX);
        let [found] = subject.likenesses("ink", [("a.svg", &[])]);
        assert!(found > LEAST_LIKENESS, "{variant}: {found}");
        assert!(layer(&subject.svg("ink", &[]), "program").contains("<path"));
    }
}

#[test]
fn what_is_left_out_is_named() {
    let recording = Recording::of_test_app("hud", "default");
    let said = |style| text(&succeed(&mut recording.replay(style, "a.svg")).stderr);
    assert_mentions(&said("charcoal"), &["leaves out", "grain", "soft edges", "HUD"]);
    let quiet = Recording::of_test_app("cube", "culled");
    assert!(!text(&succeed(&mut quiet.replay("cartoon", "a.svg")).stderr).contains("leaves out"));
}

#[test]
fn a_transparent_picture_has_its_solids_and_its_ink_and_no_background() {
    let folder = tempfile::tempdir().unwrap();
    let part = write_part(folder.path());
    let subject = Subject::model(&part, folder.path());
    for style in ["cartoon", "ink", "blueprint", "original"] {
        let opaque = image::open(subject.write(style, "a.png", &[])).unwrap().into_rgb8();
        let clear =
            image::open(subject.write(style, "b.png", &["--transparent"])).unwrap().into_rgba8();
        assert_eq!([clear.get_pixel(0, 0)[3], clear.get_pixel(240, 200)[3]], [0, 255], "{style}");
        let ground = opaque.get_pixel(0, 0).0.map(f32::from);
        for (pixel, expected) in clear.pixels().zip(opaque.pixels()) {
            let over = |at: usize| {
                ground[at] + (f32::from(pixel[at]) - ground[at]) * f32::from(pixel[3]) / 255.0
            };
            assert!(
                (0..3).all(|at| (over(at) - f32::from(expected[at])).abs() < 8.0),
                "{style}: {pixel:?}"
            );
        }
    }
}

#[test]
fn flags_that_mean_nothing_for_a_file_are_refused() {
    for (flags, part) in [
        ("--out a.png --page A4", ".svg or .pdf"),
        ("--out a.glb --outlines", ".svg or .pdf"),
        ("--out a.mp4 --transparent", ".png, .svg or .pdf"),
        ("--out a.svg --page B7", "A4"),
        ("--out a.svg --page A4 --margin 200", "margin"),
        ("--out a.svg --margin 5", "--page"),
        ("--page A4", "--out"),
    ] {
        for verb in [["view", BUNNY], ["replay", "a.inkgl"]] {
            assert_mentions(&complaint(inkgl(&verb).args(flags.split(' ')), 2), &[part]);
        }
    }
}
