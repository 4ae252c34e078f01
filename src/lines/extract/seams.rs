//! Pairs up the sides that welding left loose. A side's neighbour may meet it at a T-junction, or
//! belong to another object; only what has no neighbour at all is a true border.

use glam::Vec3;

use super::classify::{self, Creases, Line, ObjectMetrics, Wing};
use crate::math::{Bounds, BoxTree, Camera};
use crate::style::Style;

/// Sides less than this many pixels apart are one seam.
const GAP: f32 = 0.25;
/// The limits on the work for one side: the boxes that it is compared with, the longer sides that it is
/// paired with, and the sides that have a say in one part of it. Only a heap of faces reaches them, and
/// there they may add a line.
const MOST_BOXES: usize = 600;
const MOST_PARTNERS: usize = 8;
const MOST_WINGS: usize = 16;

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

pub fn find_lines(sides: &[LooseSide], camera: &Camera, style: &Style, lines: &mut Vec<Line>) {
    let tolerances: Vec<_> = sides.iter().map(|side| tolerance(side, camera)).collect();
    let mut overlaps = overlaps(sides, &tolerances);
    overlaps.sort_unstable_by_key(|it| (it.side, it.range[0].abs().to_bits(), it.other));
    let mut rest = &overlaps[..];
    let (mut cuts, mut others, mut wings) = (Vec::new(), Vec::<&Overlap>::new(), Vec::new());
    for (at, &LooseSide { ends: [start, end], wing, metrics }) in sides.iter().enumerate() {
        let own;
        (own, rest) = rest.split_at(rest.iter().take_while(|overlap| overlap.side == at).count());
        cuts.clear();
        cuts.extend(own.iter().flat_map(|overlap| overlap.range).chain([0.0, 1.0]));
        cuts.sort_unstable_by(f32::total_cmp);
        let min_length =
            if own.is_empty() { 0.0 } else { 2.0 * tolerances[at] / start.distance(end) };
        let mut ahead = own.iter().peekable();
        others.clear();
        for part in cuts.windows(2).filter(|part| part[1] - part[0] > min_length) {
            let middle = (part[0] + part[1]) / 2.0;
            others.extend(std::iter::from_fn(|| ahead.next_if(|it| it.range[0] < middle)));
            others.retain(|it| middle < it.range[1]);
            others.truncate(MOST_WINGS);
            // Of the sides that run along one part of a seam, the first draws that part.
            if others.iter().all(|overlap| overlap.other > at) {
                wings.clear();
                wings.extend(others.iter().map(|overlap| sides[overlap.other].wing).chain([wing]));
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

/// Of two sides that overlap, the longer passes through an end of the shorter. So each side looks for longer
/// ones at its two ends alone.
fn overlaps(sides: &[LooseSide], tolerances: &[f32]) -> Vec<Overlap> {
    let bounds = Vec::from_iter(
        sides.iter().zip(tolerances).map(|(it, &by)| Bounds::around(it.ends).grown(by)),
    );
    let lengths = Vec::from_iter(sides.iter().map(|it| it.ends[0].distance_squared(it.ends[1])));
    let tree = BoxTree::new(0..sides.len() as u32, |at| bounds[at as usize], |at| at);
    let mut overlaps = Vec::new();
    for (short, &LooseSide { ends, .. }) in sides.iter().enumerate() {
        let [start, end] = ends.map(|end| Bounds::at(end).grown(tolerances[short]));
        let meets = |it: Bounds| it.intersects(start) | it.intersects(end);
        let runs_along = |&long: &usize| {
            (lengths[long], short) > (lengths[short], long)
                && meets(bounds[long])
                && are_collinear(ends, sides[long].ends, tolerances[short].max(tolerances[long]))
        };
        let partners = tree.near(MOST_BOXES, meets).map(|it| it as usize).filter(runs_along);
        for long in partners.take(MOST_PARTNERS) {
            for (side, other) in [(short, long), (long, short)] {
                let range = projected_range(sides[side].ends, sides[other].ends);
                overlaps.extend(range.map(|range| Overlap { side, other, range }));
            }
        }
    }
    overlaps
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::style::SurfaceClass;

    /// The overlaps of sides that run from `start` along x.
    fn overlaps_of(sides: impl Iterator<Item = (Vec3, f32)>) -> Vec<Overlap> {
        let metrics = ObjectMetrics {
            object: 0,
            class: SurfaceClass::Wall,
            size: 1.0,
            crease_spacing: 1.0,
            girth: 1.0,
        };
        let side = |(start, length): (Vec3, f32)| LooseSide {
            ends: [start, start + Vec3::X * length],
            wing: Wing::bare(Vec3::Y, 1.0),
            metrics,
        };
        let sides = Vec::from_iter(sides.map(side));
        overlaps(&sides, &vec![0.01; sides.len()])
    }

    #[test]
    fn every_seam_of_a_large_floor_is_found() {
        let side = |at: u32| {
            (
                Vec3::new(
                    (at / 2 % 300) as f32 * 2.0 + (at % 2) as f32 * 0.3,
                    (at / 600) as f32,
                    0.0,
                ),
                1.0,
            )
        };
        assert_eq!(overlaps_of((0..180_000).map(side)).len(), 180_000);
    }

    #[test]
    fn a_long_side_is_paired_with_all_the_short_ones_along_it() {
        let short = (0..5000).map(|at| (Vec3::X * at as f32 * 2.0, 1.0));
        let found = overlaps_of([(Vec3::ZERO, 10_000.0)].into_iter().chain(short));
        assert_eq!(found.iter().filter(|it| it.side == 0).count(), 5000);
    }

    #[test]
    fn coincident_sides_give_few_overlaps_and_leave_the_line_to_the_first() {
        let found = overlaps_of((0..10_000).map(|_| (Vec3::ZERO, 1.0)));
        assert!(found.len() <= 2 * MOST_PARTNERS * 10_000);
        let mut yields = [false; 10_000];
        found.iter().for_each(|it| yields[it.side] |= it.other < it.side);
        assert!(!yields[0] && yields[1..].iter().all(|&it| it));
    }
}
