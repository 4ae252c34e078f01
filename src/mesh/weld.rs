//! Merges vertices that have nearly the same position.

use std::hint::black_box;
use std::sync::Arc;

use glam::{BVec3A, Vec3, Vec3A};

use super::triangles::Geometry;

/// A grid cell is this many tolerances wide, so that few points are near enough to a boundary to
/// need a search of the next cell.
const CELL: f32 = 64.0;
/// Adding this constant rounds a float to a whole number, which is then in the low bits.
const ROUNDER: f32 = (3 << 22) as f32;
const NONE: u32 = u32::MAX;
/// The number of buckets that fit in the processor's cache.
const CACHED_BUCKETS: usize = 1 << 16;

/// The point of a vertex that is in no triangle.
pub(super) const UNUSED: u32 = u32::MAX;

/// Which point each vertex of some geometries has become.
pub(super) struct Welding {
    pub points_of_vertices: Vec<u32>,
    pub point_count: usize,
    pub triangles: Arc<Vec<[u32; 3]>>,
}

/// Welds geometries, and returns the points too. Points are numbered as triangles first use them, which keeps
/// neighbours close in memory.
pub(super) fn weld<'a>(
    parts: impl Iterator<Item = &'a Geometry> + Clone,
    tolerance: f32,
) -> (Welding, Vec<Vec3>) {
    let vertices = parts.clone().map(|part| part.positions.len()).sum();
    let (mut welder, mut points_of_vertices) =
        (Welder::new(tolerance, vertices), vec![UNUSED; vertices]);
    let mut triangles = Vec::with_capacity(parts.clone().map(|part| part.triangles.len()).sum());
    let (mut rest, mut used) = (&mut points_of_vertices[..], Vec::with_capacity(vertices));
    for part in parts {
        let points;
        (points, rest) = rest.split_at_mut(part.positions.len());
        used.clear();
        for &vertex in part.triangles.as_flattened() {
            if std::mem::replace(&mut points[vertex as usize], 0) == UNUSED {
                used.push(vertex);
            }
        }
        for vertices in used.chunks(128) {
            welder.prefetch(vertices.iter().map(|&at| part.positions[at as usize]));
            vertices
                .iter()
                .for_each(|&at| points[at as usize] = welder.add(part.positions[at as usize]));
        }
        let welded =
            |&[a, b, c]: &[u32; 3]| [points[a as usize], points[b as usize], points[c as usize]];
        triangles.extend(part.triangles.iter().map(welded));
    }
    let point_count = welder.points.len();
    (Welding { points_of_vertices, point_count, triangles: triangles.into() }, welder.points)
}

pub struct Welder {
    pub points: Vec<Vec3>,
    tolerance: f32,
    /// The latest point in each bucket. Cells share buckets by a hash.
    latest: Vec<u32>,
    /// For each bucket, a bit for each eighth of its hash range that has a point. These bits rule
    /// out nearly every search that would fail.
    occupancy: Vec<u8>,
    /// For each point, the index of the previous point in its bucket.
    previous: Vec<u32>,
}

impl Welder {
    /// The welder slows down past the `expected` number of points. No point may lie more than 100
    /// million tolerances from the origin.
    pub fn new(tolerance: f32, expected: usize) -> Self {
        Self {
            points: Vec::with_capacity(expected),
            tolerance,
            latest: vec![NONE; expected.next_power_of_two()],
            occupancy: vec![0; expected.next_power_of_two()],
            previous: Vec::with_capacity(expected),
        }
    }

    /// Returns the index of a point within the tolerance on every axis, and adds the point if there
    /// is none.
    #[inline]
    pub fn add(&mut self, point: Vec3) -> u32 {
        // Round numbers, which models are full of, fall in the middle of cells.
        let scaled = self.scaled(point);
        let home = self.bucket(scaled + ROUNDER);
        self.find(home, point).unwrap_or_else(|| {
            let [low, high] = [-1.0, 1.0].map(|sign| scaled + sign / CELL + ROUNDER);
            let mut cells = (0..if low == high { 0 } else { 8 })
                .map(|i| Vec3A::select(BVec3A::new(i & 1 != 0, i & 2 != 0, i & 4 != 0), high, low));
            cells
                .find_map(|cell| self.find(self.bucket(cell), point))
                .unwrap_or_else(|| self.insert(home, point))
        })
    }

    /// Loads the buckets of these points into the processor's cache. Without this, welding a large
    /// mesh would wait for memory at each point.
    pub fn prefetch(&self, points: impl Iterator<Item = Vec3>) {
        if self.latest.len() > CACHED_BUCKETS {
            let buckets = points.map(|point| self.bucket(self.scaled(point) + ROUNDER).0);
            black_box(
                buckets.fold(0, |all, at| all ^ self.latest[at] ^ u32::from(self.occupancy[at])),
            );
        }
    }

    #[inline]
    fn scaled(&self, point: Vec3) -> Vec3A {
        Vec3A::from(point) / (CELL * self.tolerance)
    }

    /// The index of a cell's bucket, and the cell's bit in `occupancy`.
    #[inline]
    fn bucket(&self, cell: Vec3A) -> (usize, u8) {
        let [x, y, z] = cell.to_array().map(|it| u64::from(it.to_bits()));
        let hash = (x ^ y << 21 ^ z << 42).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let eighth = (((hash >> 32) * self.latest.len() as u64) >> 29) as usize;
        (eighth / 8, 1 << (eighth % 8))
    }

    #[inline]
    fn find(&self, (bucket, bit): (usize, u8), point: Vec3) -> Option<u32> {
        if self.occupancy[bucket] & bit == 0 {
            return None;
        }
        let mut at = self.latest[bucket];
        while !Vec3A::from(*self.points.get(at as usize)?).abs_diff_eq(point.into(), self.tolerance)
        {
            at = self.previous[at as usize];
        }
        Some(at)
    }

    fn insert(&mut self, (bucket, bit): (usize, u8), point: Vec3) -> u32 {
        self.occupancy[bucket] |= bit;
        let index = self.points.len() as u32;
        self.points.push(point);
        self.previous.push(std::mem::replace(&mut self.latest[bucket], index));
        index
    }
}

#[cfg(test)]
mod tests {
    use glam::IVec3;
    use proptest::prelude::*;

    use super::*;

    const TOLERANCE: f32 = 1.0 / 64.0;

    /// Points near a lattice that includes the boundaries and corners of cells.
    fn clustered() -> impl Strategy<Value = Vec<(IVec3, Vec3)>> {
        let point = ([-3..3, -3..3, -3..3], [-0.45..0.45f32, -0.45..0.45, -0.45..0.45]).prop_map(
            |(site, noise)| {
                let site = IVec3::from_array(site);
                (site, (site.as_vec3() * CELL / 2.0 + Vec3::from_array(noise)) * TOLERANCE)
            },
        );
        prop::collection::vec(point, 0..300)
    }

    proptest! {
        #[test]
        fn points_weld_exactly_when_they_are_near(points in clustered()) {
            let mut welder = Welder::new(TOLERANCE, 4096);
            let indices: Vec<_> = points.iter().map(|&(_, point)| welder.add(point)).collect();
            for (a, (site_a, _)) in indices.iter().zip(&points) {
                for (b, (site_b, _)) in indices.iter().zip(&points) {
                    prop_assert_eq!(a == b, site_a == site_b);
                }
            }
        }

        #[test]
        fn no_point_moves_further_than_the_tolerance(points in prop::collection::vec([-0.1..0.1f32, -0.1..0.1, -0.1..0.1], 0..300)) {
            let mut welder = Welder::new(TOLERANCE, 4096);
            for point in points.into_iter().map(Vec3::from_array) {
                let index = welder.add(point);
                prop_assert!(welder.points[index as usize].abs_diff_eq(point, TOLERANCE));
            }
        }
    }
}
