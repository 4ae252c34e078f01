//! Measures how densely lines lie, so that a heap of small parts does not clog with ink.
//!
//! Positions are in pixels on all three axes. Depth keeps the lines of a hidden room from counting
//! against what is in front of them.

use glam::{IVec3, Vec3, Vec3A, Vec4};

/// The size of a cell of the grid in which lengths are summed.
const CELL: Vec3A = Vec3A::new(10.0, 10.0, 24.0);
/// Up to this many lines through one cell keep their width.
const LINES_PER_CELL: f32 = 2.4;
/// Lines of more pixels than this are few, and are not counted.
const LONGEST: f32 = 200.0;
/// Cells share slots by a hash. A clash only thins a line a little.
const SLOTS: usize = 1 << 16;
/// The offset from a cell's slot to the slot of the cell above it.
const ROW: usize = 211;
/// The offset from a cell's slot to the slot of the cell behind it.
const LAYER: usize = 25_013;

#[derive(Default)]
pub struct LineDensity {
    lengths: Vec<f32>,
}

impl LineDensity {
    pub fn clear(&mut self) {
        self.lengths.clear();
        self.lengths.resize(SLOTS + LAYER + ROW + 1, 0.0);
    }

    pub fn add(&mut self, [start, end]: [Vec3; 2], weight: f32) {
        let length = (end - start).truncate().length();
        if length < LONGEST {
            let samples = (length / CELL.x) as u8 + 1;
            for sample in 0..samples {
                let position = start.lerp(end, (f32::from(sample) + 0.5) / f32::from(samples));
                let amount = weight * length / f32::from(samples);
                let (slot, layers) = spread(position);
                for (weights, first) in layers.into_iter().zip([slot, slot + LAYER]) {
                    let it = &mut self.lengths[first..][..ROW + 2];
                    [it[0], it[1], it[ROW], it[ROW + 1]] =
                        (square(it) + weights * amount).to_array();
                }
            }
        }
    }

    /// What to multiply a line's width by at a position.
    pub fn thinning(&self, position: Vec3) -> f32 {
        if self.lengths.is_empty() {
            return 1.0;
        }
        let (slot, [near, far]) = spread(position);
        let layer = |first: usize| square(&self.lengths[first..][..ROW + 2]);
        let length = (layer(slot) * near + layer(slot + LAYER) * far).element_sum();
        (LINES_PER_CELL * CELL.x / length).min(1.0)
    }
}

/// The first slot of the eight cells round a position, and their trilinear weights, so that small
/// motion gives small change.
#[inline(always)]
fn spread(position: Vec3) -> (usize, [Vec4; 2]) {
    // Truncation rounds down once every coordinate is positive.
    let scaled = Vec3A::from(position) * CELL.recip() + 4096.0;
    let first = scaled.as_ivec3();
    let [x, y, z] = (scaled - first.as_vec3a()).to_array();
    let slot = first.wrapping_mul(IVec3::new(1, ROW as i32, LAYER as i32)).to_array();
    let across = Vec4::new(1.0 - x, x, 1.0 - x, x) * Vec4::new(1.0 - y, 1.0 - y, y, y);
    (slot.into_iter().fold(0, i32::wrapping_add) as usize % SLOTS, [across * (1.0 - z), across * z])
}

/// The lengths in a 2 by 2 block of cells in one layer.
#[inline(always)]
fn square(lengths: &[f32]) -> Vec4 {
    Vec4::new(lengths[0], lengths[1], lengths[ROW], lengths[ROW + 1])
}

#[cfg(test)]
mod tests {
    use super::*;

    fn thinning_among(middles: impl Iterator<Item = Vec3>) -> f32 {
        let mut density = LineDensity::default();
        density.clear();
        middles.for_each(|middle| {
            density.add([middle - Vec3::X * 30.0, middle + Vec3::X * 30.0], 1.0)
        });
        density.thinning(Vec3::ZERO)
    }

    #[test]
    fn only_lines_that_are_close_in_depth_too_are_thinned() {
        let lines = |step: Vec3| thinning_among((-20..=20).map(move |n| step * n as f32));
        assert_eq!(lines(Vec3::Y * 8.0), 1.0);
        assert_eq!(lines(Vec3::new(0.0, 1.0, 50.0)), 1.0);
        assert!((lines(Vec3::Y) - LINES_PER_CELL / CELL.y).abs() < 0.04);
    }
}
