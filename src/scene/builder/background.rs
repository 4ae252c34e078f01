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

/// What is left of an area beside the viewports that must be kept. That is nothing unless they are
/// small insets, such as a mirror.
fn beside(area: Rect, kept: &[Rect]) -> Vec<Rect> {
    let hole = kept.iter().filter_map(|it| it.intersect(area)).reduce(Rect::union);
    if hole.is_some_and(|hole| 4 * hole.area() > area.area()) {
        Vec::new()
    } else {
        area.without(hole)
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

    /// The parts of a viewport's backdrop, which overwrite no draw that has been replayed. There are
    /// none if nothing was drawn in the viewport.
    pub fn backdrop(&self, viewport: Rect) -> Vec<Backdrop> {
        let area = viewport.intersect(self.scissor.unwrap_or(viewport));
        let area = area.filter(|_| self.drawn.contains(&viewport));
        let parts = area.into_iter().flat_map(|area| beside(area, &self.drawn[..self.replayed]));
        parts.map(|area| Backdrop { area, alpha: self.alpha }).collect()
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

    /// Marks a viewport as occupied. Returns the step before which its paper goes, and the parts of
    /// it that were blank. `first_surface` is the step of the view's first surface.
    pub fn claim(&mut self, viewport: Rect, first_surface: usize) -> (usize, Vec<Rect>) {
        let parts = beside(viewport, &self.occupied);
        self.occupy(viewport);
        let pending = self.first_pending.take_if(|_| !parts.is_empty());
        (pending.map_or(first_surface, |step| step.min(first_surface)), parts)
    }
}
