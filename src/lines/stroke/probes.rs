//! The chains that strokes will follow, ready to be tested against the depth buffer.

use std::ops::Range;

use glam::{FloatExt, Vec2};

use super::chains::chains;
use super::projector::Projector;
use super::quads::Segment;
use crate::lines::extract::{Line, LineSet};
use crate::style::look::LineTechnique;

/// Pixels between tests of visibility.
const STEP: f32 = 1.0;

#[derive(Default)]
pub struct Probes {
    links: Vec<ProbedLine>,
    /// Each one's links, and whether it is closed.
    chains: Vec<(Range<usize>, bool)>,
}

/// A line cut to the view, and its probe, which has the surface on its left.
pub struct ProbedLine {
    pub line: Line,
    pub probe: Segment,
}

/// What is in view of a chain: at least one link.
pub struct Probed<'a> {
    pub links: &'a [ProbedLine],
    pub is_closed: bool,
}

impl Probes {
    /// In place of those that it holds.
    pub fn lay(&mut self, edges: &LineSet, projector: &Projector) {
        self.links.clear();
        self.chains.clear();
        let lines: Vec<_> = projector.drawn_by(LineTechnique::Strokes, edges).copied().collect();
        for chain in chains(&lines) {
            let first = self.links.len();
            let link = |line: Line| ProbedLine {
                probe: projector.probe(&line.with_surface_on_left()),
                line,
            };
            self.links.extend(chain.lines.iter().filter_map(|it| projector.in_view(it)).map(link));
            if first < self.links.len() {
                self.chains.push((first..self.links.len(), chain.is_closed));
            }
        }
    }

    pub fn chains(&self) -> impl Iterator<Item = Probed<'_>> {
        let chains = self.chains.iter().cloned();
        chains.map(|(links, is_closed)| Probed { links: &self.links[links], is_closed })
    }
}

/// Whether each step along a segment can be seen. `shows` tests a place and a normalised depth.
pub fn visibility<'a>(
    probe: &'a Segment,
    shows: &'a impl Fn(Vec2, f32) -> bool,
) -> impl ExactSizeIterator<Item = bool> + 'a {
    let steps = (probe.length / STEP) as usize + 1;
    let ([start, end], stride) = (&probe.ends, (steps as f32).recip());
    // On the edge itself either face may own the pixel, so look just to each side.
    let aside = probe.along.perp() * 0.8;
    (0..steps).map(move |step| {
        let share = (step as f32 + 0.5) * stride;
        let at = start.at.lerp(end.at, share);
        let depth = |side: usize| start.depths[side].lerp(end.depths[side], share);
        shows(at + aside, depth(0)) || shows(at - aside, depth(1))
    })
}
