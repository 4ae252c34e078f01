//! Copies, resizes and reads attachable images, through framebuffer objects of our own.

use super::{Attachable, Storage};
use crate::gl::{self, Gl, Overrides, PixelType, var};

/// A framebuffer object with one image attached. It is deleted when this is dropped.
struct OwnFramebuffer {
    gl: Gl,
    framebuffer: u32,
    storage: Storage,
    /// A renderbuffer that was made for this, or zero.
    scratch: u32,
}

impl OwnFramebuffer {
    fn new(gl: Gl, Attachable { target, name }: Attachable, storage: Storage) -> Self {
        let own = Self { gl, framebuffer: gl.new_framebuffer(), storage, scratch: 0 };
        let (_bound, point) = (own.bind(), storage.point());
        match target {
            gl::RENDERBUFFER => gl.FramebufferRenderbuffer(gl::FRAMEBUFFER, point, target, name),
            _ => gl.FramebufferTexture2D(gl::FRAMEBUFFER, point, target, name, 0),
        }
        if point != gl::COLOR_ATTACHMENT0 {
            gl.DrawBuffer(gl::NONE);
            gl.ReadBuffer(gl::NONE);
        }
        own
    }

    /// A new image with one sample for each pixel.
    fn scratch(gl: Gl, storage: Storage) -> Self {
        let (scratch, storage) = (gl.new_renderbuffer(), Storage { samples: 0, ..storage });
        Attachable::renderbuffer(scratch).allocate(gl, storage);
        let mut own = Self::new(gl, Attachable::renderbuffer(scratch), storage);
        own.scratch = scratch;
        own
    }

    fn bind(&self) -> Overrides {
        let mut overrides = Overrides::new(self.gl);
        overrides.framebuffer(false, self.framebuffer);
        overrides.framebuffer(true, self.framebuffer);
        overrides
    }

    fn corners(&self) -> [i32; 4] {
        [0, 0, self.storage.size[0] as i32, self.storage.size[1] as i32]
    }

    /// Fills the image from a rectangle of the framebuffer that is read.
    fn fill(&self, from: [i32; 4]) {
        let mut overrides = Overrides::new(self.gl);
        overrides.framebuffer(false, self.framebuffer);
        overrides.scissor(None);
        if self.gl.is_modern() {
            overrides.switch(gl::FRAMEBUFFER_SRGB, false);
            overrides.switch(gl::RASTERIZER_DISCARD, false);
        }
        let buffers = self.storage.buffers;
        let is_stretched =
            [0, 1].map(|axis| from[axis].abs_diff(from[axis + 2])) != self.storage.size;
        let is_smooth = buffers == gl::COLOR_BUFFER_BIT && is_stretched;
        self.gl.blit(
            from,
            self.corners(),
            buffers,
            if is_smooth { gl::LINEAR } else { gl::NEAREST },
        );
    }

    fn copy_from(&self, source: &Self) {
        let _bound = source.bind();
        self.fill(source.corners());
    }

    /// A copy with the samples of each pixel merged.
    fn resolved(&self) -> Self {
        let copy = Self::scratch(self.gl, self.storage);
        copy.copy_from(self);
        copy
    }

    /// Whether the image can be read as colours or depths, with no GL error.
    fn is_readable(&self) -> bool {
        let (gl, _bound) = (self.gl, self.bind());
        let kind = || {
            gl.attached_parameter(gl::COLOR_ATTACHMENT0, gl::FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE)
        };
        gl.CheckFramebufferStatus(gl::FRAMEBUFFER) == gl::FRAMEBUFFER_COMPLETE
            && match self.storage.buffers {
                gl::COLOR_BUFFER_BIT => !matches!(kind(), gl::INT | gl::UNSIGNED_INT),
                buffers => buffers & gl::DEPTH_BUFFER_BIT != 0,
            }
    }
}

impl Drop for OwnFramebuffer {
    fn drop(&mut self) {
        self.gl.delete_framebuffer(self.framebuffer);
        self.gl.delete_renderbuffer(self.scratch);
    }
}

impl Attachable {
    /// The image from its bottom row up. `pixel` must be of colours or of depths, as the image is.
    pub fn read(self, gl: Gl, pixel: PixelType) -> Option<Vec<u32>> {
        let own = Some(OwnFramebuffer::new(gl, self, self.storage(gl)))
            .filter(OwnFramebuffer::is_readable)?;
        let source = if own.storage.samples > 0 { own.resolved() } else { own };
        let _bound = source.bind();
        Some(gl.read_pixels(source.corners(), pixel))
    }

    /// Stretches the image to another size. It must not be a rectangle texture.
    pub fn resize(self, gl: Gl, size: [u32; 2]) {
        let old = self.storage(gl);
        if old.size == size || old.pixels() == 0 {
            return;
        }
        let (kept, new) = (OwnFramebuffer::new(gl, self, old).resolved(), Storage { size, ..old });
        // A blit into several samples cannot stretch.
        let stretched = OwnFramebuffer::scratch(gl, new);
        stretched.copy_from(&kept);
        self.allocate(gl, new);
        OwnFramebuffer::new(gl, self, new).copy_from(&stretched);
        self.while_bound(gl, || {
            let target = gl::TEXTURE_2D;
            if self.target == target && gl.level_parameter(target, 1, gl::TEXTURE_WIDTH) > 0 {
                gl.GenerateMipmap(target);
            }
        });
    }
}

impl Gl {
    /// Whether the framebuffer that is read has several samples for each pixel.
    pub fn reads_samples(self) -> bool {
        let mut overrides = Overrides::new(self);
        overrides.framebuffer(false, self.get(var::READ_FRAMEBUFFER_BINDING));
        self.get(var::SAMPLE_BUFFERS) > 0
    }

    /// Blits colours to a rectangle of another size, which GL refuses to do from several samples.
    pub fn resolve_and_stretch(self, from: [i32; 4], to: [i32; 4]) {
        let copy = OwnFramebuffer::scratch(
            self,
            Storage {
                format: gl::RGBA8,
                samples: 0,
                has_fixed_samples: true,
                size: [from[0].abs_diff(from[2]), from[1].abs_diff(from[3])],
                buffers: gl::COLOR_BUFFER_BIT,
                red_bits: 8,
            },
        );
        copy.fill(from);
        let mut overrides = Overrides::new(self);
        overrides.framebuffer(true, copy.framebuffer);
        self.blit(copy.corners(), to, gl::COLOR_BUFFER_BIT, gl::LINEAR);
    }
}
