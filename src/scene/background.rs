//! Black ink is invisible on black, so a dark clear gives way to the style's backdrop.

use glam::{Vec3, Vec4Swizzles};

use crate::gl;
use crate::math::{Rect, luminance};
use crate::state::State;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Backdrop {
    pub area: Rect,
    pub alpha: f32,
}

/// A clear to near-black that may yet get a backdrop.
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

pub fn is_near_black(color: Vec3) -> bool {
    luminance(color) < 0.115 && color.max_element() < 0.25
}

impl DarkClear {
    pub fn new(state: &State, step: usize) -> Option<Self> {
        let settings = &state.settings;
        let color = settings.color.clear_color;
        let scissor = settings.enables.has(gl::SCISSOR_TEST).then_some(settings.scissor);
        (is_near_black(color.xyz()) && settings.color.mask[..3] == [true; 3]).then(|| Self {
            step,
            scissor,
            alpha: color.w,
            drawn: Vec::new(),
            replayed: 0,
        })
    }

    pub fn note_draw(&mut self, viewport: Rect) {
        const ENOUGH: usize = 256;
        if self.drawn.len() < ENOUGH && !self.drawn.contains(&viewport) {
            self.drawn.push(viewport);
        }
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
