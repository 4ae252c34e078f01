//! Finds the lens of a program that transforms its own vertices, and sends them in clip space.
//!
//! Clip `w` is the distance from the eye, and clip `z` is a linear function of it. Nothing tells the
//! field of view, but lines and light look much the same under any typical one.

use glam::{Mat4, Vec2, Vec3, Vec4};

use crate::math::{Rect, is_perspective, typical_lens};
use crate::mesh::Geometry;

/// The most by which a lens may move a vertex in normalised depth.
const TOLERANCE: f32 = 2e-6;

#[derive(Default)]
pub struct LensFinder {
    /// The slope and offset of `z` in the last lens. Draws must share a lens to share their lines.
    last: Option<Vec2>,
}

impl LensFinder {
    /// The geometry in eye space, and the projection that puts it where `matrix` does. `None` unless
    /// the perspective is in the vertices.
    pub fn unproject(
        &mut self,
        geometry: &Geometry,
        matrix: Mat4,
        viewport: Rect,
    ) -> Option<(Geometry, Mat4)> {
        if geometry.weights.is_empty() || is_perspective(matrix) {
            return None;
        }
        let mut clip: Vec<_> =
            geometry.positions.iter().map(|it| matrix * it.extend(1.0)).collect();
        geometry.weights.iter().for_each(|&(at, w)| clip[at as usize] *= w);
        let fits = |terms: &Vec2| {
            let error = |it: &Vec4| (terms.x * it.w + terms.y - it.z).abs();
            clip.iter().all(|it| error(it) <= TOLERANCE * it.w.abs().max(terms.y.abs()))
        };
        let terms = self.last.filter(fits).or_else(|| depth_terms(&clip).filter(fits))?;
        self.last = Some(terms);
        let mut lens = typical_lens(viewport);
        (lens.z_axis.z, lens.w_axis.z) = (-terms.x, terms.y);
        let scale = Vec3::new(lens.x_axis.x, lens.y_axis.y, -1.0);
        let mut in_eye_space = Geometry::default();
        in_eye_space.positions =
            clip.iter().map(|it| Vec3::new(it.x, it.y, it.w) / scale).collect();
        in_eye_space.attributes = geometry.attributes.clone();
        in_eye_space.triangles = geometry.triangles.clone();
        (in_eye_space.per_vertex, in_eye_space.is_quads) = (geometry.per_vertex, geometry.is_quads);
        in_eye_space.has_q_coordinates = geometry.has_q_coordinates;
        Some((in_eye_space.finish()?, lens))
    }
}

/// The line through the nearest vertex and the farthest. `None` if it is no perspective's.
fn depth_terms(clip: &[Vec4]) -> Option<Vec2> {
    let by_distance = |a: &&Vec4, b: &&Vec4| a.w.total_cmp(&b.w);
    let (near, far) =
        (clip.iter().min_by(by_distance)?.as_dvec4(), clip.iter().max_by(by_distance)?.as_dvec4());
    let slope = (far.z - near.z) / (far.w - near.w);
    let terms = Vec2::new(slope as f32, (near.z - slope * near.w) as f32);
    (far.w - near.w > 1e-2 * far.w && f64::from(terms.y.abs()) > 1e-5 * far.w).then_some(terms)
}
