//! What the hand does to a stroke: its passes, jitter, taper and overshoot.

use super::paths::Path;
use super::point::{Point, length};
use super::wobble::wobble;
use crate::style::look::{Hidden, Lines};

/// The distance, in pixels, over which a stroke swells to its full width.
const SWELL: f32 = 28.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Hand {
    /// The stroke has the style's passes, jitter, taper and overshoot, unless it is hidden.
    Free,
    /// The stroke is drawn once, and steadily.
    Ruled,
}

impl Hand {
    pub fn is_free_on(self, path: &Path) -> bool {
        self == Self::Free && !path.is_hidden
    }

    pub fn passes(self, path: &Path, lines: &Lines) -> u32 {
        if self.is_free_on(path) { lines.strokes.passes } else { 1 }
    }

    /// Replaces `points` with those of one pass over a path.
    pub fn draw(self, path: &Path, lines: &Lines, pass: u32, points: &mut Vec<Point>) {
        points.clone_from(&path.points);
        if self.is_free_on(path) {
            by_hand(path, lines, pass, points);
        }
        if path.is_hidden {
            for it in points {
                (it.width, it.opacity) = (it.width * 0.6, it.opacity * hidden_opacity(lines));
            }
        }
    }
}

/// What a hidden line's opacity is multiplied by.
pub fn hidden_opacity(lines: &Lines) -> f32 {
    if lines.hidden == Hidden::Dashed { 0.8 } else { 0.3 }
}

fn by_hand(path: &Path, lines: &Lines, pass: u32, points: &mut [Point]) {
    let (style, total) = (&lines.strokes, length(&path.points));
    let (scale, swell) = (lines.scale, SWELL * lines.scale);
    // A short stroke that tapered fully would be all ends.
    let taper = 0.85 * style.taper * (total / (2.0 * swell)).clamp(0.4, 1.0);
    let mut drawn = 0.0;
    for (at, point) in points.iter_mut().enumerate() {
        drawn += point.at.distance(path.points[at.saturating_sub(1)].at);
        if style.jitter > 0.0 {
            // A thin line is on something small, which full jitter would distort.
            let looseness = style.jitter
                * (point.width / (1.5 * scale)).min(1.0)
                * if pass == 0 { 0.5 } else { 1.0 };
            let wobble = wobble(point.anchor, point.pixel * scale, pass);
            point.at += wobble.truncate().truncate() * looseness;
            point.width *= 1.0 + 0.25 * wobble.z;
        }
        let swollen = if path.is_closed {
            1.0
        } else {
            (drawn.min(total - drawn) / swell.min(total / 2.0)).clamp(0.0, 1.0)
        };
        point.width *=
            (1.0 - taper * (1.0 - swollen).powi(2)) * if pass == 0 { 1.0 } else { style.thin };
    }
    if !path.is_closed {
        // Past the end of a curve, a straight overshoot looks like a stray line.
        let straightness = points[0].at.distance(points[points.len() - 1].at) / total.max(1.0);
        let overshoot =
            style.overshoot.min(total / 5.0) * (straightness * 20.0 - 19.0).clamp(0.2, 1.0);
        for (end, next) in [(0, 1), (points.len() - 1, points.len() - 2)] {
            let outward = (points[end].at - points[next].at).normalize_or_zero();
            points[end].at += outward * overshoot;
        }
    }
}
