//! The steps that `benches/lines.rs` times. They stay out of line for a profiler to find.

use crate::lines::extract::{Line, LineSet};
use crate::lines::stroke::chains::chains;
use crate::samples::{empty_scene, read, sphere};
use crate::scene::{Frame, Object};
use crate::style::Style;

/// A sphere so rough that a fixed fraction of its edges are lines, whatever their number.
pub struct RoughSphere {
    frame: Frame,
    style: Style,
    lines: Vec<Line>,
}

impl RoughSphere {
    pub fn new(triangles: usize) -> Self {
        let mut stream = empty_scene();
        sphere(&mut stream, (triangles / 4).isqrt(), 1.0);
        Self { frame: read(&stream), style: Style::default(), lines: Vec::new() }
    }

    /// Extracts the lines and returns their number. The mesh is welded afresh at every size,
    /// because the largest would not fit in the cache.
    #[inline(never)]
    pub fn extract(&mut self) -> usize {
        self.frame.views[0].objects.iter_mut().for_each(Object::forget_mesh);
        self.lines = LineSet::all(&self.frame.views[0], 0, &self.style).lines;
        self.lines.len()
    }

    /// Links the extracted lines into chains, and returns the number of chains.
    #[inline(never)]
    pub fn chain(&self) -> usize {
        chains(&self.lines).len()
    }
}
