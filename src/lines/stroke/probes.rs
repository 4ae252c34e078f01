//! The chains that strokes will follow, ready to be tested against the depth buffer.

use std::ops::Range;

use super::chains::chains;
use super::projector::Projector;
use crate::lines::extract::{Line, LineSet};
use crate::lines::visibility::Probe;
use crate::style::look::LineTechnique;

#[derive(Default)]
pub struct Probes {
    links: Vec<ProbedLine>,
    /// Each chain's range in `links`, whether the chain is closed, and whether its ends are free.
    chains: Vec<(Range<usize>, bool, [bool; 2])>,
}

/// A line cut to the view, and its probe, which has the surface on its left.
pub struct ProbedLine {
    pub line: Line,
    pub probe: Probe,
}

/// The part of a chain that is in view. It has at least one link.
pub struct ProbedChain<'a> {
    pub links: &'a [ProbedLine],
    pub is_closed: bool,
    pub are_ends_free: [bool; 2],
}

impl Probes {
    /// Replaces the chains with those of the lines in `line_set` that are drawn as strokes.
    pub fn rebuild(&mut self, line_set: &LineSet, projector: &Projector) {
        self.links.clear();
        self.chains.clear();
        let lines: Vec<_> = projector.drawn_by(LineTechnique::Strokes, line_set).copied().collect();
        for chain in chains(&lines) {
            let first = self.links.len();
            let link = |line: Line| ProbedLine {
                probe: projector.probe(&line.with_surface_on_left()),
                line,
            };
            self.links.extend(chain.lines.iter().filter_map(|it| projector.in_view(it)).map(link));
            if first < self.links.len() {
                self.chains.push((first..self.links.len(), chain.is_closed, chain.are_ends_free));
            }
        }
    }

    pub fn chains(&self) -> impl Iterator<Item = ProbedChain<'_>> {
        let chains = self.chains.iter().cloned();
        chains.map(|(links, is_closed, are_ends_free)| ProbedChain {
            links: &self.links[links],
            is_closed,
            are_ends_free,
        })
    }
}
