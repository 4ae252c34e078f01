//! Copies of a framebuffer in our scratch textures, and the way back.

use glam::Vec4;

use super::glsl::{FULL_VIEWPORT, built_once};
use super::textures::{Scratch, TextureCache};
use crate::gl::client::UNITS;
use crate::gl::{self, ClientGuard, DrawCall, Gl, Overrides, Program, var};
use crate::math::Rect;
use crate::os::Failure;
use crate::state::Textures;

/// The fragment shaders that write a copy's colours, and its depths.
const FRAGMENTS: [&str; 2] = [
    concat!("#define IS_DEPTHS 0\n", include_str!("copy.frag")),
    concat!("#define IS_DEPTHS 1\n", include_str!("copy.frag")),
];

#[derive(Default)]
pub struct CopyPainter {
    pub programs: [Option<Program>; FRAGMENTS.len()],
}

/// Copies an area of the drawn framebuffer. For colours, its draw buffer must be the read buffer.
pub fn save(gl: Gl, textures: (&mut TextureCache, &Textures), which: Scratch, area: Rect) {
    let mut overrides = Overrides::new(gl);
    overrides.read_what_is_drawn();
    overrides.texture(UNITS, || {
        textures.0.bind_scratch(gl, textures.1, which);
        match which {
            Scratch::Light(_) | Scratch::Details(_) => gl.copy_deep_colors(area),
            _ if which.is_depths() => gl.copy_depth(area),
            _ => gl.copy_colors(area),
        }
    });
}

impl CopyPainter {
    /// Writes a copy to an area of the drawn framebuffer. Depths that are as they were cleared are left out.
    pub fn paint(
        &mut self,
        guard: &mut ClientGuard,
        textures: (&mut TextureCache, &Textures),
        (which, opacity): (Scratch, f32),
        (area, scissor): (Rect, Option<Rect>),
    ) -> Result<(), Failure> {
        let (gl, variant) = (guard.gl, usize::from(which.is_depths()));
        let sources = [FULL_VIEWPORT, FRAGMENTS[variant]];
        let program = built_once(&mut self.programs[variant], gl, "copy", sources)?;
        let mut overrides = Overrides::new(gl);
        overrides.plain_fill(program, area);
        overrides.scissor(scissor);
        if opacity < 1.0 {
            overrides.blend_by_alpha();
        }
        if which.is_depths() {
            overrides.color_mask([false; 4]);
            overrides.switch(gl::DEPTH_TEST, true);
            overrides.depth_test(gl::ALWAYS, true);
        }
        overrides.texture(UNITS, || textures.0.bind_scratch(gl, textures.1, which));
        gl.Uniform1i(program.uniform(gl, c"copy"), UNITS as i32);
        let [cleared] = gl.floats(var::DEPTH_CLEAR_VALUE);
        let settings = [area.to_vec4(), Vec4::new(cleared, opacity, 0.0, 0.0)];
        gl.uniform_vectors(program.uniform(gl, c"given_settings"), &settings);
        DrawCall::full_viewport().draw(guard);
        Ok(())
    }
}
