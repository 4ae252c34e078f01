//! Where a polygon ends on top of another in the same plane, the surface goes on, and there is no
//! border to ink.

use glam::{IVec3, Vec3, Vec3A, Vec4};
use rustc_hash::FxHashMap;

use super::classify::{Line, LineKind};
use crate::lines::visibility::LargeFace;
use crate::math::{Camera, Interval};

/// Planes less than this many pixels apart count as one plane.
const GAP: f32 = 0.5;
/// How far outside a border, in pixels, we look for more surface.
const PROBE: f32 = 1.0;

/// A large face's plane and bounding box, which rule out nearly every face cheaply.
struct FaceBounds {
    plane: Vec4,
    low: Vec3A,
    high: Vec3A,
}

/// Adds `lines` to `kept`, without the parts of borders that a large face continues.
pub fn uncovered(
    lines: &[Line],
    large_faces: Vec<LargeFace>,
    camera: &Camera,
    kept: &mut Vec<Line>,
) {
    let mut by_direction: FxHashMap<IVec3, (Vec<FaceBounds>, Vec<LargeFace>)> =
        FxHashMap::default();
    if lines.iter().any(|line| line.kind == LineKind::Border) {
        for face in large_faces {
            let (bounds, large_faces) = by_direction.entry(direction(face.normal)).or_default();
            let [a, b, c] = face.corners.map(Vec3A::from);
            let plane = face.normal.extend(-face.normal.dot(face.corners[0]));
            bounds.push(FaceBounds { plane, low: a.min(b).min(c), high: a.max(b).max(c) });
            large_faces.push(face);
        }
    }
    for line in lines {
        let [start, end] = line.ends;
        let Some(wing) = line.sides[0].or(line.sides[1]).filter(|_| line.kind == LineKind::Border)
        else {
            kept.push(*line);
            continue;
        };
        let normal = (end - start).cross(wing.direction).normalize_or_zero();
        let pixel = camera.pixel_size(camera.clip(start.midpoint(end)).w.abs());
        let probe = line.ends.map(|end| end - wing.direction * PROBE * pixel);
        let [first, second] = probe.map(|at| at.extend(1.0));
        let [a, b] = probe.map(Vec3A::from);
        let (low, high) = (a.min(b) - GAP * pixel, a.max(b) + GAP * pixel);
        let is_coplanar = |(it, _): &(&FaceBounds, _)| {
            (it.low.cmple(high) & low.cmple(it.high)).all()
                && it.plane.dot(first).abs().max(it.plane.dot(second).abs()) < GAP * pixel
        };
        let mut covered = Vec::new();
        if let Some((bounds, large_faces)) = by_direction.get(&direction(normal)) {
            let coplanar = bounds.iter().zip(large_faces).filter(is_coplanar);
            covered.extend(coplanar.filter_map(|(_, face)| part_within(face, probe)));
        }
        let min_gap = if covered.is_empty() { 0.0 } else { pixel / start.distance(end) };
        kept.extend(Interval::gaps(covered, min_gap).map(|range| line.part(range)));
    }
}

/// A key that a normal shares with its opposite, and nearly always with normals close to it.
fn direction(normal: Vec3) -> IVec3 {
    (normal.abs() * 12.0 + 0.5).as_ivec3()
}

/// The range of t over which a segment lies within a face. The segment must be in the face's plane.
fn part_within(face: &LargeFace, [start, end]: [Vec3; 2]) -> Option<[f32; 2]> {
    let [a, b, c] = face.corners;
    let mut inside = Interval::WHOLE;
    for (corner, next) in [(a, b), (b, c), (c, a)] {
        let inward = face.normal.cross(next - corner);
        inside.cut(inward.dot(start - corner), inward.dot(end - corner));
    }
    inside.remainder()
}
