//! A uniform grid that finds the segments near a point or a segment in the picture.

use glam::{IVec2, Vec2};
use rustc_hash::FxHashMap;

/// The side of a cell, in pixels.
const CELL: f32 = 8.0;
/// A look-up finds at least every segment within this many pixels.
const REACH: f32 = 3.0;

/// The indices of segments, by the cells that the segments pass near.
#[derive(Default)]
pub struct SegmentGrid(FxHashMap<IVec2, Vec<u32>>);

impl SegmentGrid {
    pub fn add(&mut self, ends: [Vec2; 2], index: usize) {
        for cell in cells(ends, REACH) {
            self.0.entry(cell).or_default().push(index as u32);
        }
    }

    /// The indices of the segments near a segment, in ascending order.
    pub fn near(&self, ends: [Vec2; 2]) -> Vec<usize> {
        let found = cells(ends, 0.0).filter_map(|cell| self.0.get(&cell)).flatten();
        let mut found: Vec<_> = found.map(|&index| index as usize).collect();
        found.sort_unstable();
        found.dedup();
        found
    }
}

fn cells([start, end]: [Vec2; 2], margin: f32) -> impl Iterator<Item = IVec2> {
    let steps = (start.distance(end) / CELL) as u32 + 1;
    let at = move |step: u32| start.lerp(end, step as f32 / steps as f32);
    let boxes = (0..steps).map(move |step| {
        let (a, b) = (at(step), at(step + 1));
        [a.min(b) - margin, a.max(b) + margin].map(|corner| (corner / CELL).floor().as_ivec2())
    });
    boxes.flat_map(|[low, high]| {
        (low.y..=high.y).flat_map(move |y| (low.x..=high.x).map(move |x| IVec2::new(x, y)))
    })
}
