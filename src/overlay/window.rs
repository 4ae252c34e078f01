//! The pixels of one of the window's buffers, whatever state the program has left the driver in.

use super::PixelBlock;
use crate::gl::{
    self, Capabilities, ClientGuard, DrawCall, Gl, Overrides, PixelType, Program, var,
};
use crate::math::Rect;
use crate::os::Failure;
use crate::paint::{FULL_VIEWPORT, built_once};
use crate::picture::Image;

const FRAGMENT: &str =
    concat!("#extension GL_ARB_texture_rectangle : enable\n", include_str!("patch.frag"));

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
        if capabilities.is_modern {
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
        self.read([0, 0, self.size[0], self.size[1]].into()).image
    }

    /// Waits for llvmpipe to finish our drawing. It can hang if it is closed with drawing pending,
    /// and after a swap only ours can be pending. `glFinish` would show a front buffer, so a pixel
    /// is read instead.
    pub(super) fn await_software_driver(&self) {
        if self.gl().string(gl::RENDERER).starts_with("llvmpipe") {
            self.read([0, 0, 1, 1].into());
        }
    }

    pub(super) fn read(&self, Rect { x, y, width, height }: Rect) -> PixelBlock {
        let words = self.gl().read_pixels([x, y, width, height], PixelType::Bytes);
        let pixels = words.into_iter().map(u32::to_ne_bytes).collect();
        PixelBlock {
            corner: [x, y],
            image: Image { width: width as usize, height: height as usize, pixels },
        }
    }

    /// Draws a block by way of the default rectangle texture, which is left empty again. A texture
    /// with a name could be claimed by a program whose calls we are not tracking.
    pub(super) fn write(
        &mut self,
        program: &mut Option<Program>,
        block: &PixelBlock,
    ) -> Result<(), Failure> {
        let (gl, target) = (self.gl(), gl::TEXTURE_RECTANGLE);
        if !self.capabilities.rectangle_textures || !gl.can_swap_program() {
            return Err("the driver cannot show an overlay".into());
        }
        let program = built_once(program, gl, "overlay", [FULL_VIEWPORT, FRAGMENT])?;
        let unit = self.capabilities.image_units - 1;
        let mut overrides = Overrides::new(gl);
        overrides.default_rectangle_texture(unit);
        if gl.level_parameter(target, 0, gl::TEXTURE_WIDTH) != 0 {
            return Err("the program uses the texture that the overlay needs".into());
        }
        overrides.buffer(var::DRAW_BUFFER, self.buffer, Gl::DrawBuffer);
        overrides.program(program);
        overrides.viewport(block.area(), [0.0, 1.0]);
        overrides.scissor(None);
        overrides.color_mask([true, true, true, false]);
        overrides.plain_polygons();
        let in_the_way =
            [gl::DEPTH_TEST, gl::STENCIL_TEST, gl::BLEND, gl::DITHER, gl::SAMPLE_COVERAGE];
        let discard = self.capabilities.is_modern.then_some(gl::RASTERIZER_DISCARD);
        in_the_way.into_iter().chain(discard).for_each(|switch| overrides.switch(switch, false));
        gl.Uniform1i(program.uniform(gl, c"pixels"), unit as i32);
        gl.Uniform2f(
            program.uniform(gl, c"corner"),
            block.corner[0] as f32,
            block.corner[1] as f32,
        );
        self.guard.write_texture(target, &block.image);
        DrawCall::full_viewport().draw(&mut self.guard);
        gl.CopyTexImage2D(target, 0, gl::RGB, 0, 0, 0, 0, 0);
        Ok(())
    }
}
