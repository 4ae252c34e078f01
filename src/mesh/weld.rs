//! Merges vertices that lie at the same place.

use std::hint::black_box;

use glam::{BVec3A, Vec3, Vec3A};

/// A grid cell is this many tolerances wide, so that few points are near enough to a wall of their
/// cell to need a look into the next.
const CELL: f32 = 64.0;
/// Adding this rounds to a whole number, which is then in the low bits.
const ROUNDER: f32 = (3 << 22) as f32;
const NONE: u32 = u32::MAX;
/// As many as stay in the processor's cache.
const CACHED_BUCKETS: usize = 1 << 16;

pub struct Welder {
    pub points: Vec<Vec3>,
    tolerance: f32,
    /// The latest point in each bucket. Cells share buckets by a hash.
    latest: Vec<u32>,
    /// For each bucket, a bit for each eighth of it that has a point. It rules out nearly every
    /// search that would fail.
    eighths: Vec<u8>,
    /// For each point, the one before it in its bucket.
    earlier: Vec<u32>,
}

impl Welder {
    /// It slows down past the `expected` number of points. None may lie more than 100 million
    /// tolerances from the origin.
    pub fn new(tolerance: f32, expected: usize) -> Self {
        Self {
            points: Vec::with_capacity(expected),
            tolerance,
            latest: vec![NONE; expected.next_power_of_two()],
            eighths: vec![0; expected.next_power_of_two()],
            earlier: Vec::with_capacity(expected),
        }
    }

    /// The number of a point that is within the tolerance on every axis, or else of a new one.
    #[inline]
    pub fn add(&mut self, point: Vec3) -> u32 {
        // Round numbers, which models are full of, fall in the middle of cells.
        let scaled = self.scaled(point);
        let home = self.bucket(scaled + ROUNDER);
        self.find(home, point).unwrap_or_else(|| {
            let [low, high] = [-1.0, 1.0].map(|way| scaled + way / CELL + ROUNDER);
            let mut cells = (0..if low == high { 0 } else { 8 })
                .map(|i| Vec3A::select(BVec3A::new(i & 1 != 0, i & 2 != 0, i & 4 != 0), high, low));
            cells
                .find_map(|cell| self.find(self.bucket(cell), point))
                .unwrap_or_else(|| self.insert(home, point))
        })
    }

    /// Reads what adding these points will. One by one, a large mesh would wait for memory at each.
    pub fn prepare_for(&self, points: impl Iterator<Item = Vec3>) {
        if self.latest.len() > CACHED_BUCKETS {
            let buckets = points.map(|point| self.bucket(self.scaled(point) + ROUNDER).0);
            black_box(
                buckets.fold(0, |all, at| all ^ self.latest[at] ^ u32::from(self.eighths[at])),
            );
        }
    }

    #[inline]
    fn scaled(&self, point: Vec3) -> Vec3A {
        Vec3A::from(point) / (CELL * self.tolerance)
    }

    /// With the bit of the cell's eighth.
    #[inline]
    fn bucket(&self, cell: Vec3A) -> (usize, u8) {
        let [x, y, z] = cell.to_array().map(|it| u64::from(it.to_bits()));
        let hash = (x ^ y << 21 ^ z << 42).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let eighth = (((hash >> 32) * self.latest.len() as u64) >> 29) as usize;
        (eighth / 8, 1 << (eighth % 8))
    }

    #[inline]
    fn find(&self, (bucket, bit): (usize, u8), point: Vec3) -> Option<u32> {
        if self.eighths[bucket] & bit == 0 {
            return None;
        }
        let mut at = self.latest[bucket];
        while !Vec3A::from(*self.points.get(at as usize)?).abs_diff_eq(point.into(), self.tolerance)
        {
            at = self.earlier[at as usize];
        }
        Some(at)
    }

    fn insert(&mut self, (bucket, bit): (usize, u8), point: Vec3) -> u32 {
        self.eighths[bucket] |= bit;
        let number = self.points.len() as u32;
        self.points.push(point);
        self.earlier.push(std::mem::replace(&mut self.latest[bucket], number));
        number
    }
}

#[cfg(test)]
mod tests {
    use glam::IVec3;
    use proptest::prelude::*;

    use super::*;

    const TOLERANCE: f32 = 1.0 / 64.0;

    /// Points near a lattice that includes the walls and corners of cells.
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
            let numbers: Vec<_> = points.iter().map(|&(_, point)| welder.add(point)).collect();
            for (a, (site_a, _)) in numbers.iter().zip(&points) {
                for (b, (site_b, _)) in numbers.iter().zip(&points) {
                    prop_assert_eq!(a == b, site_a == site_b);
                }
            }
        }

        #[test]
        fn no_point_moves_further_than_the_tolerance(points in prop::collection::vec([-0.1..0.1f32, -0.1..0.1, -0.1..0.1], 0..300)) {
            let mut welder = Welder::new(TOLERANCE, 4096);
            for point in points.into_iter().map(Vec3::from_array) {
                let number = welder.add(point);
                prop_assert!(welder.points[number as usize].abs_diff_eq(point, TOLERANCE));
            }
        }
    }
}
