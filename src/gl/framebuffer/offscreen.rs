//! A framebuffer object of ours, with colours and depths.

use crate::gl::{self, Gl, Overrides, var};

#[derive(Default)]
pub struct Offscreen {
    /// Zero until the object is made.
    name: u32,
    renderbuffers: [u32; 2],
    size: [i32; 2],
}

impl Offscreen {
    /// Has drawing go here, with room for `size`. Returns false if the driver cannot give that. The
    /// contents are kept unless the object must grow.
    pub fn draw_to(&mut self, gl: Gl, overrides: &mut Overrides, size: [i32; 2]) -> bool {
        if size[0].min(size[1]) <= 0 {
            return false;
        }
        if self.name == 0 {
            // SAFETY: each call writes as many names as it is asked for.
            unsafe {
                gl.GenFramebuffers(1, &mut self.name);
                gl.GenRenderbuffers(2, self.renderbuffers.as_mut_ptr());
            }
        }
        overrides.framebuffer(false, self.name);
        let [width, height] = [0, 1].map(|axis| size[axis].max(self.size[axis]));
        if [width, height] != self.size {
            if width.max(height) as u32 > gl.get(var::MAX_RENDERBUFFER_SIZE) {
                return false;
            }
            let old = gl.get(var::RENDERBUFFER_BINDING);
            let kinds =
                [(gl::RGBA8, gl::COLOR_ATTACHMENT0), (gl::DEPTH_COMPONENT24, gl::DEPTH_ATTACHMENT)];
            for (name, (format, attachment)) in self.renderbuffers.into_iter().zip(kinds) {
                gl.BindRenderbuffer(gl::RENDERBUFFER, name);
                gl.RenderbufferStorage(gl::RENDERBUFFER, format, width, height);
                gl.FramebufferRenderbuffer(
                    gl::DRAW_FRAMEBUFFER,
                    attachment,
                    gl::RENDERBUFFER,
                    name,
                );
            }
            gl.BindRenderbuffer(gl::RENDERBUFFER, old);
            self.size = [width, height];
        }
        true
    }

    /// Has copies come from here, for as long as the result lives.
    pub fn copy_from(&self, gl: Gl) -> Overrides {
        let mut overrides = Overrides::new(gl);
        overrides.framebuffer(false, self.name);
        overrides.read_what_is_drawn();
        overrides
    }

    /// What is left to delete once the context is gone: a framebuffer object dies with its context.
    pub fn orphaned(self) -> Self {
        Self { name: 0, ..self }
    }

    pub fn delete(self, gl: Gl) {
        if self.renderbuffers != [0; 2] {
            // SAFETY: each call reads as many names as it is told of.
            unsafe {
                gl.DeleteFramebuffers(1, &self.name);
                gl.DeleteRenderbuffers(2, self.renderbuffers.as_ptr());
            }
        }
    }
}
