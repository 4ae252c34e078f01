//! Joins pieces that meet into strokes, so that the pen is seldom lifted.

use glam::Vec2;

use super::Stroke;
use super::grid::SegmentGrid;
use crate::math::{nearest_on_segment, simplify};

/// The widest gap between joined ends in each round, in pixels. The first round joins ends that
/// meet, and the second bridges the gaps that testing visibility pixel by pixel leaves.
const GAPS: [f32; 2] = [0.05, 1.5];
/// A stroke has one width, so pieces that differ by a larger factor stay apart: in bare outlines, and in
/// lines whose widths are as the style has drawn them.
const WIDTH_RATIOS: [f32; 2] = [1.7, 1.15];
/// How many pixels simplifying may move a stroke by.
const TOLERANCE: f32 = 0.12;
/// A point within this many pixels of the line between its neighbours is not a corner.
const STRAIGHT: f32 = 0.03;
/// How many pixels a stroke's free end may move, to lie on the line that hides the rest of the
/// stroke.
const SNAP: f32 = 2.0;

impl Stroke {
    pub fn length(&self) -> f32 {
        self.points.windows(2).map(|pair| pair[0].distance(pair[1])).sum()
    }

    pub fn is_closed(&self) -> bool {
        self.points.len() > 3 && self.points.first() == self.points.last()
    }

    /// The indices of the first or last point, and of its neighbour.
    fn tip(&self, is_last: bool) -> [usize; 2] {
        if is_last { [self.points.len() - 1, self.points.len() - 2] } else { [0, 1] }
    }

    /// Makes a loop start and end at another of its points.
    pub fn start_at(&mut self, point: usize) {
        self.points.pop();
        self.points.rotate_left(point);
        self.points.push(self.points[0]);
    }

    pub fn simplify(&mut self) {
        if self.is_closed() {
            // A loop must start at a corner, and the point farthest from a given point is always a
            // corner.
            let distance = |&at: &usize| self.points[at].distance(self.points[0]).to_bits();
            self.start_at((0..self.points.len() - 1).max_by_key(distance).unwrap_or(0));
        }
        self.points = simplify(&self.points, |&point| point, TOLERANCE);
    }

    /// Removes points that are not corners. Simplifying can leave a few, and moving an end can make
    /// one.
    pub fn drop_straight_points(&mut self) {
        let is_straight =
            |run: &[Vec2]| run[1].distance(nearest_on_segment(run[1], [run[0], run[2]])) < STRAIGHT;
        loop {
            if let Some(at) = self.points.windows(3).position(is_straight) {
                self.points.remove(at + 1);
            } else if let [first, second, .., last, _] = self.points[..]
                && self.is_closed()
                && is_straight(&[last, first, second])
            {
                self.start_at(1);
            } else {
                return;
            }
        }
    }
}

/// In lines that are not bare, a gap is a part of the drawing, as between dashes.
pub fn joined(pieces: Vec<Stroke>, is_bare: bool) -> Vec<Stroke> {
    let (gaps, ratio) =
        if is_bare { (&GAPS[..], WIDTH_RATIOS[0]) } else { (&GAPS[..1], WIDTH_RATIOS[1]) };
    gaps.iter().fold(pieces, |pieces, &gap| join_across(pieces, gap, ratio))
}

/// Joins pieces whose ends are at most `gap` pixels apart. A *tip* is an end of a piece: twice the
/// piece's index, plus one for its last point.
fn join_across(pieces: Vec<Stroke>, gap: f32, ratio: f32) -> Vec<Stroke> {
    let partners = partners(&pieces, gap, ratio);
    let mut pieces: Vec<_> = pieces.into_iter().map(Some).collect();
    let tips = 0..partners.len();
    // Open strokes are walked first, from their free ends. The pieces that remain form loops.
    let starts = tips.clone().filter(|&tip| partners[tip].is_none()).chain(tips);
    let walk = |start: usize| {
        let (mut points, mut next) = (Vec::<Vec2>::new(), Some(start));
        let (mut length, mut area) = (0.0, 0.0);
        while let Some((tip, mut piece)) = next.and_then(|tip| Some((tip, pieces[tip / 2].take()?)))
        {
            if tip % 2 == 1 {
                piece.points.reverse();
            }
            (length, area) = (length + piece.length(), area + piece.length() * piece.width);
            extend(&mut points, &piece.points);
            next = partners[tip ^ 1];
        }
        let first = *points.first()?;
        if next.is_some() {
            points.pop_if(|last| last.distance(first) <= GAPS[0]);
            points.push(first);
        }
        Some(Stroke { points, width: area / length })
    };
    starts.filter_map(walk).filter(|stroke| stroke.points.len() > 1).collect()
}

fn extend(points: &mut Vec<Vec2>, more: &[Vec2]) {
    let meets = points.last().is_some_and(|last| last.distance(more[0]) <= GAPS[0]);
    points.extend(&more[usize::from(meets)..]);
}

/// For each tip, the tip that continues it: as near and as straight on as can be.
fn partners(pieces: &[Stroke], gap: f32, ratio: f32) -> Vec<Option<usize>> {
    let tip = |tip: usize| {
        let piece = &pieces[tip / 2];
        let [end, inner] = piece.tip(tip % 2 == 1).map(|at| piece.points[at]);
        (end, (end - inner).normalize_or_zero(), piece.width)
    };
    let (mut grid, mut pairs) = (SegmentGrid::default(), Vec::new());
    for a in (0..2 * pieces.len()).filter(|&a| !pieces[a / 2].is_closed()) {
        let (position, outward, width) = tip(a);
        for b in grid.near([position; 2]) {
            let (other, other_outward, other_width) = tip(b);
            let (distance, turn) = (position.distance(other), outward.dot(other_outward));
            let is_alike = width.max(other_width) < ratio * width.min(other_width);
            let is_speck = a / 2 == b / 2 && pieces[a / 2].length() < 4.0 * gap;
            if distance <= gap && is_alike && !is_speck {
                pairs.push((distance + turn, a, b));
            }
        }
        grid.add([position; 2], a);
    }
    pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut partners = vec![None; 2 * pieces.len()];
    for (_, a, b) in pairs {
        if partners[a].is_none() && partners[b].is_none() {
            (partners[a], partners[b]) = (Some(b), Some(a));
        }
    }
    partners
}

/// Lengthens or shortens each stroke to the line that it nearly ends on.
pub fn snap_ends(strokes: &mut [&mut Stroke]) {
    let sides = strokes.iter().flat_map(|stroke| stroke.points.windows(2));
    let segments: Vec<_> = sides.map(|pair| [pair[0], pair[1]]).collect();
    let mut grid = SegmentGrid::default();
    segments.iter().enumerate().for_each(|(at, &ends)| grid.add(ends, at));
    for stroke in strokes.iter_mut().filter(|stroke| !stroke.is_closed()) {
        for [end, inner] in [false, true].map(|is_last| stroke.tip(is_last)) {
            let (position, from) = (stroke.points[end], stroke.points[inner]);
            let (outward, length) = (position - from).normalize_and_length();
            let step_to = |ends @ [a, b]: [Vec2; 2]| {
                let step = (a - position).perp_dot(b - a) / outward.perp_dot(b - a);
                let meeting = position + outward * step;
                let is_on_it = meeting.distance(nearest_on_segment(meeting, ends)) < 0.01;
                let is_across = outward.perp_dot((b - a).normalize_or_zero()).abs() > 0.1;
                (is_on_it && is_across && step.abs() < SNAP && step > -length / 2.0).then_some(step)
            };
            let steps = grid.near([position; 2]).into_iter().filter_map(|at| step_to(segments[at]));
            if let Some(step) = steps.min_by(|a, b| a.abs().total_cmp(&b.abs())) {
                stroke.points[end] += outward * step;
            }
        }
    }
}
