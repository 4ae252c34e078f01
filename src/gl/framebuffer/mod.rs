//! What the framebuffer that is drawn to holds, and copies of it in textures.

mod blit;
mod depth_reader;
mod late_read;
mod offscreen;
mod target;

pub use depth_reader::DepthReader;
pub use late_read::LateRead;
pub use offscreen::{Offscreen, SecondBuffer};
pub use target::{ColorBuffer, ColorKind, Destination, RenderTarget};

use super::texture::without_pixel_transfer;
use super::var;
use crate::gl::{self, Gl, Profile};
use crate::math::Rect;

impl Gl {
    /// A parameter of one of the drawn framebuffer's attachments, or zero if it has no such attachment.
    fn attachment_parameter(self, attachment: u32, name: u32) -> u32 {
        let is_window = self.get(var::DRAW_FRAMEBUFFER_BINDING) == 0;
        let attachment = match attachment {
            gl::DEPTH_ATTACHMENT if is_window => gl::DEPTH,
            gl::STENCIL_ATTACHMENT if is_window => gl::STENCIL,
            _ => attachment,
        };
        let get = |name| self.raw_attachment_parameter(gl::DRAW_FRAMEBUFFER, attachment, name);
        if get(gl::FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE) == gl::NONE { 0 } else { get(name) }
    }

    fn raw_attachment_parameter(self, target: u32, attachment: u32, name: u32) -> u32 {
        let mut value = 0;
        // SAFETY: the driver writes one integer.
        unsafe { self.GetFramebufferAttachmentParameteriv(target, attachment, name, &mut value) };
        value as u32
    }

    pub fn depth_bits(self) -> u32 {
        match self.has_fixed_function() {
            true => self.get(var::DEPTH_BITS),
            false => self
                .attachment_parameter(gl::DEPTH_ATTACHMENT, gl::FRAMEBUFFER_ATTACHMENT_DEPTH_SIZE),
        }
    }

    /// The smallest difference in depth that both the depth buffer and a float near 1 can hold.
    pub fn depth_step(self) -> f32 {
        0.5f32.powi(self.depth_bits().min(24) as i32)
    }

    /// Whether the samples of each pixel must be merged by a blit before they are read or copied.
    fn needs_resolving(self) -> bool {
        // Before OpenGL 3.0 the drawn framebuffer cannot be asked for.
        self.get(var::SAMPLE_BUFFERS) > 0
            && (!self.is_modern() || self.get(var::DRAW_FRAMEBUFFER_BINDING) != 0)
    }

    fn reads_what_is_drawn(self) -> bool {
        !self.is_modern()
            || self.get(var::DRAW_FRAMEBUFFER_BINDING) == self.get(var::READ_FRAMEBUFFER_BINDING)
    }

    /// Whether drawing goes to one colour buffer, which holds red, green and blue.
    fn has_plain_colors(self) -> bool {
        let buffer = self.get(var::DRAW_BUFFER);
        let attached = |name| self.attachment_parameter(buffer, name);
        matches!(buffer, gl::BACK | gl::FRONT | gl::BACK_LEFT | gl::FRONT_LEFT)
            || (self.is_modern()
                && buffer >= gl::COLOR_ATTACHMENT0
                && self.CheckFramebufferStatus(gl::DRAW_FRAMEBUFFER) == gl::FRAMEBUFFER_COMPLETE
                && self.get(var::DRAW_BUFFER1) == gl::NONE
                && attached(gl::FRAMEBUFFER_ATTACHMENT_BLUE_SIZE) > 0
                && matches!(
                    attached(gl::FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE),
                    gl::UNSIGNED_NORMALIZED | gl::FLOAT
                ))
    }

    /// Whether the depth buffer that is drawn to can be read back. It cannot if reading would be a
    /// GL error, or would read another framebuffer.
    pub fn can_read_depth(self) -> bool {
        self.profile != Profile::Es
            && self.depth_bits() > 0
            && self.reads_what_is_drawn()
            && !self.needs_resolving()
    }

    /// Whether the colours that are drawn can be read back as bytes, once their buffer is the read buffer.
    pub fn can_read_colors(self) -> bool {
        let buffer = self.get(var::DRAW_BUFFER);
        let kind = || self.attachment_parameter(buffer, gl::FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE);
        self.reads_what_is_drawn()
            && self.has_plain_colors()
            && !(self.is_modern() && self.needs_resolving())
            && !(self.profile == Profile::Es && kind() == gl::FLOAT)
    }

    /// Whether a copy can be made of this area. ES merges samples only between two rectangles that are in
    /// the same place.
    pub fn can_copy_area(self, area: Rect) -> bool {
        let is_in_place = self.profile != Profile::Es || (area.x, area.y) == (0, 0);
        area.intersect(area).is_some() && (is_in_place || self.get(var::SAMPLE_BUFFERS) == 0)
    }

    /// Whether [`Self::copy_depth`] works in this area, under [`super::Overrides::read_what_is_drawn`].
    pub fn can_copy_depth(self, area: Rect) -> bool {
        let is_whole =
            || self.CheckFramebufferStatus(gl::DRAW_FRAMEBUFFER) == gl::FRAMEBUFFER_COMPLETE;
        self.can_copy_area(area)
            && self.depth_bits() > 0
            && if self.is_modern() { is_whole() } else { !self.needs_resolving() }
    }

    /// Whether [`Self::copy_colors`] works too.
    pub fn can_copy_picture(self, area: Rect) -> bool {
        self.can_copy_depth(area) && self.has_plain_colors()
    }

    /// Copies a rectangle of the depth buffer into the bound 2D texture.
    pub fn copy_depth(self, area: Rect) {
        if self.must_blit() {
            return self.blit_to_texture(area, gl::DEPTH_BUFFER_BIT);
        }
        // A driver may keep an unsized format in as few as 16 bits.
        let internal =
            if self.depth_bits() > 24 { gl::DEPTH_COMPONENT32 } else { gl::DEPTH_COMPONENT24 };
        self.copy_to_texture(area, [internal, gl::DEPTH_COMPONENT, gl::UNSIGNED_INT]);
    }

    /// Copies a rectangle of the read buffer into the bound 2D texture.
    pub fn copy_colors(self, area: Rect) {
        match self.must_blit() {
            true => self.blit_to_texture(area, gl::COLOR_BUFFER_BIT),
            false => self.copy_to_texture(area, [gl::RGBA8, gl::RGBA, gl::UNSIGNED_BYTE]),
        }
    }

    /// As [`Self::copy_colors`], with all the bits of an [`Offscreen`].
    pub fn copy_deep_colors(self, area: Rect) {
        match self.must_blit() {
            true => self.copy_colors(area),
            false => self.copy_to_texture(area, [gl::RGBA16, gl::RGBA, gl::UNSIGNED_SHORT]),
        }
    }

    /// Gives the bound 2D texture the size of the window, which must be bound, and copies some areas of
    /// the read buffer to the same places in it.
    pub fn copy_from_window(self, size @ [width, height]: [i32; 2], areas: &[Rect]) {
        if self.profile == Profile::Es {
            return self.blit_to_texture([0, 0, width, height].into(), gl::COLOR_BUFFER_BIT);
        }
        self.allocate_texture([gl::RGBA8, gl::RGBA, gl::UNSIGNED_BYTE], size);
        without_pixel_transfer(self, || {
            for &Rect { x, y, width, height } in areas {
                self.CopyTexSubImage2D(gl::TEXTURE_2D, 0, x, y, x, y, width, height);
            }
        });
    }

    fn must_blit(self) -> bool {
        self.profile == Profile::Es || self.needs_resolving()
    }

    fn copy_to_texture(self, Rect { x, y, width, height }: Rect, format: [u32; 3]) {
        self.allocate_texture(format, [width, height]);
        without_pixel_transfer(self, || {
            self.CopyTexSubImage2D(gl::TEXTURE_2D, 0, 0, 0, x, y, width, height)
        });
    }
}
