//! A framebuffer object of ours, with colours, depths and, once it is asked for, a second colour buffer.

use crate::gl::{self, Gl, Overrides, Profile, var};

const ATTACHMENTS: [u32; 3] = [gl::COLOR_ATTACHMENT0, gl::DEPTH_ATTACHMENT, gl::COLOR_ATTACHMENT1];

#[derive(Default)]
pub struct Offscreen {
    /// Zero until the object is made.
    name: u32,
    /// In the order of [`ATTACHMENTS`].
    renderbuffers: [u32; 3],
    size: [i32; 2],
    has_second: bool,
}

/// What a draw does to the second colour buffer.
#[derive(Clone, Copy, PartialEq)]
pub enum SecondBuffer {
    Replaced,
    Zeroed,
    /// It is blended as the first is.
    Blended,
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
                gl.GenRenderbuffers(3, self.renderbuffers.as_mut_ptr());
            }
        }
        overrides.framebuffer(false, self.name);
        let grown = [0, 1].map(|axis| size[axis].max(self.size[axis]));
        if grown != self.size {
            if grown[0].max(grown[1]) as u32 > gl.get(var::MAX_RENDERBUFFER_SIZE) {
                return false;
            }
            self.size = grown;
            (0..2 + usize::from(self.has_second)).for_each(|at| self.allocate(gl, at));
        }
        true
    }

    fn allocate(&self, gl: Gl, at: usize) {
        let (old, name) = (gl.get(var::RENDERBUFFER_BINDING), self.renderbuffers[at]);
        let format = match ATTACHMENTS[at] {
            gl::DEPTH_ATTACHMENT => gl::DEPTH_COMPONENT24,
            _ if gl.profile == Profile::Es => gl::RGBA8,
            _ => gl::RGBA16,
        };
        gl.BindRenderbuffer(gl::RENDERBUFFER, name);
        gl.RenderbufferStorage(gl::RENDERBUFFER, format, self.size[0], self.size[1]);
        gl.FramebufferRenderbuffer(gl::DRAW_FRAMEBUFFER, ATTACHMENTS[at], gl::RENDERBUFFER, name);
        gl.BindRenderbuffer(gl::RENDERBUFFER, old);
    }

    /// Has drawing, which must go here already, reach the second colour buffer too. The context must have
    /// OpenGL 4.0.
    pub fn draw_to_both(&mut self, gl: Gl, overrides: &mut Overrides, second: SecondBuffer) {
        if !std::mem::replace(&mut self.has_second, true) {
            self.allocate(gl, 2);
        }
        overrides.change(1, 2, |gl, count| {
            // SAFETY: the driver reads one or two names of buffers.
            unsafe { gl.DrawBuffers(count, [ATTACHMENTS[0], ATTACHMENTS[2]].as_ptr()) }
        });
        let wanted = match second {
            SecondBuffer::Replaced => BufferState::scaled_by(gl::ONE),
            SecondBuffer::Zeroed => BufferState::scaled_by(gl::ZERO),
            SecondBuffer::Blended => BufferState::read(gl, 0),
        };
        overrides.change(BufferState::read(gl, 1), wanted, BufferState::give_to_second);
    }

    /// Clears the second colour buffer to zero, under [`Self::draw_to_both`].
    pub fn clear_second(&self, gl: Gl) {
        let mut overrides = Overrides::new(gl);
        overrides.scissor(None);
        // SAFETY: the driver reads four floats.
        unsafe { gl.ClearBufferfv(gl::COLOR, 1, [0.0; 4].as_ptr()) };
    }

    /// Has copies come from here, for as long as the result lives.
    pub fn copy_from(&self, gl: Gl) -> Overrides {
        let mut overrides = Overrides::new(gl);
        overrides.framebuffer(false, self.name);
        overrides.read_what_is_drawn();
        overrides
    }

    /// As [`Self::copy_from`], for the second colour buffer.
    pub fn copy_from_second(&self, gl: Gl) -> Overrides {
        let mut overrides = self.copy_from(gl);
        overrides.buffer(var::READ_BUFFER, ATTACHMENTS[2], Gl::ReadBuffer);
        overrides
    }

    /// What is left to delete once the context is gone: a framebuffer object dies with its context.
    pub fn orphaned(self) -> Self {
        Self { name: 0, ..self }
    }

    pub fn delete(self, gl: Gl) {
        if self.renderbuffers != [0; 3] {
            // SAFETY: each call reads as many names as it is told of.
            unsafe {
                gl.DeleteFramebuffers(1, &self.name);
                gl.DeleteRenderbuffers(3, self.renderbuffers.as_ptr());
            }
        }
    }
}

/// How one draw buffer is blended and masked.
#[derive(Clone, Copy, PartialEq)]
struct BufferState {
    is_blended: bool,
    /// The source and destination factors, for colour and then alpha.
    factors: [u32; 4],
    equations: [u32; 2],
    mask: [u8; 4],
}

impl BufferState {
    fn scaled_by(factor: u32) -> Self {
        Self {
            is_blended: factor != gl::ONE,
            factors: [factor, gl::ZERO, factor, gl::ZERO],
            equations: [gl::FUNC_ADD; 2],
            mask: [1; 4],
        }
    }

    fn read(gl: Gl, buffer: u32) -> Self {
        use gl::*;
        let get = |name| {
            let mut values = [0; 4];
            // SAFETY: none of the variables below has more than four values.
            unsafe { gl.GetIntegeri_v(name, buffer, values.as_mut_ptr()) };
            values
        };
        let first = |name| get(name)[0] as u32;
        Self {
            is_blended: gl.IsEnabledi(BLEND, buffer) != 0,
            factors: [BLEND_SRC_RGB, BLEND_DST_RGB, BLEND_SRC_ALPHA, BLEND_DST_ALPHA].map(first),
            equations: [BLEND_EQUATION_RGB, BLEND_EQUATION_ALPHA].map(first),
            mask: get(COLOR_WRITEMASK).map(|it| it as u8),
        }
    }

    fn give_to_second(gl: Gl, state: Self) {
        let Self { is_blended, factors: [a, b, c, d], equations, mask } = state;
        if is_blended {
            gl.Enablei(gl::BLEND, 1)
        } else {
            gl.Disablei(gl::BLEND, 1)
        }
        gl.BlendFuncSeparatei(1, a, b, c, d);
        gl.BlendEquationSeparatei(1, equations[0], equations[1]);
        gl.ColorMaski(1, mask[0], mask[1], mask[2], mask[3]);
    }
}
