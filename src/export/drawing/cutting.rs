//! Cuts away what the pen must not draw: lines off the picture, under a later subpass, or on top of
//! another line.

use glam::Vec2;

use super::PenSegment;
use super::grid::SegmentGrid;
use crate::math::{Interval, Rect};

/// Parallel lines that are nearer than this many pixels count as one line.
const OVERLAP_DISTANCE: f32 = 0.5;
/// The sine of the widest angle at which two lines count as parallel.
const PARALLEL_SINE: f32 = 0.2;

impl PenSegment {
    pub fn within(&self, area: Rect) -> Option<Self> {
        let low = Vec2::new(area.x as f32, area.y as f32);
        let high = low + Vec2::new(area.width as f32, area.height as f32);
        let kept = range_in_box(self.ends, [low, high])?;
        let part = self.part(kept);
        Some(Self { ends: part.ends.map(|end| end.clamp(low, high)), ..part })
    }

    /// Adds to `parts` the stretches of the segment that are uncovered on at least one side.
    pub fn add_uncovered(&self, is_covered: impl Fn(Vec2) -> bool, parts: &mut Vec<Self>) {
        let [start, end] = self.ends;
        let aside = (end - start).normalize_or_zero().perp() * 0.8;
        let is_hidden =
            |t| is_covered(start.lerp(end, t) + aside) && is_covered(start.lerp(end, t) - aside);
        self.add_parts_unless(is_hidden, parts);
    }

    /// The range of t over which this segment runs along `other`.
    fn overlap_with(&self, other: &Self) -> Option<[f32; 2]> {
        let (along, length) = (other.ends[1] - other.ends[0]).normalize_and_length();
        let [start, end] = self.ends.map(|end| {
            Vec2::new(along.dot(end - other.ends[0]), along.perp_dot(end - other.ends[0]))
        });
        if (end.y - start.y).abs() > PARALLEL_SINE * self.length() {
            return None;
        }
        range_in_box(
            [start, end],
            [Vec2::new(0.0, -OVERLAP_DISTANCE), Vec2::new(length, OVERLAP_DISTANCE)],
        )
    }
}

/// The range of t over which a segment lies in a box.
fn range_in_box([start, end]: [Vec2; 2], [low, high]: [Vec2; 2]) -> Option<[f32; 2]> {
    let mut kept = Interval::WHOLE;
    for axis in 0..2 {
        kept.cut(start[axis] - low[axis], end[axis] - low[axis]);
        kept.cut(high[axis] - start[axis], high[axis] - end[axis]);
    }
    kept.remainder()
}

/// Removes overlaps. Where two lines coincide, the wider one stays.
pub fn without_overlaps(mut segments: Vec<PenSegment>) -> Vec<PenSegment> {
    let weight = |segment: &PenSegment| (segment.width * 2.0).round();
    segments.sort_by(|a, b| weight(b).total_cmp(&weight(a)));
    let (mut kept, mut grid) = (Vec::<PenSegment>::new(), SegmentGrid::default());
    for segment in segments {
        let length = segment.length();
        let overlaps =
            grid.near(segment.ends).into_iter().filter_map(|at| segment.overlap_with(&kept[at]));
        // The next segment of the same line overlaps this one slightly, through rounding or on the
        // inside of a bend, and that does not count.
        let is_real = |[from, to]: &[f32; 2]| to - from > 0.5 || (to - from) * length > 0.2;
        for range in Interval::gaps(overlaps.filter(is_real).collect(), 0.01 / length) {
            let part = segment.part(range);
            grid.add(part.ends, kept.len());
            kept.push(part);
        }
    }
    kept
}
