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

/// The most viewports that are remembered between two clears.
const MAX_VIEWPORTS: usize = 256;

fn remember(viewports: &mut Vec<Rect>, viewport: Rect) {
    if viewports.len() < MAX_VIEWPORTS && !viewports.contains(&viewport) {
        viewports.push(viewport);
    }
}

/// A clear to near-black. Black ink would be invisible on that colour, so the style's backdrop may
/// replace it.
#[derive(Clone)]
pub struct DarkClear {
    /// The index of the step after the clear, or zero once the clear has been replayed.
    pub step: usize,
    scissor: Option<Rect>,
    alpha: f32,
    /// The viewports that have been drawn in since the clear.
    drawn: Vec<Rect>,
    /// How many of the `drawn` viewports have had a draw replayed.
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

    /// The backdrop for a viewport. `None` if nothing was drawn in the viewport, or if the backdrop
    /// would overwrite a draw that has been replayed.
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
    occupied: Vec<Rect>,
    /// The step of the first pending draw that is no surface. Paper goes before that draw.
    first_pending: Option<usize>,
}

impl BlankAreas {
    pub fn clear(&mut self) {
        self.occupied.clear();
        self.first_pending = None;
    }

    pub fn occupy(&mut self, viewport: Rect) {
        remember(&mut self.occupied, viewport);
    }

    pub fn note_pending(&mut self, step: usize) {
        self.first_pending.get_or_insert(step);
    }

    pub fn has_pending(&self) -> bool {
        self.first_pending.is_some()
    }

    /// Call this when the draws so far have been replayed or copied, so that paper cannot go before them.
    pub fn forget_pending(&mut self) {
        self.first_pending = None;
    }

    /// Marks a viewport as occupied, and returns the step before which its paper goes. `None` if
    /// the viewport was not blank. `first_surface` is the step of the view's first surface.
    pub fn claim(&mut self, viewport: Rect, first_surface: usize) -> Option<usize> {
        let is_blank = self.occupied.iter().all(|occupied| occupied.intersect(viewport).is_none());
        self.occupy(viewport);
        is_blank.then(|| {
            self.first_pending.take().map_or(first_surface, |step| step.min(first_surface))
        })
    }
}
