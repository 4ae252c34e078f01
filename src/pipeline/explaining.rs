//! Explains one frame.

use std::sync::Arc;

use super::Pipeline;
use crate::explain::{Explanation, Tally};
use crate::style::Style;

impl Pipeline {
    /// Call this between frames, and [`Self::take_explanation`] at the end of the next frame. That
    /// frame is drawn as the program sends it. `size` is the window's.
    pub fn start_explaining(&mut self, size: [u32; 2]) {
        // Roles are worked out only for a style that paints.
        if !self.scene.style().paints() {
            self.style_set_aside = Some(self.scene.style().clone());
            self.restyle(Arc::new(Style::default()));
        }
        self.scene.set_explaining(true);
        self.group().replayer.tally = Some(Tally::new(size));
    }

    pub fn take_explanation(&mut self) -> Option<Explanation> {
        if !self.scene.is_explaining() {
            return None;
        }
        self.count_pixels();
        self.scene.set_explaining(false);
        if let Some(style) = self.style_set_aside.take() {
            self.restyle(style);
        }
        self.group().replayer.tally.take().map(Tally::finish)
    }

    /// Credits the latest draws with their pixels. Call this before the render target changes.
    pub(super) fn count_pixels(&mut self) {
        if self.scene.is_explaining() {
            self.sync();
            let (gl, can_read) = (self.gl, self.can_use_driver());
            self.group().replayer.tally.iter_mut().filter(|_| can_read).for_each(|it| it.count(gl));
        }
    }
}
