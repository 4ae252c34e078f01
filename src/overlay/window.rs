//! The pixels of one of the window's buffers, whatever state the program has left the driver in.

use super::PixelBlock;
use crate::gl::{self, Capabilities, ClientGuard, DrawCall, Gl, Overrides, Program, var};
use crate::math::Rect;
use crate::os::Failure;
use crate::paint::{FULL_VIEWPORT, built_once};
use crate::picture::Image;

const FRAGMENT: &str = include_str!("patch.frag");
const RECTANGLE_FRAGMENT: &str = concat!(
    "#extension GL_ARB_texture_rectangle : enable\n#define IS_RECTANGLE\n",
    include_str!("patch.frag")
);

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

    pub(super) fn read(&self, area: Rect) -> PixelBlock {
        PixelBlock { corner: [area.x, area.y], image: self.gl().read_image(area) }
    }

    pub(super) fn write(
        &mut self,
        program: &mut Option<Program>,
        block: &PixelBlock,
    ) -> Result<(), Failure> {
        let (gl, unit) = (self.gl(), self.capabilities.image_units - 1);
        if !gl.can_swap_program()
            || (gl.has_fixed_function() && !self.capabilities.rectangle_textures)
        {
            return Err("the driver cannot show an overlay".into());
        }
        let fragment = if gl.has_fixed_function() { RECTANGLE_FRAGMENT } else { FRAGMENT };
        let program = built_once(program, gl, "overlay", [FULL_VIEWPORT, fragment])?;
        let mut overrides = Overrides::new(gl);
        if gl.has_fixed_function() {
            // An old program may claim any texture name, so the default rectangle texture is borrowed.
            overrides.default_rectangle_texture(unit);
            if gl.level_parameter(gl::TEXTURE_RECTANGLE, 0, gl::TEXTURE_WIDTH) != 0 {
                return Err("the program uses the texture that the overlay needs".into());
            }
            self.guard.write_texture(gl::TEXTURE_RECTANGLE, &block.image);
            self.draw(program, unit, block.area());
            gl.CopyTexImage2D(gl::TEXTURE_RECTANGLE, 0, gl::RGB, 0, 0, 0, 0, 0);
        } else {
            let name = gl.new_texture();
            overrides.texture(unit as usize, || {
                gl.BindTexture(gl::TEXTURE_2D, name);
                gl.filter_nearest();
                self.guard.write_texture(gl::TEXTURE_2D, &block.image);
            });
            self.draw(program, unit, block.area());
            gl.delete_texture(name);
        }
        Ok(())
    }

    /// Fills an area with the texture on `unit`.
    fn draw(&mut self, program: Program, unit: u32, area: Rect) {
        let gl = self.gl();
        let mut overrides = Overrides::new(gl);
        overrides.buffer(var::DRAW_BUFFER, self.buffer, Gl::DrawBuffer);
        overrides.plain_fill(program, area);
        gl.Uniform1i(program.uniform(gl, c"pixels"), unit as i32);
        let [x, y, width, height] = [area.x, area.y, area.width, area.height].map(|it| it as f32);
        gl.Uniform4f(program.uniform(gl, c"area"), x, y, width, height);
        DrawCall::full_viewport().draw(&mut self.guard);
    }
}
