//! The pixels of one of the window's buffers, whatever state the program has left the driver in.

use glam::Vec4;

use super::card::{INK, PAPER};
use crate::gl::{self, Capabilities, ClientGuard, DrawCall, Gl, Overrides, Program, var};
use crate::math::Rect;
use crate::os::Failure;
use crate::paint::{FULL_VIEWPORT, built_once};
use crate::picture::{Image, color_of};

/// An area to draw from a texture.
pub(super) struct Patch {
    pub area: Rect,
    /// Where the whole texture lies in the window.
    pub texture: Rect,
    pub is_blended: bool,
    pub lens: Option<Vec4>,
}

pub struct WindowBuffer {
    pub size: [i32; 2],
    guard: ClientGuard,
    capabilities: Capabilities,
    buffer: u32,
    _reading: Overrides,
}

impl WindowBuffer {
    /// `buffer` is `GL_FRONT` or `GL_BACK`. A window with no back buffer uses its front buffer for
    /// both.
    pub fn new(gl: Gl, capabilities: Capabilities, buffer: u32, size: [u32; 2]) -> Self {
        let mut reading = Overrides::new(gl);
        reading.window_framebuffer(capabilities);
        if gl.is_modern() {
            reading.switch(gl::FRAMEBUFFER_SRGB, false);
        }
        let buffer = if gl.get(var::DOUBLEBUFFER) == 0 { gl::FRONT } else { buffer };
        reading.buffer(var::READ_BUFFER, buffer, Gl::ReadBuffer);
        let (size, guard) = (size.map(|side| side as i32), ClientGuard::new(gl, capabilities));
        Self { size, guard, capabilities, buffer, _reading: reading }
    }

    pub(super) fn gl(&self) -> Gl {
        self.guard.gl
    }

    pub fn screenshot(&self) -> Image {
        self.gl().read_image(self.area())
    }

    pub(super) fn area(&self) -> Rect {
        [0, 0, self.size[0], self.size[1]].into()
    }

    /// Waits for llvmpipe to finish our drawing. It can hang if it is closed with drawing pending,
    /// and after a swap only ours can be pending. `glFinish` would show a front buffer, so a pixel
    /// is read instead.
    pub(super) fn await_software_driver(&self) {
        if self.capabilities.is_software {
            self.gl().read_image([0, 0, 1, 1].into());
        }
    }

    /// Gets ready to copy and draw patches, until the result is dropped.
    pub(super) fn begin(&self, program: &mut Option<Program>) -> Result<Overrides, Failure> {
        let gl = self.gl();
        let largest = gl.get(var::MAX_TEXTURE_SIZE) as i32;
        if !gl.can_swap_program() || self.size.iter().any(|&side| side > largest) {
            return Err("the driver cannot show an overlay".into());
        }
        let program =
            built_once(program, gl, "overlay", [FULL_VIEWPORT, include_str!("patch.frag")])?;
        let mut overrides = Overrides::new(gl);
        overrides.buffer(var::DRAW_BUFFER, self.buffer, Gl::DrawBuffer);
        overrides.plain_fill(program, self.area());
        overrides.texture(self.unit() as usize, || {});
        gl.Uniform1i(program.uniform(gl, c"pixels"), self.unit() as i32);
        gl.uniform_vectors(program.uniform(gl, c"rings"), &[&INK, &PAPER].map(color_of));
        Ok(overrides)
    }

    fn unit(&self) -> u32 {
        self.capabilities.image_units - 1
    }

    /// Runs `work` on the texture unit that patches are drawn from.
    pub(super) fn on_unit(&mut self, work: impl FnOnce(&mut ClientGuard)) {
        self.gl().on_unit(gl::TEXTURE0 + self.unit(), || work(&mut self.guard));
    }

    pub(super) fn draw(&mut self, Patch { area, texture, is_blended, lens }: Patch) {
        let gl = self.gl();
        let (program, mut overrides) = (Program(gl.get(var::CURRENT_PROGRAM)), Overrides::new(gl));
        overrides.scissor(Some(area));
        if is_blended {
            overrides.blend_by_alpha();
        }
        gl.uniform_vectors(program.uniform(gl, c"area"), &[texture.to_vec4()]);
        gl.uniform_vectors(program.uniform(gl, c"lens"), &[lens.unwrap_or_default()]);
        DrawCall::full_viewport().draw(&mut self.guard);
    }
}
