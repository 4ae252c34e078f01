//! Normals for the corners that have none.

use std::collections::HashMap;

use glam::Vec3;

use super::Corner;

/// About this many of a vertex's faces are averaged at most, so that the apex of a fan does not
/// take quadratic time.
const MOST_NEIGHBOURS: usize = 128;
/// The angle between two faces, in degrees, from which their edge is a crease.
const CREASE_ANGLE: f32 = 50.0;
/// The crease angle between two rough faces, where only a square corner is meant to be sharp.
const ROUGH_CREASE_ANGLE: f32 = 85.0;
/// In a model of radius 1, a face whose edges are all shorter than this is likely to be from a
/// noisy scan, and counts as rough.
const TINY_EDGE: f32 = 0.05;

#[derive(Clone, Copy)]
struct FaceNormal {
    normal: Vec3,
    is_rough: bool,
}

/// Each corner's position and normal. A missing normal is the mean of the normals of the faces that
/// meet there with no crease, weighted by their angles. In a model that `moves`, a crease that came
/// and went would flicker, so every face counts as rough.
pub fn complete(points: &[Vec3], triangles: &[&[Corner; 3]], moves: bool) -> Vec<[Vec3; 2]> {
    let point = |corner: &Corner| points[corner.position as usize];
    // Vertices are matched by position, since files repeat them along seams. Adding zero turns -0
    // into 0.
    let key = |point: Vec3| (point + 0.0).to_array().map(f32::to_bits);
    let face = |triangle: &[Corner; 3]| {
        let [a, b, c] = triangle.each_ref().map(point);
        let is_tiny = [b - a, c - b, a - c].iter().all(|edge| edge.length() < TINY_EDGE);
        FaceNormal { normal: (b - a).cross(c - a).normalize_or_zero(), is_rough: is_tiny || moves }
    };

    let mut faces_at = HashMap::<_, Vec<(FaceNormal, f32)>>::new();
    if triangles.iter().copied().flatten().any(|corner| corner.normal == Vec3::ZERO) {
        for triangle in triangles {
            let (face, [a, b, c]) = (face(triangle), triangle.each_ref().map(point));
            for [here, next, previous] in [[a, b, c], [b, c, a], [c, a, b]] {
                let angle = (next - here).angle_between(previous - here);
                if angle.is_finite() {
                    faces_at.entry(key(here)).or_default().push((face, angle));
                }
            }
        }
    }

    let [plain, rough] =
        [CREASE_ANGLE, ROUGH_CREASE_ANGLE].map(|degrees| degrees.to_radians().cos());
    let is_smooth = |a: &FaceNormal, b: &FaceNormal| {
        a.normal.dot(b.normal) > if a.is_rough && b.is_rough { rough } else { plain }
    };
    let rebuilt = |point: Vec3, own: FaceNormal| {
        let faces = faces_at.get(&key(point)).map_or(&[][..], Vec::as_slice);
        let sum: Vec3 = (faces.iter().step_by(faces.len() / MOST_NEIGHBOURS + 1))
            .filter(|(face, _)| is_smooth(face, &own))
            .map(|(face, angle)| face.normal * angle)
            .sum();
        sum.normalize_or(own.normal.normalize_or(Vec3::Y))
    };
    let corners = triangles.iter().flat_map(|triangle| {
        let own = face(triangle);
        triangle.each_ref().map(|corner| {
            let point = point(corner);
            [point, corner.normal.try_normalize().unwrap_or_else(|| rebuilt(point, own))]
        })
    });
    corners.collect()
}
