//! Tells creases by more than their angle. A scan has sharp edges that are only noise, and a machined
//! part has shallow ones that are real.

mod bends;
mod machined;

use std::sync::Arc;

use glam::Vec3;
use rustc_hash::FxHashMap;

use super::Mesh;
use crate::math::Bounds;
use bends::{Bend, runs};
use machined::shallow_edges;

/// A mesh with fewer triangles is never fine.
const FEWEST_FINE_TRIANGLES: usize = 1000;
/// The greatest [`Mesh::grain`] of a fine mesh.
const COARSEST_GRAIN: f32 = 0.045;
/// The greatest grain of a dense mesh.
const DENSE_GRAIN: f32 = 0.016;
/// On a dense mesh, a run is noise if it has fewer edges than this, and is also shorter than this share of
/// the mesh's diagonal.
const SHORTEST_RUN: (u32, f32) = (5, 0.03);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum EdgeShape {
    /// The edge bends by less than the crease angle, and a smooth surface goes on across it.
    Smooth,
    /// The edge bends by more, but a smooth surface still goes on across it.
    Noise,
    Sharp,
    /// The edge bends by less, and yet two faces of a machined part meet at it.
    Shallow,
}

impl Mesh {
    /// The length of a typical triangle, as a share of the diagonal of the mesh.
    pub fn grain(&self) -> f32 {
        *self.grain.get_or_init(|| {
            let (mut sum, mut total) = (0.0, 0.0);
            for at in self.solid_triangles() {
                let area = f64::from(self.normals[at as usize].length());
                sum += area * f64::from(self.bounds_of(at).diagonal());
                total += area;
            }
            (sum / total) as f32 / self.extent.length()
        })
    }

    /// Whether the triangles are so small that they only sample a surface, as those of a scan do. Those of
    /// a thin tube or of a heap of small parts are the shape itself.
    pub fn is_fine(&self) -> bool {
        *self.is_fine.get_or_init(|| {
            self.triangles.len() >= FEWEST_FINE_TRIANGLES && self.grain() < COARSEST_GRAIN && {
                let (size, thickness) = self.typical_shell();
                let grain = self.grain() * self.extent.length();
                grain < COARSEST_GRAIN * size && (!self.is_model() || grain < 0.6 * thickness)
            }
        })
    }

    /// Whether the mesh is so fine that a single triangle is no part of its shape.
    pub(super) fn is_dense(&self) -> bool {
        self.is_fine() && self.grain() < DENSE_GRAIN
    }

    /// The diagonal and the thickness of the shells, as means by area. Only a closed shell has a thickness.
    fn typical_shell(&self) -> (f32, f32) {
        let mut shells = FxHashMap::default();
        for at in self.solid_triangles() {
            let (first, normal) =
                (self.triangles[at as usize][0] as usize, self.normals[at as usize]);
            let shell = self.shells()[first];
            let (bounds, area, volume) = shells.entry(shell).or_insert((Bounds::EMPTY, 0.0, 0.0));
            *bounds = bounds.union(self.bounds_of(at));
            *area += normal.length() / 2.0;
            *volume += normal.dot(self.points[first] - self.points[shell as usize]) / 6.0;
        }
        let sums = shells.values().map(|&(bounds, area, volume): &(Bounds, f32, f32)| {
            Vec3::new(bounds.diagonal() * area, 2.0 * volume.abs(), area)
        });
        let sums: Vec3 = sums.sum();
        (sums.x / sums.z, sums.y / sums.z)
    }

    /// The shape of each of [`Self::edges`]. The result is cached by crease angle, so `scale` must be
    /// about the same in every call.
    pub fn edge_shapes(&self, scale: Vec3, crease_degrees: f32) -> Arc<[EdgeShape]> {
        self.edge_shapes.get(crease_degrees, || {
            let bends: Vec<_> = self.edges.iter().map(|&sides| self.bend(sides, scale)).collect();
            let by_angle = |bend: &Bend| match bend.degrees < crease_degrees {
                true => EdgeShape::Smooth,
                false => EdgeShape::Sharp,
            };
            let mut shapes: Vec<_> = bends.iter().map(by_angle).collect();
            if self.is_dense() {
                let sharp =
                    Vec::from_iter((0..bends.len()).filter(|&at| shapes[at] == EdgeShape::Sharp));
                let shortest = SHORTEST_RUN.1 * (self.extent * scale).length();
                for (&at, run) in sharp.iter().zip(runs(&bends, &sharp)) {
                    if run.edges < SHORTEST_RUN.0 && run.length < shortest {
                        shapes[at] = EdgeShape::Noise;
                    }
                }
            }
            for at in shallow_edges(self, scale, &bends, crease_degrees) {
                shapes[at] = EdgeShape::Shallow;
            }
            shapes
        })
    }
}
