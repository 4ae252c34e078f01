//! A framebuffer object of ours, with colours, depths and, once it is asked for, a second colour buffer.

use crate::gl::{self, Gl, Overrides, Profile, var};
use crate::math::Rect;

const ATTACHMENTS: [u32; 3] = [gl::COLOR_ATTACHMENT0, gl::DEPTH_ATTACHMENT, gl::COLOR_ATTACHMENT1];

#[derive(Default)]
pub struct Offscreen {
    /// Zero until the object is made.
    name: u32,
    /// In the order of [`ATTACHMENTS`].
    renderbuffers: [u32; 3],
    size: [i32; 2],
    has_second: bool,
    /// The internal format of the depths, if it must be that of another framebuffer.
    depth_format: Option<u32>,
}

/// What a draw does to the second colour buffer.
#[derive(Clone, Copy, PartialEq)]
pub enum SecondBuffer {
    Replaced,
    Zeroed,
    /// It is blended and masked as the first is, and with `keeps_green` that channel is left alone.
    Blended {
        keeps_green: bool,
    },
}

impl Offscreen {
    /// An object that can take the depths and the stencil of the framebuffer that is drawn to now. In ES
    /// it cannot, since some of the formats there are only for textures.
    pub fn like_drawn(gl: Gl) -> Self {
        let depth_format = (gl.profile != Profile::Es).then(|| gl.depth_format()[0]);
        Self { depth_format, ..Self::default() }
    }

    pub fn is_like_drawn(&self, gl: Gl) -> bool {
        self.depth_format == Some(gl.depth_format()[0])
    }

    pub fn size(&self) -> [i32; 2] {
        self.size
    }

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
            gl::DEPTH_ATTACHMENT => self.depth_format.unwrap_or(gl::DEPTH_COMPONENT24),
            _ if gl.profile == Profile::Es => gl::RGBA8,
            _ => gl::RGBA16,
        };
        gl.BindRenderbuffer(gl::RENDERBUFFER, name);
        gl.RenderbufferStorage(gl::RENDERBUFFER, format, self.size[0], self.size[1]);
        let has_stencil = matches!(format, gl::DEPTH24_STENCIL8 | gl::DEPTH32F_STENCIL8);
        let attachment = if has_stencil { gl::DEPTH_STENCIL_ATTACHMENT } else { ATTACHMENTS[at] };
        gl.FramebufferRenderbuffer(gl::DRAW_FRAMEBUFFER, attachment, gl::RENDERBUFFER, name);
        gl.BindRenderbuffer(gl::RENDERBUFFER, old);
    }

    /// Makes the second colour buffer, unless it is there. Drawing must go here.
    pub fn add_second(&mut self, gl: Gl) {
        if !std::mem::replace(&mut self.has_second, true) {
            self.allocate(gl, 2);
        }
    }

    /// Has drawing go to both colour buffers. Before OpenGL 4.0 the second is always blended as the first.
    pub fn draw_to_both(&self, gl: Gl, overrides: &mut Overrides, second: SecondBuffer) {
        overrides.framebuffer(false, self.name);
        overrides.change(1, 2, |gl, count| {
            // SAFETY: the driver reads one or two names of buffers.
            unsafe { gl.DrawBuffers(count, [ATTACHMENTS[0], ATTACHMENTS[2]].as_ptr()) }
        });
        if !gl.has(40, 32) {
            return;
        }
        let wanted = match second {
            SecondBuffer::Replaced => BufferState::scaled_by(gl::ONE),
            SecondBuffer::Zeroed => BufferState::scaled_by(gl::ZERO),
            SecondBuffer::Blended { keeps_green } => {
                let mut first = BufferState::read(gl, 0);
                first.mask[1] &= u8::from(!keeps_green);
                first
            }
        };
        overrides.change(BufferState::read(gl, 1), wanted, BufferState::give_to_second);
    }

    /// Clears an area of the first or the second colour buffer, under [`Self::draw_to_both`].
    pub fn clear(&self, gl: Gl, is_second: bool, area: Option<Rect>, color: [f32; 4]) {
        let mut overrides = Overrides::new(gl);
        overrides.scissor(area);
        overrides.switch(gl::RASTERIZER_DISCARD, false);
        overrides.color_mask([true; 4]);
        // SAFETY: the driver reads four floats.
        unsafe { gl.ClearBufferfv(gl::COLOR, is_second.into(), color.as_ptr()) };
    }

    /// Copies the depths and the stencil from the framebuffer that is drawn to, if they are of our kind.
    pub fn copy_depths_from_drawn(&self, gl: Gl) {
        let (bits, format) = (gl.depth_bits(), gl.depth_format()[0]);
        let mut overrides = Overrides::new(gl);
        overrides.read_what_is_drawn();
        overrides.framebuffer(false, self.name);
        if self.depth_format == Some(format) && gl.depth_bits() == bits {
            blit(gl, self.size, gl::DEPTH_BUFFER_BIT | gl::STENCIL_BUFFER_BIT);
        }
    }

    /// Copies the colours that are drawn, which must be plain ones.
    pub fn copy_colors_from_drawn(&self, gl: Gl) {
        let mut overrides = Overrides::new(gl);
        overrides.read_what_is_drawn();
        overrides.buffer(var::READ_BUFFER, gl.get(var::DRAW_BUFFER), Gl::ReadBuffer);
        overrides.framebuffer(false, self.name);
        blit(gl, self.size, gl::COLOR_BUFFER_BIT);
    }

    /// Copies both colour buffers from a smaller object.
    pub fn copy_colors_from(&self, gl: Gl, other: &Self) {
        // A blit writes to every draw buffer, so the first is written again afterwards.
        for is_second in [true, false] {
            let mut overrides =
                if is_second { other.copy_from_second(gl) } else { other.copy_from(gl) };
            overrides.framebuffer(false, self.name);
            if is_second {
                self.draw_to_both(gl, &mut overrides, SecondBuffer::Replaced);
            }
            blit(gl, other.size, gl::COLOR_BUFFER_BIT);
        }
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

fn blit(gl: Gl, [width, height]: [i32; 2], buffers: u32) {
    let mut overrides = Overrides::new(gl);
    overrides.scissor(None);
    overrides.switch(gl::RASTERIZER_DISCARD, false);
    gl.BlitFramebuffer(0, 0, width, height, 0, 0, width, height, buffers, gl::NEAREST);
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
