//! Tells creases by more than their angle. A scan has sharp edges that are only noise, and a machined
//! part has shallow ones that are real.

use std::sync::Arc;

use glam::Vec3;
use rustc_hash::FxHashMap;

use super::machined::shallow_edges;
use super::union_find::UnionFind;
use super::{Corner, Mesh};
use crate::math::Bounds;
use crate::math::fast::acos;

/// A mesh with fewer triangles is never fine.
const FEWEST_FINE_TRIANGLES: usize = 1000;
/// The greatest [`Mesh::grain`] of a fine mesh.
const COARSEST_GRAIN: f32 = 0.045;
/// The greatest grain of a dense mesh.
const DENSE_GRAIN: f32 = 0.016;
/// The cosine of the sharpest turn within a run.
const STRAIGHT: f32 = 0.8;
/// On a dense mesh, a run is noise if it has fewer edges than this, and is also shorter than this share of
/// the mesh's diagonal.
const SHORTEST_RUN: (u32, f32) = (5, 0.03);
/// Only this many of the edges at a point are tried as continuations of each other.
const MOST_AT_A_POINT: usize = 8;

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

/// An edge, in a mesh that has been scaled.
#[derive(Clone, Copy)]
pub(super) struct Bend {
    pub points: [usize; 2],
    /// From the first point to the second.
    pub span: Vec3,
    /// The angle between the faces' normals, from 0 to 180.
    pub degrees: f32,
    /// The sum of the unit vectors that lead from the edge into its faces. It points into the fold.
    pub inward: Vec3,
}

/// A *run* is edges that continue each other, nearly straight and folded the same way.
#[derive(Clone, Copy, Default)]
pub(super) struct Run {
    pub id: usize,
    pub edges: u32,
    pub length: f32,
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

    fn bend(&self, sides: [Corner; 2], scale: Vec3) -> Bend {
        let [start, end, _] = self.side(sides[0]);
        let [a, b] = sides.map(|side| self.way_into_face(side, scale).normalize_or_zero());
        let span = (self.points[end] - self.points[start]) * scale;
        Bend { points: [start, end], span, degrees: acos(-a.dot(b)).to_degrees(), inward: a + b }
    }

    /// The shortest way from a side to the opposite point of its triangle.
    pub(super) fn way_into_face(&self, side: Corner, scale: Vec3) -> Vec3 {
        let [start, end, opposite] = self.side(side).map(|point| self.points[point] * scale);
        (opposite - start).reject_from(end - start)
    }
}

impl Bend {
    /// The direction in which the edge leaves one of its points.
    pub fn away_from(&self, point: usize) -> Vec3 {
        self.span.normalize_or_zero() * if point == self.points[0] { 1.0 } else { -1.0 }
    }

    pub fn folds_like(&self, other: &Self) -> bool {
        self.inward.dot(other.inward) > 0.0
    }
}

/// The run of each chosen edge, among the chosen edges alone.
pub(super) fn runs(bends: &[Bend], chosen: &[usize]) -> Vec<Run> {
    let bend = |at: u32| &bends[chosen[at as usize]];
    let numbers = 0..chosen.len() as u32;
    let mut tips: Vec<_> =
        numbers.clone().flat_map(|at| bend(at).points.map(|point| (point, at))).collect();
    tips.sort_unstable();
    let mut sets = UnionFind::new(chosen.len());
    for met in tips.chunk_by(|a, b| a.0 == b.0) {
        for (count, &(point, a)) in met.iter().enumerate().take(MOST_AT_A_POINT) {
            let continues = |&&(_, b): &&(usize, u32)| {
                -bend(a).away_from(point).dot(bend(b).away_from(point)) > STRAIGHT
                    && bend(a).folds_like(bend(b))
            };
            met[..count].iter().filter(continues).for_each(|&(_, b)| sets.join(a, b));
        }
    }
    let (roots, mut runs) = (sets.into_roots(), vec![Run::default(); chosen.len()]);
    for (at, &root) in numbers.zip(&roots) {
        let (id, Run { edges, length, .. }) = (root as usize, runs[root as usize]);
        runs[id] = Run { id, edges: edges + 1, length: length + bend(at).span.length() };
    }
    roots.iter().map(|&root| runs[root as usize]).collect()
}
