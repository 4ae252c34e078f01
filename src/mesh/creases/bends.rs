//! How edges bend, and how they continue each other.

use glam::Vec3;

use crate::math::fast::acos;
use crate::mesh::{Corner, Mesh, UnionFind};

/// The cosine of the sharpest turn within a run.
const STRAIGHT: f32 = 0.8;
/// Only this many of the edges at a point are tried as continuations of each other.
const MOST_AT_A_POINT: usize = 8;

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
    pub(super) fn bend(&self, sides: [Corner; 2], scale: Vec3) -> Bend {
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
