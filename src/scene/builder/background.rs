//! Finds where the style's backdrop and paper can go: behind a view, and over nothing that matters.

use glam::{Vec4, Vec4Swizzles};

use crate::math::{Rect, is_near_black};
use crate::scene::timeline::Backdrop;

/// A `glClear` of the colour buffer.
pub struct ColorClear {
    pub color: Vec4,
    pub scissor: Option<Rect>,
    /// Red, green and blue are all written.
    pub is_unmasked: bool,
}

/// Beyond this many viewports between two clears, no more are told apart.
const MOST_VIEWPORTS: usize = 256;

fn remember(viewports: &mut Vec<Rect>, viewport: Rect) {
    if viewports.len() < MOST_VIEWPORTS && !viewports.contains(&viewport) {
        viewports.push(viewport);
    }
}

/// A clear to near-black. Black ink would be invisible on it, so it may get the style's backdrop.
#[derive(Clone)]
pub struct DarkClear {
    /// The step after it; the first step, once it has been replayed.
    pub step: usize,
    scissor: Option<Rect>,
    alpha: f32,
    /// Viewports that have been drawn in since, and how many of those the driver has.
    drawn: Vec<Rect>,
    replayed: usize,
}

impl DarkClear {
    pub fn new(clear: &ColorClear, step: usize) -> Option<Self> {
        let &ColorClear { color, scissor, is_unmasked } = clear;
        (is_near_black(color.xyz()) && is_unmasked).then(|| Self {
            step,
            scissor,
            alpha: color.w,
            drawn: Vec::new(),
            replayed: 0,
        })
    }

    pub fn note_draw(&mut self, viewport: Rect) {
        remember(&mut self.drawn, viewport);
    }

    pub fn note_replay(&mut self) {
        (self.step, self.replayed) = (0, self.drawn.len());
    }

    /// `None` if it is too late: the backdrop would wipe out something that is already drawn.
    pub fn backdrop(&self, viewport: Rect) -> Option<Backdrop> {
        let area = viewport.intersect(self.scissor.unwrap_or(viewport))?;
        let is_blank =
            self.drawn[..self.replayed].iter().all(|drawn| drawn.intersect(area).is_none());
        (is_blank && self.drawn.contains(&viewport)).then_some(Backdrop { area, alpha: self.alpha })
    }
}

/// Tells whether paper under a view would cover something worth keeping.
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
        remember(&mut self.taken, viewport);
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
