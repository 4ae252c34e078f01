//! Dimension lines, with arrows and figures, beside a few long edges.

use glam::{Vec2, Vec3};

use super::paths::Path;
use super::point::Point;
use super::projector::Projector;
use crate::lines::extract::{Line, LineKind};
use crate::lines::visibility::visibility;

/// The most edges that are compared with each other for a dimension line.
const MOST_CANDIDATES: usize = 48;

/// The least distance between the middles of two dimensioned edges, in pixels. Up to twice this
/// distance, they still lower each other's scores.
const MIN_SPACING: f32 = 45.0;
/// An edge must be longer than this many pixels to get a dimension line.
const SHORTEST: f32 = 55.0;
/// How much an edge's score grows from the middle of the picture to its right side, and to its top.
const FAVOURED: Vec2 = Vec2::new(0.4, -0.1);
/// Of two edges that would get the same figures, the better has faded in once it leads by this share.
const TWIN_LEAD: f32 = 0.02;
/// The distance from an edge to its dimension line, in pixels.
const OFFSET: f32 = 20.0;
/// Figures fade in as they get from this many pixels clear of a line to this many.
const CLEARANCE: (f32, f32) = (2.0, 8.0);
/// An arrowhead's length and half its width, in pixels.
const ARROW: Vec2 = Vec2::new(9.0, 2.5);
/// The size of one step of the grid of [`FIGURES`], in pixels.
const GRID: Vec2 = Vec2::new(2.6, 2.4);

/// Each figure's pen path on a grid 3 wide and 5 high. A point's two digits are its x and y.
#[allow(clippy::zero_prefixed_literal)]
const FIGURES: [&[u8]; 10] = [
    &[00, 20, 24, 04, 00],
    &[03, 14, 10],
    &[04, 24, 22, 02, 00, 20],
    &[04, 24, 22, 12, 22, 20, 00],
    &[04, 02, 22, 24, 20],
    &[24, 04, 02, 22, 20, 00],
    &[24, 04, 00, 20, 22, 02],
    &[04, 24, 10],
    &[02, 04, 24, 20, 00, 02, 22],
    &[22, 02, 04, 24, 20, 00],
];

/// The dimension lines of at most `count` edges, chosen by how long and how visible they are. An
/// edge's dimension fades as the next edge overtakes it, so none comes or goes in a single frame.
/// A dimension also fades as its figures come near one of the `drawn` paths, or another dimension.
pub fn dimensions<'a>(
    lines: impl Iterator<Item = &'a Line>,
    drawn: &[Path],
    count: usize,
    projector: &Projector,
    shows: &impl Fn(Vec2, f32) -> bool,
) -> Vec<Path> {
    let scored = lines.filter(|line| line.kind != LineKind::Mesh).filter_map(|line| {
        let line =
            projector.in_view(line).filter(|cut| cut.ends == line.ends)?.with_surface_on_left();
        let (probe, scale) = (projector.probe(&line), projector.lines(&line).scale);
        let excess = Some(probe.length / scale - SHORTEST).filter(|&it| it > 0.0)?;
        let steps = visibility(&probe, shows);
        let seen = (steps.len() as f32).recip() * steps.filter(|&shows| shows).count() as f32;
        let margin = probe
            .ends
            .iter()
            .map(|end| (projector.half_size() - end.abs()).min_element() / scale)
            .fold(OFFSET, f32::min);
        let middle = probe.ends[0].midpoint(probe.ends[1]);
        // Without a side to favour, the matching edges of a symmetrical object would both fade.
        let favour = 1.0 + FAVOURED.dot(middle / projector.half_size());
        let score = excess * favour * seen.powi(4) * (margin / OFFSET).max(0.0);
        Some(Candidate {
            line,
            layout: Layout::new(&line, projector),
            middle: middle / scale,
            score,
        })
    });
    let mut candidates = best(scored.collect(), MOST_CANDIDATES);
    for Candidate { line, layout, score, .. } in &mut candidates {
        let scale = projector.lines(line).scale;
        let segments = drawn.iter().flat_map(|path| path.points.windows(2));
        let room = segments.map(|it| layout.room_beside([it[0].at / scale, it[1].at / scale]));
        *score *= room.fold(1.0, f32::min);
    }
    let edge = |it: &Candidate| (it.line.ends[1] - it.line.ends[0], it.score);
    let edges = Vec::from_iter(candidates.iter().map(edge));
    for (at, candidate) in candidates.iter_mut().enumerate() {
        let others = edges[..at].iter().chain(&edges[at + 1..]);
        candidate.score -= others.map(|&other| repetition(edges[at], other)).fold(0.0, f32::max);
    }
    let leads = (0..candidates.len())
        .map(|at| Candidate { score: lead(at, &candidates), ..candidates[at] });
    let leaders = best(leads.filter(|it| it.score > 0.0).collect(), count + 1);
    let runner_up = leaders.get(count).map_or(0.0, |it| it.score);
    let ruled = leaders.iter().take(count);
    ruled.flat_map(|it| dimension(it, ((it.score - runner_up) / 3.0).min(1.0), projector)).collect()
}

#[derive(Clone, Copy)]
struct Candidate {
    line: Line,
    layout: Layout,
    /// In pixels at a scale of one, as all the sizes here are.
    middle: Vec2,
    score: f32,
}

/// Where the parts of a dimension go.
#[derive(Clone, Copy)]
struct Layout {
    ends: [Vec2; 2],
    /// The direction from the edge to its dimension line.
    out: Vec2,
    /// The middle of the figures, and half their size.
    figures: [Vec2; 2],
}

impl Layout {
    fn new(line: &Line, projector: &Projector) -> Self {
        let scale = projector.lines(line).scale;
        let ends @ [start, end] = [0, 1].map(|end| projector.point(line, end).at / scale);
        let along = (end - start).normalize();
        // An outline's dimension goes off the object. A crease has surface on both sides, so its
        // dimension goes above it.
        let is_left = line.sides[1].is_some() && along.x > 0.0;
        let out = along.perp() * if is_left { 1.0 } else { -1.0 };
        let length = figures(line.ends[0].distance(line.ends[1])).len();
        let half = Vec2::new(1.75 * length as f32 - 0.75, 2.0) * GRID;
        let middle = start.midpoint(end) + out * (OFFSET + 4.0 + half.dot(out.abs()));
        Self { ends, out, figures: [middle, half] }
    }

    /// The dimension line, and the extension lines at its ends.
    fn rules(&self) -> [[Vec2; 2]; 3] {
        let extension = |corner: Vec2| [4.0, OFFSET + 5.0].map(|it| corner + self.out * it);
        [
            self.ends.map(|it| it + self.out * OFFSET),
            extension(self.ends[0]),
            extension(self.ends[1]),
        ]
    }

    /// 0 if a segment touches the figures, and up to 1 as it gets clear of them.
    fn room_beside(&self, [start, end]: [Vec2; 2]) -> f32 {
        let [middle, half] = self.figures;
        let across = (end - start).perp().normalize_or_zero();
        let gaps = (start.midpoint(end) - middle).abs() - (end - start).abs() / 2.0 - half;
        let gap = gaps.max_element().max(across.dot(start - middle).abs() - half.dot(across.abs()));
        ((gap - CLEARANCE.0) / (CLEARANCE.1 - CLEARANCE.0)).clamp(0.0, 1.0)
    }
}

fn best(mut candidates: Vec<Candidate>, count: usize) -> Vec<Candidate> {
    candidates.sort_by(|a, b| b.score.total_cmp(&a.score));
    candidates.truncate(count);
    candidates
}

/// How far a candidate's score exceeds that of any other whose figures would run into its own.
fn lead(at: usize, candidates: &[Candidate]) -> f32 {
    let others = candidates[..at].iter().chain(&candidates[at + 1..]);
    let penalties = others.map(|other| {
        let (own, theirs) = (&candidates[at].layout, &other.layout);
        let rooms =
            [(own, theirs), (theirs, own)].map(|(a, b)| b.rules().map(|it| a.room_beside(it)));
        let crowding = 2.0 - other.middle.distance(candidates[at].middle) / MIN_SPACING;
        other.score
            * crowding.max(1.0 - rooms.into_iter().flatten().fold(1.0, f32::min)).clamp(0.0, 1.0)
    });
    candidates[at].score - penalties.fold(0.0, f32::max)
}

/// The score that an edge loses to a parallel one of the same length, so that a box gets one
/// dimension for each of its sizes. Each edge is given as its span and its score.
fn repetition((a, own): (Vec3, f32), (b, other): (Vec3, f32)) -> f32 {
    let is_twin = a.distance(b).min(a.distance(-b)) < 1e-3 * a.length();
    let loss = own - (own - other) / TWIN_LEAD;
    if is_twin { loss.clamp(0.0, own.max(0.0)) } else { 0.0 }
}

fn dimension(candidate: &Candidate, opacity: f32, projector: &Projector) -> Vec<Path> {
    let Candidate { line, layout, .. } = candidate;
    let &Layout { ends: [start, end], out, figures: [middle, half] } = layout;
    let (scale, along) = (projector.lines(line).scale, (end - start).normalize());
    let mut polylines: Vec<_> = layout.rules().map(Vec::from).into();
    for (corner, inward) in [(start, along), (end, -along)] {
        let tip = corner + out * OFFSET;
        polylines.push(vec![tip + inward * ARROW.x + out * ARROW.y, tip]);
        polylines.push(vec![tip + inward * ARROW.x - out * ARROW.y, tip]);
    }
    let (text, origin) = (figures(line.ends[0].distance(line.ends[1])), middle - half);
    for (column, figure) in (0u8..).zip(text.bytes()) {
        let to_window = |point: Vec2| origin + (point + Vec2::X * 3.5 * f32::from(column)) * GRID;
        match FIGURES.get(usize::from(figure.wrapping_sub(b'0'))) {
            Some(pen) => polylines.extend(pen.windows(2).map(|pair| {
                pair.iter()
                    .map(|xy| to_window(Vec2::new(f32::from(xy / 10), f32::from(xy % 10))))
                    .collect()
            })),
            None => polylines.push(vec![to_window(Vec2::X), to_window(Vec2::new(1.0, 0.3))]),
        }
    }
    let point =
        |at: Vec2| Point { at: at * scale, width: 1.1 * scale, opacity, ..Point::default() };
    let path = |positions: Vec<Vec2>| Path {
        points: positions.into_iter().map(point).collect(),
        kind: LineKind::Ridge,
        is_hidden: false,
        is_closed: false,
    };
    polylines.into_iter().map(path).collect()
}

/// A length to three significant figures. The nudge keeps a length such as 1.125 from rounding
/// either way.
fn figures(length: f32) -> String {
    let length = length * 1.0002;
    format!("{length:.0$}", (2.0 - length.log10().floor()).clamp(0.0, 5.0) as usize)
}

#[cfg(test)]
mod tests {
    use glam::{Vec3, vec2};

    #[test]
    fn figures_have_no_room_on_a_line_and_all_of_it_well_clear() {
        let (ends, out) = Default::default();
        let layout = super::Layout { ends, out, figures: [vec2(0.0, 0.0), vec2(10.0, 5.0)] };
        let slanting = |x: f32| layout.room_beside([vec2(x - 50.0, 50.0), vec2(x + 50.0, -50.0)]);
        assert_eq!([0.0, 14.0, 30.0].map(slanting), [0.0, 0.0, 1.0]);
        assert_eq!(layout.room_beside([vec2(20.0, 0.0), vec2(90.0, 0.0)]), 1.0);
    }

    #[test]
    fn only_the_better_of_two_parallel_and_equal_edges_keeps_its_score() {
        let others = [(-Vec3::X, 110.0), (Vec3::X, 90.0), (Vec3::Y, 110.0), (Vec3::X * 2.0, 110.0)];
        let losses = others.map(|other| super::repetition((Vec3::X, 100.0), other));
        assert_eq!(losses, [100.0, 0.0, 0.0, 0.0]);
    }

    #[test]
    fn lengths_get_three_figures() {
        assert_eq!(
            [0.5, 1.999_999, 64.0, 1024.0].map(super::figures),
            ["0.500", "2.00", "64.0", "1024"]
        );
    }
}
