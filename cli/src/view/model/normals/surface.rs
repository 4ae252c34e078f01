//! Triangles joined at their points, with the corners that meet at each.

use glam::Vec3;
use rustc_hash::FxHashMap;

/// About this many of a point's corners are looked at, so that the apex of a fan does not take
/// quadratic time.
pub const MOST_NEIGHBOURS: usize = 128;

/// Corner `3 * t + i` is corner `i` of triangle `t`. A corner also stands for the side that leaves it.
pub struct Surface<'a> {
    points: &'a [Vec3],
    /// The point of each corner.
    corners: Vec<u32>,
    /// The unit normal of each triangle, or zero if it has no area.
    pub normals: Vec<Vec3>,
    /// The corners, sorted by their points, and where each point's corners start.
    by_point: Vec<u32>,
    starts: Vec<u32>,
}

pub fn next(corner: usize) -> usize {
    corner - corner % 3 + (corner + 1) % 3
}

impl<'a> Surface<'a> {
    /// `corners` are indices into `points`.
    pub fn new(points: &'a [Vec3], corners: impl Iterator<Item = u32>) -> Self {
        let welded = weld(points);
        let corners: Vec<_> = corners.map(|at| welded[at as usize]).collect();
        let mut starts = vec![0; points.len() + 1];
        corners.iter().for_each(|&point| starts[point as usize] += 1);
        (1..starts.len()).for_each(|point| starts[point] += starts[point - 1]);
        let mut by_point = vec![0; corners.len()];
        for (corner, &point) in corners.iter().enumerate().rev() {
            starts[point as usize] -= 1;
            by_point[starts[point as usize] as usize] = corner as u32;
        }
        let mut surface = Self { points, corners, normals: Vec::new(), by_point, starts };
        let triangles = 0..surface.corners.len() / 3;
        surface.normals = triangles.map(|at| surface.area(at).normalize_or_zero()).collect();
        surface
    }

    pub fn corner_count(&self) -> usize {
        self.corners.len()
    }

    pub fn point_count(&self) -> usize {
        self.points.len()
    }

    pub fn point(&self, corner: usize) -> usize {
        self.corners[corner] as usize
    }

    pub fn side(&self, corner: usize) -> Vec3 {
        self.points[self.point(next(corner))] - self.points[self.point(corner)]
    }

    /// A triangle's normal, scaled by twice its area.
    pub fn area(&self, triangle: usize) -> Vec3 {
        self.side(3 * triangle).cross(self.side(3 * triangle + 1))
    }

    /// The angle at a corner, in radians.
    pub fn angle(&self, corner: usize) -> f32 {
        let angle = self.side(corner).angle_between(-self.side(next(next(corner))));
        if angle.is_finite() { angle } else { 0.0 }
    }

    pub fn corners_at(&self, point: usize) -> &[u32] {
        &self.by_point[self.starts[point] as usize..self.starts[point + 1] as usize]
    }

    /// The side of another triangle that runs back along this one.
    pub fn opposite(&self, side: usize) -> Option<usize> {
        let [from, to] = [side, next(side)].map(|corner| self.point(corner));
        // Search at the end where fewer triangles meet.
        let is_at_from = self.corners_at(from).len() < self.corners_at(to).len();
        let corners = self.corners_at(if is_at_from { from } else { to }).iter();
        let sides = corners.take(MOST_NEIGHBOURS).map(|&corner| match is_at_from {
            true => next(next(corner as usize)),
            false => corner as usize,
        });
        let mut sides = sides.filter(|&other| self.normals[other / 3] != Vec3::ZERO);
        sides.find(|&other| self.point(other) == to && self.point(next(other)) == from)
    }
}

/// The first point at each point's position. Files repeat their points along seams.
fn weld(points: &[Vec3]) -> Vec<u32> {
    let mut firsts = FxHashMap::default();
    // Adding zero turns -0 into 0.
    let key = |point: Vec3| (point + 0.0).to_array().map(f32::to_bits);
    (0..).zip(points).map(|(at, &point)| *firsts.entry(key(point)).or_insert(at)).collect()
}
