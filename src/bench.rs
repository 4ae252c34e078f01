//! The steps that `benches/lines.rs` times. They stay out of line for a profiler to find.

use crate::lines::extract::{Line, LineSet};
use crate::lines::stroke::chains::chains;
use crate::samples::{empty_scene, read, sphere};
use crate::scene::{Frame, Object};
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
        self.frame.views[0].objects.iter_mut().for_each(Object::forget_mesh);
        self.lines = LineSet::all(&self.frame.views[0], 0, &self.style).lines;
        self.lines.len()
    }

    /// Counts the chains.
    #[inline(never)]
    pub fn chain(&self) -> usize {
        chains(&self.lines).len()
    }
}
