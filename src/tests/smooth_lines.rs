//! The lines of scans and of machined parts, on shapes whose true lines are known.

use std::f32::consts::{PI, TAU};

use glam::{Vec2, Vec3};

use crate::gl::table::Op;
use crate::lines::extract::{Line, LineKind, LineSet};
use crate::lines::stroke::chains::chains;
use crate::record::Stream;
use crate::samples::{empty_scene, polygon, read, sphere};
use crate::style::Style;

const EYE_TO_ORIGIN: Vec3 = Vec3::new(0.0, 0.0, -8.0);

fn lines_of(stream: &Stream, settings: &str) -> Vec<Line> {
    LineSet::all(&read(stream).views[0], 0, &Style::parse("ink", settings).0).lines
}

fn length_of(lines: &[Line], kinds: &[LineKind]) -> f32 {
    let chosen = lines.iter().filter(|line| kinds.contains(&line.kind));
    chosen.map(|line| line.ends[0].distance(line.ends[1])).sum()
}

/// Adds a grid of quads. `surface` takes the numbers of a column and a row.
fn grid(stream: &mut Stream, [columns, rows]: [u16; 2], surface: impl Fn(u16, u16) -> Vec3) {
    for (x, y) in (0..columns).flat_map(|x| (0..rows).map(move |y| (x, y))) {
        polygon(
            stream,
            &[(x, y), (x + 1, y), (x + 1, y + 1), (x, y + 1)].map(|it| surface(it.0, it.1)),
        );
    }
}

#[test]
fn a_rough_scan_of_a_sphere_has_its_true_outline_and_few_other_lines() {
    let mut stream = empty_scene();
    stream.call(Op::Rotatef, &[70.0, 1.0, 0.0, 0.0]);
    grid(&mut stream, [400, 200], |column, row| {
        let (radius, height) = (PI * f32::from(row) / 200.0).sin_cos();
        let (x, z) = (TAU * f32::from(column % 400) / 400.0).sin_cos();
        let noise = fastrand::Rng::with_seed(u64::from(row) * 400 + u64::from(column % 400)).f32();
        Vec3::new(x * radius, height, z * radius) * (2.0 + 0.016 * (noise - 0.5) * radius)
    });
    let by_edges = chains(&lines_of(&stream, "lines.technique=faces,suggestive.width=0")).len();
    let lines = lines_of(&stream, "suggestive.width=0");
    assert!(chains(&lines).len() * 50 < by_edges, "{} of {by_edges}", chains(&lines).len());
    // From four radii away, a sphere fills an angle whose sine is a quarter.
    let in_sight = |line: &Line| line.ends.map(|end| end.normalize().truncate());
    let outline = lines.iter().map(in_sight).filter(|it| (it[0].length() - 0.25).abs() < 0.002);
    let turn: f32 = outline.map(|[start, end]| start.angle_to(end).abs()).sum();
    assert!((0.99..1.1).contains(&(turn / TAU)), "{turn}");
}

#[test]
fn the_suggestive_contours_of_a_wave_are_its_inflections_on_the_far_side_of_each_crest() {
    // The height is a sine of x, with inflections at each multiple of a half. Near the border of the
    // sheet its curvature is only a guess.
    let mut stream = empty_scene();
    grid(&mut stream, [180, 120], |column, row| {
        let (x, y) = (f32::from(column) / 60.0 + 1.25, f32::from(row) / 60.0 - 1.0);
        Vec3::new(x, y, 0.1 * (x * TAU).sin())
    });
    let lines = lines_of(&stream, "suggestive.detail=0.8");
    let mut lengths = [0.0; 3];
    for line in lines.iter().filter(|line| line.kind == LineKind::Suggestive) {
        // The line has been lifted towards the eye, and its ray meets the inflection at a height of zero.
        let [start, end] = line.ends.map(|end| end * EYE_TO_ORIGIN.z / end.z);
        if start.y.abs() > 0.9 {
            continue;
        }
        let wave = (start.x - 1.5).round();
        assert!((start.x - 1.5 - wave).abs() < 0.004, "a line at {start}");
        lengths[wave as usize] += start.distance(end);
    }
    assert!(lengths.iter().all(|it| (it - 1.8).abs() < 0.05), "{lengths:?}");
}

#[test]
fn a_convex_shape_has_no_suggestive_contours() {
    let mut stream = empty_scene();
    sphere(&mut stream, 60, 0.0);
    assert_eq!(length_of(&lines_of(&stream, "suggestive.detail=1"), &[LineKind::Suggestive]), 0.0);
}

/// A closed part on a lathe, seen from the side. Each point of the profile is a radius and a height.
fn turned(profile: &[Vec2], sides: u16) -> Stream {
    let mut stream = empty_scene();
    grid(&mut stream, [sides, profile.len() as u16 - 1], |side, row| {
        let (across, at) = (
            Vec2::from_angle(TAU * f32::from(side % sides) / f32::from(sides)),
            profile[usize::from(row)],
        );
        Vec3::new(across.y * at.x, at.y, across.x * at.x)
    });
    stream
}

#[test]
fn a_part_gets_its_shallow_edge_and_not_the_facets_of_its_cylinder() {
    let profile = [(0.0, -1.0), (1.0, -1.0), (1.0, 0.0), (0.75, 1.0), (0.0, 1.0)].map(Vec2::from);
    for sides in [12, 24, 64] {
        let stream = turned(&profile, sides);
        let lines = lines_of(&stream, "");
        let ridges = Vec::from_iter(lines.iter().filter(|line| line.kind == LineKind::Ridge));
        assert!(ridges.iter().flat_map(|it| it.ends).all(|end| end.y.abs() < 1e-5), "{sides}");
        assert!((length_of(&lines, &[LineKind::Ridge]) - PI).abs() < 0.6, "{sides}");
        assert_eq!(length_of(&lines_of(&stream, "ridge.angle=40"), &[LineKind::Ridge]), 0.0);
    }
}

#[test]
fn a_fillet_gets_no_line() {
    let arc = (0..=6u8)
        .map(|at| Vec2::from_angle(PI / 12.0 * f32::from(at)) * 0.5 + Vec2::new(0.5, -1.5));
    let bottom = [(0.0, -3.0), (1.0, -3.0)].map(Vec2::from);
    let profile = Vec::from_iter(bottom.into_iter().chain(arc).chain([Vec2::new(0.0, -1.0)]));
    let lines = lines_of(&turned(&profile, 32), "");
    assert_eq!(length_of(&lines, &[LineKind::Ridge, LineKind::Valley]), 0.0);
}
