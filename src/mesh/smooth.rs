//! The smooth surface that a fine mesh samples: its normals with the noise taken out, and how they turn.

use std::cell::Cell;
use std::sync::{Arc, OnceLock};

use glam::{Mat3, Vec3};

use super::Mesh;
use super::creases::EdgeShape;
use super::normals::{Patches, face_forward};

/// How far normals are blurred for contours, and then further for curvature, as shares of the diagonal.
const BLURS: [f32; 2] = [0.005, 0.008];
/// The cosine of the greatest bend at which an edge is no corner of the outline.
const GENTLE: f32 = 0.93;
/// The most triangles that one blur may visit, in all its passes.
const MOST_VISITS: usize = 16_000_000;

pub struct SmoothSurface {
    /// The mesh, multiplied by `scale` and cut apart along its real creases.
    pub patches: Patches,
    /// The surface's contours lie on the outline of its triangles. Those of a mesh that has been thinned
    /// out cut the corners.
    pub fits_outline: bool,
    pub scale: Vec3,
    pub diagonal: f32,
    /// The length of a typical triangle.
    pub grain: f32,
    shapes: OnceLock<Vec<Mat3>>,
}

impl Mesh {
    /// The result is cached by crease angle, so `scale` must be about the same in every call.
    pub fn smooth_surface(&self, scale: Vec3, crease_degrees: f32) -> Arc<SmoothSurface> {
        self.smooth_surface.get(crease_degrees, || {
            let shapes = self.edge_shapes(scale, crease_degrees);
            let steep = Cell::new(0);
            let is_smooth = |at: usize, cosine: f32| {
                let is_smooth = matches!(shapes[at], EdgeShape::Smooth | EdgeShape::Noise);
                steep.set(steep.get() + usize::from(is_smooth && cosine < GENTLE));
                is_smooth
            };
            let (patches, diagonal) =
                (self.patches_joined(scale, is_smooth), (self.extent * scale).length());
            let (grain, shapes) = (self.grain() * diagonal, OnceLock::new());
            let fits_outline = self.is_dense() || steep.get() * 200 < self.edges.len();
            let mut surface =
                SmoothSurface { fits_outline, patches, scale, diagonal, grain, shapes };
            surface.patches.normals = surface.blurred_normals(BLURS[0]);
            surface
        })
    }
}

impl SmoothSurface {
    /// How far a line on the surface may lie behind the triangles that it is seen against.
    pub fn sag(&self) -> f32 {
        (0.6 * self.grain).max(2.0 * BLURS[0] * self.diagonal)
    }

    /// Each node's shape operator, which takes a step along the surface to the change in the normal.
    pub fn shapes(&self) -> &[Mat3] {
        self.shapes.get_or_init(|| {
            let Patches { points, triangles, .. } = &self.patches;
            let normals = self.blurred_normals(BLURS[1]);
            let mut sums = vec![(Mat3::ZERO, 0.0); points.len()];
            for nodes in triangles.iter().map(|it| it.map(|node| node as usize)) {
                let Some((gradients, area)) = gradients(nodes.map(|it| points[it])) else {
                    continue;
                };
                let guide = normals[nodes[0]];
                let term = |at: usize| {
                    let (normal, slope) = (face_forward(normals[nodes[at]], guide), gradients[at]);
                    Mat3::from_cols(normal * slope.x, normal * slope.y, normal * slope.z)
                };
                let shape = (term(0) + term(1) + term(2)) * area;
                for node in nodes {
                    sums[node].0 += shape * normals[node].dot(guide).signum();
                    sums[node].1 += area;
                }
            }
            sums.into_iter().map(|(sum, area)| sum / area.max(f32::MIN_POSITIVE)).collect()
        })
    }

    /// The normals, blurred over a share of the diagonal.
    fn blurred_normals(&self, share: f32) -> Vec<Vec3> {
        let Patches { normals, triangles, .. } = &self.patches;
        // A pass adds about a sixth of the grain's square to the variance along each axis.
        let passes = (6.0 * (share * self.diagonal / self.grain).powi(2)).round() as usize;
        let (mut normals, mut sums) = (normals.clone(), vec![Vec3::ZERO; normals.len()]);
        for _ in 0..passes.min(MOST_VISITS / triangles.len()) {
            for nodes in triangles.iter().map(|it| it.map(|node| node as usize)) {
                let [a, b, c] = nodes.map(|node| normals[node]);
                let sum = a + face_forward(b, a) + face_forward(c, a);
                nodes.into_iter().for_each(|node| sums[node] += face_forward(sum, normals[node]));
            }
            for (normal, sum) in normals.iter_mut().zip(&mut sums) {
                *normal = std::mem::take(sum).normalize_or(*normal);
            }
        }
        normals
    }
}

/// The gradient of each corner's weight over a triangle, and twice the area. `None` for a sliver.
pub fn gradients([a, b, c]: [Vec3; 3]) -> Option<([Vec3; 3], f32)> {
    let (normal, area) = (b - a).cross(c - a).normalize_and_length();
    let gradients = [c - b, a - c, b - a].map(|side| normal.cross(side) / area);
    gradients.iter().all(|it| it.is_finite()).then_some((gradients, area))
}
