//! Knows captured triangles again in later frames, so that a still model keeps its mesh and all that is
//! derived from it. Its positions come back from clip space with other rounding whenever the eye moves.

use std::sync::Arc;

use glam::{IVec3, Vec3};

use crate::cache::Cache;
use crate::mesh::Geometry;
use crate::os::memory;

/// How far a position may be from its earlier one, relative to the largest coordinate. This is less than
/// half the tolerance of welding.
const TOLERANCE: f32 = 4e-6;

/// Geometries by their number of positions, and roughly where their first and last are.
pub struct RecurringGeometry(Cache<(usize, [IVec3; 2]), Arc<Geometry>>);

impl Default for RecurringGeometry {
    fn default() -> Self {
        Self(Cache::new(memory::cap(128 << 20)))
    }
}

impl RecurringGeometry {
    pub fn next_frame(&mut self) {
        self.0.next_frame();
    }

    /// A geometry with a triangle for each three positions. `None` if there is none, or one is not finite.
    pub fn of(&mut self, positions: Vec<Vec3>) -> Option<Arc<Geometry>> {
        let key = (positions.len(), cells([*positions.first()?, *positions.last()?]));
        let is_same = |earlier: &Arc<Geometry>| {
            let tolerance =
                TOLERANCE * earlier.bounds.low.abs().max(earlier.bounds.high.abs()).max_element();
            earlier.positions.iter().zip(&positions).all(|(a, &b)| a.abs_diff_eq(b, tolerance))
        };
        if let Some(earlier) = self.0.get(&key).filter(is_same) {
            return Some(earlier);
        }
        let mut geometry = Geometry::default();
        geometry.triangles =
            (0..positions.len() as u32 / 3).map(|at| [3 * at, 3 * at + 1, 3 * at + 2]).collect();
        geometry.positions = positions;
        let geometry = Arc::new(geometry.finish()?);
        self.0.insert(key, geometry.clone(), geometry.bytes());
        Some(geometry)
    }
}

/// The cells of two points, in a grid that suits their size. Round numbers lie away from its borders.
fn cells([first, last]: [Vec3; 2]) -> [IVec3; 2] {
    let size = (1.37 * first.abs().max(last.abs()).max_element()).log2().ceil().exp2();
    [first, last].map(|point| (point / size * 1024.0 + 0.19).round().as_ivec3())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_triangle_recurs_through_rounding_but_not_once_it_has_moved() {
        let mut recurring = RecurringGeometry::default();
        let mut with_error = |error: f32| {
            recurring
                .of(vec![Vec3::X * 64.0 - error, Vec3::Y + 10.0 * error, Vec3::splat(error)])
                .unwrap()
        };
        let [first, rounded, moved] = [0.0, 1e-5, 1e-4].map(&mut with_error);
        assert!(Arc::ptr_eq(&first, &rounded));
        assert_eq!(moved.positions[2], Vec3::splat(1e-4));
    }
}
