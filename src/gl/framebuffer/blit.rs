//! Copies to a texture by a blit. That is the only way to copy depths in ES, or to merge the samples
//! of a framebuffer object. The texture must then have the framebuffer's own format.

use crate::gl::{self, Gl, Overrides, var};
use crate::math::Rect;

/// A texture's internal format, and a format and a type that ES accepts with it.
type Format = [u32; 3];

impl Gl {
    /// `buffer` is the bit of the colour or the depth buffer.
    pub(super) fn blit_to_texture(self, Rect { x, y, width, height }: Rect, buffer: u32) {
        let [internal, format, kind] =
            if buffer == gl::COLOR_BUFFER_BIT { self.color_format() } else { self.depth_format() };
        let attachment = match format {
            gl::DEPTH_STENCIL => gl::DEPTH_STENCIL_ATTACHMENT,
            gl::DEPTH_COMPONENT => gl::DEPTH_ATTACHMENT,
            _ => gl::COLOR_ATTACHMENT0,
        };
        self.allocate_texture([internal, format, kind], [width, height]);
        let mut name = 0;
        // SAFETY: the driver writes one name.
        unsafe { self.GenFramebuffers(1, &mut name) };
        let (depth_bits, mut overrides) = (self.depth_bits(), Overrides::new(self));
        overrides.framebuffer(false, name);
        overrides.scissor(None);
        overrides.switch(gl::RASTERIZER_DISCARD, false);
        let texture = self.get(var::TEXTURE_BINDING_2D);
        self.FramebufferTexture2D(gl::DRAW_FRAMEBUFFER, attachment, gl::TEXTURE_2D, texture, 0);
        if attachment != gl::COLOR_ATTACHMENT0 {
            // SAFETY: the driver reads one name of a buffer.
            unsafe { self.DrawBuffers(1, &gl::NONE) };
        }
        // The driver chooses the size of some formats, and another size would be a GL error.
        let is_alike = attachment == gl::COLOR_ATTACHMENT0 || self.depth_bits() == depth_bits;
        if is_alike && self.CheckFramebufferStatus(gl::DRAW_FRAMEBUFFER) == gl::FRAMEBUFFER_COMPLETE
        {
            let (right, top) = (x.saturating_add(width), y.saturating_add(height));
            self.BlitFramebuffer(x, y, right, top, 0, 0, width, height, buffer, gl::NEAREST);
        }
        drop(overrides);
        // SAFETY: the driver reads one name.
        unsafe { self.DeleteFramebuffers(1, &name) };
    }

    pub(super) fn depth_format(self) -> Format {
        use gl::*;
        let has_stencil =
            self.attachment_parameter(STENCIL_ATTACHMENT, FRAMEBUFFER_ATTACHMENT_STENCIL_SIZE) > 0;
        let is_float = self
            .attachment_parameter(DEPTH_ATTACHMENT, FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE)
            == FLOAT;
        match (self.depth_bits(), has_stencil) {
            (_, true) if is_float => {
                [DEPTH32F_STENCIL8, DEPTH_STENCIL, FLOAT_32_UNSIGNED_INT_24_8_REV]
            }
            _ if is_float => [DEPTH_COMPONENT32F, DEPTH_COMPONENT, FLOAT],
            (..=16, _) => [DEPTH_COMPONENT16, DEPTH_COMPONENT, UNSIGNED_SHORT],
            (32, _) if self.profile == Profile::Es => {
                [DEPTH_COMPONENT, DEPTH_COMPONENT, UNSIGNED_INT]
            }
            (32, _) => [DEPTH_COMPONENT32, DEPTH_COMPONENT, UNSIGNED_INT],
            (_, true) => [DEPTH24_STENCIL8, DEPTH_STENCIL, UNSIGNED_INT_24_8],
            (_, false) => [DEPTH_COMPONENT24, DEPTH_COMPONENT, UNSIGNED_INT],
        }
    }

    fn color_format(self) -> Format {
        use gl::*;
        let attached = |name| self.attachment_parameter(self.get(var::DRAW_BUFFER), name);
        let is_float = attached(FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE) == FLOAT;
        match (
            attached(FRAMEBUFFER_ATTACHMENT_RED_SIZE),
            attached(FRAMEBUFFER_ATTACHMENT_ALPHA_SIZE),
        ) {
            (32, _) => [RGBA32F, RGBA, FLOAT],
            (11, _) => [R11F_G11F_B10F, RGB, FLOAT],
            (_, 0) if is_float => [RGB16F, RGB, FLOAT],
            _ if is_float => [RGBA16F, RGBA, FLOAT],
            (10, _) => [RGB10_A2, RGBA, UNSIGNED_INT_2_10_10_10_REV],
            (5, 0) => [RGB565, RGB, UNSIGNED_BYTE],
            (5, _) => [RGB5_A1, RGBA, UNSIGNED_BYTE],
            (4, _) => [RGBA4, RGBA, UNSIGNED_BYTE],
            _ if attached(FRAMEBUFFER_ATTACHMENT_COLOR_ENCODING) == SRGB => {
                [SRGB8_ALPHA8, RGBA, UNSIGNED_BYTE]
            }
            (_, 0) => [RGB8, RGB, UNSIGNED_BYTE],
            _ => [RGBA8, RGBA, UNSIGNED_BYTE],
        }
    }
}
