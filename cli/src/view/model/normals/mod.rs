//! Normals for the corners that have none.

mod machined;
mod surface;

use glam::Vec3;

use super::Corner;
use machined::MachinedPart;
use surface::{MOST_NEIGHBOURS, Surface};

/// The angle between two faces, in degrees, from which their edge is always a crease.
const CREASE_ANGLE: f32 = 50.0;
/// The crease angle between two rough faces, where only a square corner is meant to be sharp.
const ROUGH_CREASE_ANGLE: f32 = 85.0;
/// In a model of radius 1, a face whose edges are all shorter than this is likely to be from a
/// noisy scan, and counts as rough.
const TINY_EDGE: f32 = 0.05;
/// How much more a machined part's flat face counts than the curved faces that run into it.
const FLAT_FACE_WEIGHT: f32 = 1e5;

/// A face at one of its corners.
#[derive(Clone, Copy)]
struct Wedge {
    normal: Vec3,
    weight: f32,
    is_rough: bool,
    fan: u32,
}

/// Each corner's position and normal. A missing normal is the mean of the normals of the faces that
/// meet there with no crease, weighted by their angles. In a model that `moves`, a crease that came
/// and went would flicker, so every face counts as rough.
pub fn complete<'a>(
    points: &[Vec3],
    corners: impl Iterator<Item = &'a Corner> + Clone,
    moves: bool,
) -> Vec<[Vec3; 2]> {
    let given = |it: &Corner| [points[it.position as usize], it.normal.normalize_or_zero()];
    let mut vertices = Vec::with_capacity(corners.clone().count());
    vertices.extend(corners.clone().map(given));
    if vertices.iter().any(|[_, normal]| *normal == Vec3::ZERO) {
        rebuild(&Surface::new(points, corners.map(|it| it.position)), moves, &mut vertices);
    }
    vertices
}

fn rebuild(surface: &Surface, moves: bool, vertices: &mut [[Vec3; 2]]) {
    let [plain, rough] =
        [CREASE_ANGLE, ROUGH_CREASE_ANGLE].map(|degrees| degrees.to_radians().cos());
    let is_smooth = |a: &Wedge, b: &Wedge| {
        let least = if a.is_rough && b.is_rough { rough } else { plain };
        a.fan == b.fan && a.normal.dot(b.normal) > least
    };
    let part = if moves { None } else { MachinedPart::find(surface, plain) };
    let wedge = |corner: usize| {
        let (triangle, part) = (corner / 3, part.as_ref());
        let is_tiny = (0..3).all(|side| surface.side(3 * triangle + side).length() < TINY_EDGE);
        let is_wide = part.is_some_and(|part| part.is_wide(triangle));
        Wedge {
            normal: surface.normals[triangle],
            weight: surface.angle(corner) * if is_wide { FLAT_FACE_WEIGHT } else { 1.0 },
            is_rough: moves || (is_tiny && !part.is_some_and(|part| part.is_flat(triangle))),
            fan: part.map_or(0, |part| part.fan(corner, surface.point(corner))),
        }
    };

    let mut wedges = Vec::new();
    for corners in (0..surface.point_count()).map(|point| surface.corners_at(point)) {
        wedges.clear();
        wedges.extend(corners.iter().map(|&corner| wedge(corner as usize)));
        for (&corner, own) in corners.iter().zip(&wedges) {
            let [_, normal] = &mut vertices[corner as usize];
            if *normal == Vec3::ZERO {
                let others = wedges.iter().step_by(wedges.len() / MOST_NEIGHBOURS + 1);
                let smooth = others.filter(|other| is_smooth(other, own));
                let sum: Vec3 = smooth.map(|other| other.normal * other.weight).sum();
                *normal = sum.normalize_or(own.normal.normalize_or(Vec3::Y));
            }
        }
    }
}
