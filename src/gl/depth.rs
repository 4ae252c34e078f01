//! Reading the depth buffer.

use super::client::{PixelStore, Transfer};
use super::texture::without_pixel_transfer;
use super::var;
use crate::gl::{self, Gl};
use crate::math::Rect;

impl Gl {
    /// False where reading would be an error, or would read another framebuffer.
    pub fn can_read_depth(self) -> bool {
        // Before OpenGL 3.0 we may not ask which framebuffer this is.
        let is_modern = !self.string(gl::VERSION).starts_with(['1', '2']);
        let is_plain = || {
            let drawn = self.get(var::DRAW_FRAMEBUFFER_BINDING);
            drawn == self.get(var::READ_FRAMEBUFFER_BINDING)
                && (drawn == 0 || self.get(var::SAMPLE_BUFFERS) == 0)
        };
        self.get(var::DEPTH_BITS) > 0
            && if is_modern { is_plain() } else { self.get(var::SAMPLE_BUFFERS) == 0 }
    }

    /// The smallest difference that the buffer, or a float near 1, can hold.
    pub fn depth_step(self) -> f32 {
        0.5f32.powi(self.get(var::DEPTH_BITS).min(24) as i32)
    }

    /// From the bottom row up, as shares of `u32::MAX`.
    pub fn read_depth(self, Rect { x, y, width, height }: Rect, depths: &mut Vec<u32>) {
        depths.resize(width.max(0) as usize * height.max(0) as usize, u32::MAX);
        let first = depths.as_mut_ptr().cast();
        // SAFETY: no buffer is bound, and there is room for the area with no gaps.
        self.packing_tightly(|| unsafe {
            self.ReadPixels(x, y, width, height, gl::DEPTH_COMPONENT, gl::UNSIGNED_INT, first)
        });
    }

    /// Into the bound 2D texture.
    pub fn copy_depth(self, Rect { x, y, width, height }: Rect) {
        without_pixel_transfer(self, || {
            self.CopyTexImage2D(gl::TEXTURE_2D, 0, gl::DEPTH_COMPONENT, x, y, width, height, 0)
        });
    }

    pub(super) fn packing_tightly(self, read: impl FnOnce()) {
        let program = PixelStore::read(self, Transfer::Pack);
        PixelStore::TIGHT.write(self, Transfer::Pack);
        without_pixel_transfer(self, read);
        program.write(self, Transfer::Pack);
    }
}
