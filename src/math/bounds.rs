//! Axis-aligned bounding boxes.

use glam::{Affine3A, BVec3, Vec3, Vec3A};

#[derive(Clone, Copy, Default)]
pub struct Bounds {
    pub low: Vec3A,
    pub high: Vec3A,
}

impl Bounds {
    pub const EMPTY: Self = Self { low: Vec3A::MAX, high: Vec3A::MIN };

    pub fn at(point: impl Into<Vec3A>) -> Self {
        let point = point.into();
        Self { low: point, high: point }
    }

    pub fn around(points: impl IntoIterator<Item = Vec3>) -> Self {
        points.into_iter().map(Self::at).fold(Self::EMPTY, Self::union)
    }

    pub fn middle(self) -> Vec3A {
        self.low.midpoint(self.high)
    }

    #[inline]
    pub fn union(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    pub fn intersects(self, other: Self) -> bool {
        (self.low.cmple(other.high) & other.low.cmple(self.high)).all()
    }

    pub fn grown(self, by: f32) -> Self {
        Self { low: self.low - by, high: self.high + by }
    }

    pub fn diagonal(self) -> f32 {
        self.low.distance(self.high)
    }

    /// The box round this one, once it has been moved.
    #[inline]
    pub fn transformed(self, by: &Affine3A) -> Self {
        let middle = by.transform_point3a(self.middle());
        let half = by.matrix3.abs() * ((self.high - self.low) / 2.0);
        Self { low: middle - half, high: middle + half }
    }

    pub fn corners(self) -> [Vec3; 8] {
        let is_high = |at: usize| BVec3::new(at & 1 != 0, at & 2 != 0, at & 4 != 0);
        std::array::from_fn(|at| Vec3::select(is_high(at), self.high.into(), self.low.into()))
    }
}
