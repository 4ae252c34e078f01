//! Where a polygon ends on top of another in the same plane, the surface goes on, and there is no
//! border to ink.

use std::cell::LazyCell;

use glam::{IVec3, Vec3};

use super::classify::{Line, LineKind};
use crate::lines::visibility::LargeFace;
use crate::math::{Bounds, BoxTree, Camera, Interval};

/// Planes less than this many pixels apart count as one plane.
const GAP: f32 = 0.5;
/// How far outside a border, in pixels, we look for more surface.
const PROBE: f32 = 1.0;
/// The most boxes that one border is compared with. Only a heap of faces has more in one place.
const MOST_BOXES: usize = 600;

/// Adds `lines` to `kept`, without the parts of borders that a large face continues.
pub fn uncovered(lines: &[Line], large_faces: &[LargeFace], camera: &Camera, kept: &mut Vec<Line>) {
    let bounds_of = |at: u32| Bounds::around(large_faces[at as usize].corners);
    let tree = LazyCell::new(|| BoxTree::new(0..large_faces.len() as u32, bounds_of, |at| at));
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
        let (reach, facing) = (Bounds::around(probe).grown(GAP * pixel), direction(normal));
        let is_coplanar = |face: &&LargeFace| {
            direction(face.normal) == facing
                && probe.iter().all(|&at| face.normal.dot(at - face.corners[0]).abs() < GAP * pixel)
        };
        let near =
            tree.near(MOST_BOXES, |it| it.intersects(reach)).map(|at| &large_faces[at as usize]);
        let covered =
            Vec::from_iter(near.filter(is_coplanar).filter_map(|face| part_within(face, probe)));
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
