//! Finds the lens of a program that transforms its own vertices, and sends them in clip space.
//!
//! Clip `w` is the distance from the eye, and clip `z` is a linear function of it. The field of view
//! is the one under which most corners of triangles are right angles, or else a typical one.

use glam::{Mat4, Vec2, Vec3, Vec4};

use rustc_hash::FxHashMap;

use crate::math::{Rect, is_perspective, typical_lens};
use crate::mesh::Geometry;

/// The most by which a lens may move a vertex in normalised depth.
const TOLERANCE: f32 = 2e-6;

/// Focal lengths are counted in this many bins to an octave.
const BINS_PER_OCTAVE: f32 = 48.0;
const SAMPLED_TRIANGLES: usize = 32;

#[derive(Default)]
pub struct LensFinder {
    /// The slope and offset of `z` in the last lens. Draws must share a lens to share their lines.
    last: Option<Vec2>,
    /// The bin of the focal length that the lens has.
    focal_bin: Option<i32>,
    /// For each bin of focal lengths, how many corners in this frame it would make right angles.
    votes: FxHashMap<i32, u32>,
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
        self.vote(geometry, &clip, lens.y_axis.y / lens.x_axis.x);
        if let Some(bin) = self.focal_bin {
            let zoom = (bin as f32 / BINS_PER_OCTAVE).exp2() / lens.y_axis.y;
            (lens.x_axis, lens.y_axis) = (lens.x_axis * zoom, lens.y_axis * zoom);
        }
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

    /// Two sides `a` and `b` are square under the focal length `f` if `a.xy · b.xy / f² + a.w b.w` is zero.
    fn vote(&mut self, geometry: &Geometry, clip: &[Vec4], aspect: f32) {
        let step = geometry.triangles.len().div_ceil(SAMPLED_TRIANGLES);
        for triangle in geometry.triangles.iter().step_by(step) {
            let corners = triangle.map(|at| clip[at as usize] * Vec4::new(aspect, 1.0, 0.0, 1.0));
            for at in 0..3 {
                let [a, b] = [1, 2].map(|other| corners[(at + other) % 3] - corners[at]);
                let focal = (-a.truncate().dot(b.truncate()) / (a.w * b.w)).sqrt();
                if (0.5..8.0).contains(&focal) {
                    *self
                        .votes
                        .entry((focal.log2() * BINS_PER_OCTAVE).round() as i32)
                        .or_default() += 1;
                }
            }
        }
    }

    /// Takes a new field of view only on a clear vote, since a change moves the light.
    pub fn next_frame(&mut self) {
        let all: u32 = self.votes.values().sum();
        let best = self.votes.drain().max_by_key(|&(bin, count)| (count, bin));
        let is_new = |bin: i32| self.focal_bin.is_none_or(|old| old.abs_diff(bin) > 2);
        if let Some((bin, _)) =
            best.filter(|&(bin, count)| count >= 6 && count * 12 > all && is_new(bin))
        {
            self.focal_bin = Some(bin);
        }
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

#[test]
fn right_angles_give_the_field_of_view_by_the_next_frame() {
    let viewport = Rect::from([0, 0, 640, 480]);
    let lens = Mat4::perspective_rh_gl(0.6, 4.0 / 3.0, 1.0, 100.0);
    let mut geometry = Geometry::default();
    for at in 0..8 {
        let turn = Mat4::from_axis_angle(Vec3::ONE.normalize(), 0.5 + 0.6 * at as f32);
        let matrix = lens * Mat4::from_translation(Vec3::NEG_Z * 6.0) * turn;
        for corner in [Vec3::ZERO, Vec3::X, Vec3::Y] {
            geometry.push_position(matrix * corner.extend(1.0));
        }
        geometry.triangles.push([0, 1, 2].map(|corner| 3 * at + corner));
    }
    let mut finder = LensFinder::default();
    finder.unproject(&geometry, Mat4::IDENTITY, viewport).unwrap();
    finder.next_frame();
    let (_, found) = finder.unproject(&geometry, Mat4::IDENTITY, viewport).unwrap();
    assert!(found.abs_diff_eq(lens, 0.03), "{found}");
}
