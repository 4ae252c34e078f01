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
    /// Each one's links, and whether it is closed.
    chains: Vec<(Range<usize>, bool)>,
}

/// A line cut to the view, and its probe, which has the surface on its left.
pub struct ProbedLine {
    pub line: Line,
    pub probe: Probe,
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
