//! `picture.strength`: lets the program's own picture show through the styled one. While styled drawing goes
//! on, each draw is also made as it was sent in a copy of the framebuffer, which is then blended in.

use crate::gl::{Gl, Offscreen, Overrides, Profile};
use crate::math::Rect;

/// A viewport may claim far more than the window has. One with more pixels is styled in full.
const MOST_PIXELS: i64 = 1 << 26;

/// One context's copy of the framebuffer.
#[derive(Default)]
pub struct Crossfade {
    original: Offscreen,
    /// The area in which the copy is being drawn to.
    pub area: Option<Rect>,
}

impl Crossfade {
    pub fn is_open(&self) -> bool {
        self.area.is_some()
    }

    /// Has drawing go to the copy, for as long as the result lives.
    pub fn redirect(&self, gl: Gl) -> Overrides {
        self.original.copy_from(gl)
    }

    pub fn delete(&mut self, gl: Gl) {
        std::mem::take(self).original.delete(gl);
    }

    pub fn open(&mut self, gl: Gl, area: Rect) {
        let size = [area.x.saturating_add(area.width), area.y.saturating_add(area.height)];
        let can_copy = gl.is_modern() && gl.profile != Profile::Es && gl.can_copy_picture(area);
        if !(can_copy && gl.may_draw_unnoticed() && gl.can_swap_program())
            || Rect::from([0, 0, size[0], size[1]]).area() > MOST_PIXELS
        {
            return;
        }
        if !self.original.is_like_drawn(gl) {
            std::mem::replace(&mut self.original, Offscreen::like_drawn(gl)).delete(gl);
        }
        if self.original.draw_to(gl, &mut Overrides::new(gl), size) {
            self.original.copy_depths_from_drawn(gl);
            self.original.copy_colors_from_drawn(gl);
            self.area = Some(area);
        }
    }
}
