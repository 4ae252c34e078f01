//! Cuts away what the pen must not draw: lines off the picture, under a later stage, or on top of
//! another line.

use glam::Vec2;

use super::PenSegment;
use super::grid::SegmentGrid;
use crate::math::{Interval, Rect};

/// Lines that run side by side, nearer than this many pixels, are one.
const DOUBLED: f32 = 0.5;
/// The sine of the widest angle at which they count as side by side.
const PARALLEL: f32 = 0.2;

impl PenSegment {
    fn part(&self, shares: [f32; 2]) -> Self {
        let [start, end] = self.ends;
        let at = |share: f32| if share == 1.0 { end } else { start.lerp(end, share) };
        Self { ends: shares.map(at), ..*self }
    }

    pub fn length(&self) -> f32 {
        self.ends[0].distance(self.ends[1])
    }

    pub fn within(&self, area: Rect) -> Option<Self> {
        let low = Vec2::new(area.x as f32, area.y as f32);
        let high = low + Vec2::new(area.width as f32, area.height as f32);
        let kept = between(self.ends, [low, high])?;
        let part = self.part(kept);
        Some(Self { ends: part.ends.map(|end| end.clamp(low, high)), ..part })
    }

    /// Adds the parts that have something of their own on at least one side.
    pub fn add_uncovered(&self, is_covered: impl Fn(Vec2) -> bool, parts: &mut Vec<Self>) {
        let [start, end] = self.ends;
        let (aside, steps) =
            ((end - start).normalize_or_zero().perp() * 0.8, self.length() as usize * 2 + 1);
        let is_hidden = |step: usize| {
            let place = start.lerp(end, (step as f32 + 0.5) / steps as f32);
            is_covered(place + aside) && is_covered(place - aside)
        };
        let (hidden, mut step): (Vec<_>, _) = ((0..steps).map(is_hidden).collect(), 0);
        for stretch in hidden.chunk_by(bool::eq) {
            let shares = [step, step + stretch.len()].map(|step| step as f32 / steps as f32);
            parts.extend((!stretch[0]).then(|| self.part(shares)));
            step += stretch.len();
        }
    }

    /// The shares of its length between which it runs along another.
    fn doubling(&self, other: &Self) -> Option<[f32; 2]> {
        let (along, length) = (other.ends[1] - other.ends[0]).normalize_and_length();
        let [start, end] = self.ends.map(|end| {
            Vec2::new(along.dot(end - other.ends[0]), along.perp_dot(end - other.ends[0]))
        });
        if (end.y - start.y).abs() > PARALLEL * self.length() {
            return None;
        }
        between([start, end], [Vec2::new(0.0, -DOUBLED), Vec2::new(length, DOUBLED)])
    }
}

/// The shares of a segment's length that lie in a box.
fn between([start, end]: [Vec2; 2], [low, high]: [Vec2; 2]) -> Option<[f32; 2]> {
    let mut kept = Interval::WHOLE;
    for axis in 0..2 {
        kept.cut(start[axis] - low[axis], end[axis] - low[axis]);
        kept.cut(high[axis] - start[axis], high[axis] - end[axis]);
    }
    kept.remainder()
}

/// Where two lines coincide, the wider one stays.
pub fn drawn_once(mut traces: Vec<PenSegment>) -> Vec<PenSegment> {
    let weight = |trace: &PenSegment| (trace.width * 2.0).round();
    traces.sort_by(|a, b| weight(b).total_cmp(&weight(a)));
    let (mut kept, mut grid) = (Vec::<PenSegment>::new(), SegmentGrid::default());
    for trace in traces {
        let length = trace.length();
        let doubled = grid.near(trace.ends).into_iter().filter_map(|at| trace.doubling(&kept[at]));
        // The next piece of the same line overlaps it by a hair, or on the inside of a bend.
        let is_real = |[from, to]: &[f32; 2]| to - from > 0.5 || (to - from) * length > 0.2;
        for shares in Interval::gaps(doubled.filter(is_real).collect(), 0.01 / length) {
            let part = trace.part(shares);
            grid.add(part.ends, kept.len());
            kept.push(part);
        }
    }
    kept
}
