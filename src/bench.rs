//! The steps that `benches/lines.rs` times. They stay out of line for a profiler to find.

use crate::lines::extract::{Line, edges};
use crate::lines::stroke::chains::chains;
use crate::samples::{empty_scene, read, sphere};
use crate::scene::{Frame, MeshCache};
use crate::style::Style;

/// A sphere so rough that a fixed share of its edges are lines, whatever their number.
pub struct Rock {
    frame: Frame,
    style: Style,
    lines: Vec<Line>,
}

impl Rock {
    pub fn new(triangles: usize) -> Self {
        let mut stream = empty_scene();
        sphere(&mut stream, (triangles / 4).isqrt(), 1.0);
        Self { frame: read(&stream), style: Style::default(), lines: Vec::new() }
    }

    /// Counts the lines. The mesh is welded afresh, because the larger would not fit in the cache.
    #[inline(never)]
    pub fn extract(&mut self) -> usize {
        self.lines = edges(&self.frame.views[0], 0, &self.style, &mut MeshCache::default()).lines;
        self.lines.len()
    }

    /// Counts the chains.
    #[inline(never)]
    pub fn chain(&self) -> usize {
        chains(&self.lines).len()
    }
}
