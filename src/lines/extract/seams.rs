//! Pairs up the sides that welding left loose. A side's neighbour may meet it at a T-junction, or
//! belong to another object; only what has no neighbour at all is a true border.

use glam::Vec3;

use super::classify::{self, Creases, Line, ObjectMetrics, Wing};
use crate::math::Camera;
use crate::style::Style;

/// Sides less than this many pixels apart are one seam.
const GAP: f32 = 0.25;
/// Bounds the search in a view that is nothing but loose triangles. Past this many comparisons, we
/// draw no seams.
const MAX_COMPARISONS: usize = 20_000_000;

/// A side that welding gave no neighbour, in eye space.
pub struct LooseSide {
    pub ends: [Vec3; 2],
    pub wing: Wing,
    pub metrics: ObjectMetrics,
}

/// The range of t over which another side runs along a side.
struct Overlap {
    side: usize,
    other: usize,
    range: [f32; 2],
}

struct SideBounds {
    side: usize,
    low: Vec3,
    high: Vec3,
}

pub fn find_lines(sides: &[LooseSide], camera: &Camera, style: &Style, lines: &mut Vec<Line>) {
    let tolerances: Vec<_> = sides.iter().map(|side| tolerance(side, camera)).collect();
    let Some(mut overlaps) = overlaps(sides, &tolerances) else { return };
    overlaps.sort_unstable_by_key(|overlap| overlap.side);
    let mut rest = &overlaps[..];
    let (mut cuts, mut wings) = (Vec::new(), Vec::new());
    for (at, &LooseSide { ends: [start, end], wing, metrics }) in sides.iter().enumerate() {
        let own;
        (own, rest) = rest.split_at(rest.iter().take_while(|overlap| overlap.side == at).count());
        cuts.clear();
        cuts.extend(own.iter().flat_map(|overlap| overlap.range).chain([0.0, 1.0]));
        cuts.sort_unstable_by(f32::total_cmp);
        let min_length =
            if own.is_empty() { 0.0 } else { 2.0 * tolerances[at] / start.distance(end) };
        for part in cuts.windows(2).filter(|part| part[1] - part[0] > min_length) {
            let middle = (part[0] + part[1]) / 2.0;
            let others = own.iter().filter(|it| it.range[0] < middle && middle < it.range[1]);
            // Of the sides that run along one part of a seam, the first draws that part.
            if others.clone().all(|overlap| overlap.other > at) {
                wings.clear();
                wings.extend(others.map(|overlap| sides[overlap.other].wing).chain([wing]));
                let ends = [start.lerp(end, part[0]), start.lerp(end, part[1])];
                lines.extend(classify::line(
                    ends,
                    &wings,
                    metrics,
                    camera,
                    Creases::of(style, metrics.class),
                ));
            }
        }
    }
}

fn tolerance(side: &LooseSide, camera: &Camera) -> f32 {
    let [a, b] = side.ends;
    let depth = (camera.clip(a).w.abs() + camera.clip(b).w.abs()) / 2.0;
    GAP * camera.pixel_size(depth) + 1e-5 * (a.length() + b.length())
}

/// Sweeps along one axis, and compares only sides whose boxes meet. `None` if that would take more
/// than [`MAX_COMPARISONS`].
fn overlaps(sides: &[LooseSide], tolerances: &[f32]) -> Option<Vec<Overlap>> {
    let bounds = sides.iter().zip(tolerances).enumerate().map(|(side, (loose, &tolerance))| {
        let [a, b] = loose.ends;
        SideBounds { side, low: a.min(b) - tolerance, high: a.max(b) + tolerance }
    });
    let mut bounds: Vec<_> = bounds.collect();
    let (low, high) = bounds
        .iter()
        .fold((Vec3::MAX, Vec3::MIN), |all, it| (all.0.min(it.low), all.1.max(it.high)));
    let lengths: Vec3 = bounds.iter().map(|it| it.high - it.low).sum();
    let axis = (lengths / (high - low)).min_position();
    bounds.sort_unstable_by(|a, b| a.low[axis].total_cmp(&b.low[axis]));

    let (mut overlaps, mut comparisons) = (Vec::new(), 0);
    for (at, a) in bounds.iter().enumerate() {
        let later = &bounds[at + 1..];
        let near = &later[..later.partition_point(|b| b.low[axis] <= a.high[axis])];
        comparisons += near.len();
        if comparisons > MAX_COMPARISONS {
            return None;
        }
        for b in near.iter().filter(|b| (a.low.cmple(b.high) & b.low.cmple(a.high)).all()) {
            let (a, b) = (a.side, b.side);
            if are_collinear(sides[a].ends, sides[b].ends, tolerances[a].max(tolerances[b])) {
                for (side, other) in [(a, b), (b, a)] {
                    let range = projected_range(sides[side].ends, sides[other].ends);
                    overlaps.extend(range.map(|range| Overlap { side, other, range }));
                }
            }
        }
    }
    Some(overlaps)
}

fn are_collinear(a: [Vec3; 2], b: [Vec3; 2], tolerance: f32) -> bool {
    let (span_a, span_b) = (a[1] - a[0], b[1] - b[0]);
    let (square_a, square_b) = (span_a.length_squared(), span_b.length_squared());
    let (origin, span, square, short) =
        if square_a > square_b { (a[0], span_a, square_a, b) } else { (b[0], span_b, square_b, a) };
    let is_on_line = |&point: &Vec3| {
        (point - origin).cross(span).length_squared() <= tolerance * tolerance * square
    };
    span_a.dot(span_b).powi(2) > 0.95 * square_a * square_b && short.iter().all(is_on_line)
}

fn projected_range([start, end]: [Vec3; 2], other: [Vec3; 2]) -> Option<[f32; 2]> {
    let [a, b] = other.map(|point| {
        ((point - start).dot(end - start) / start.distance_squared(end)).clamp(0.0, 1.0)
    });
    (a != b).then_some([a.min(b), a.max(b)])
}
