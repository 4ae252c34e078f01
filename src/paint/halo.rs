//! A border of ink round those overlays of the program's shaders that would not show on paper.

use glam::Vec4;

use super::glsl::{FULL_VIEWPORT, built_once};
use super::textures::{Scratch, TextureCache};
use crate::gl::client::UNITS;
use crate::gl::{ClientGuard, DrawCall, Overrides, Program};
use crate::math::{Rect, luminance};
use crate::os::Failure;
use crate::state::Textures;
use crate::style::Look;

#[derive(Default)]
pub struct HaloPainter {
    pub program: Option<Program>,
}

impl HaloPainter {
    /// The scratch textures must hold the area as it was before the overlays, and as it is now.
    pub fn paint(
        &mut self,
        guard: &mut ClientGuard,
        textures: (&mut TextureCache, &Textures),
        scene: &Look,
        area: Rect,
    ) -> Result<(), Failure> {
        let gl = guard.gl;
        let sources = [FULL_VIEWPORT, include_str!("halo.frag")];
        let program = built_once(&mut self.program, gl, "halo", sources)?;
        let mut overrides = Overrides::new(gl);
        overrides.plain_fill(program, area);
        overrides.blend_by_alpha();
        let copies = [(c"before", Scratch::UnderOverlays), (c"after", Scratch::Colors)];
        for (unit, (name, which)) in (UNITS..).zip(copies) {
            overrides.texture(unit, || textures.0.bind_scratch(gl, textures.1, which));
            gl.Uniform1i(program.uniform(gl, name), unit as i32);
        }
        let ground = luminance(scene.paper.color);
        let ink = if ground < 0.4 { 0.9 } else { 0.1 };
        let settings = [area.to_vec4(), Vec4::new(ground, ink, 0.0, 0.0)];
        gl.uniform_vectors(program.uniform(gl, c"given_settings"), &settings);
        DrawCall::full_viewport().draw(guard);
        Ok(())
    }
}
