//! Where paper can go under a view: over its background, but over nothing that matters.

use crate::math::Rect;

#[derive(Default)]
pub struct BlankAreas {
    /// Viewports that hold something worth keeping since the last clear or swap.
    taken: Vec<Rect>,
    /// The step and viewport of the first such draw that has not been replayed.
    first_kept: Option<(usize, Rect)>,
}

impl BlankAreas {
    pub fn clear(&mut self) {
        self.taken.clear();
        self.first_kept = None;
    }

    pub fn take(&mut self, viewport: Rect) {
        const ENOUGH: usize = 256;
        if self.taken.len() < ENOUGH && !self.taken.contains(&viewport) {
            self.taken.push(viewport);
        }
    }

    pub fn note_kept(&mut self, viewport: Rect, step: impl FnOnce() -> usize) {
        self.first_kept.get_or_insert_with(|| (step(), viewport));
    }

    pub fn note_replay(&mut self) {
        self.first_kept.take().inspect(|&(_, viewport)| self.take(viewport));
    }

    /// The step for paper under a view whose first surface is at `first_surface`.
    pub fn claim(&mut self, viewport: Rect, first_surface: usize) -> Option<usize> {
        let is_blank = self.taken.iter().all(|taken| taken.intersect(viewport).is_none());
        self.take(viewport);
        is_blank.then(|| {
            self.first_kept.take().map_or(first_surface, |(step, _)| step.min(first_surface))
        })
    }
}
