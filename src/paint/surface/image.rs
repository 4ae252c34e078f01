//! The *image level*: styles drawing that we cannot rebuild, from the colours and depths that it has
//! left in the framebuffer.

use glam::{Vec3, Vec4};

use super::shader::{Inputs, Variant};
use super::spare_units::{ActiveUnit, Sampler};
use super::{SurfacePainter, sheet};
use crate::gl::{self, ClientGuard, DrawCall, Gl, Overrides, Program, var};
use crate::math::{Rect, is_perspective, is_turned, typical_lens};
use crate::os::Failure;
use crate::paint::textures::{Scratch, TextureCache};
use crate::scene::RasterState;
use crate::state::Textures;
use crate::style::look::Technique;
use crate::style::{Style, SurfaceClass};

/// An image to be styled.
pub struct ImageJob<'a> {
    pub raster: &'a RasterState,
    /// Only pixels whose depth has changed since [`SurfacePainter::save_depths`] are styled.
    pub is_masked: bool,
    pub class: SurfaceClass,
    /// For drawing that has left no depths, the clear colour.
    pub depthless_on: Option<Vec3>,
    pub program_textures: &'a Textures,
    pub style: &'a Style,
}

impl SurfacePainter {
    /// Keeps a copy of the depths, so that what is drawn from now on can be told from the rest.
    pub fn save_depths(
        &mut self,
        gl: Gl,
        textures: &mut TextureCache,
        program_textures: &Textures,
        area: Rect,
    ) {
        if gl.can_read_depth() && area.intersect(area).is_some() {
            let _active = ActiveUnit::save(gl);
            self.units.activate(gl, Sampler::Glow);
            textures.bind_scratch(gl, program_textures, Scratch::EarlierDepths);
            gl.copy_depth(area);
            self.units.restore(gl);
        }
    }

    pub fn paint_image(
        &mut self,
        guard: &mut ClientGuard,
        textures: &mut TextureCache,
        job: &ImageJob,
    ) -> Result<(), Failure> {
        let (gl, raster, look) = (guard.gl, job.raster, job.style.look(job.class));
        let (area, buffer) = (raster.viewport, gl.get(var::DRAW_BUFFER));
        let can_paint = gl.can_read_depth() && gl.can_read_colors() && gl.can_swap_program();
        if look.technique == Technique::None || !can_paint || area.intersect(area).is_none() {
            return Ok(());
        }
        let mut overrides = Overrides::new(gl);
        overrides.program(Program(0));
        overrides.buffer(var::READ_BUFFER, buffer, Gl::ReadBuffer);
        overrides.viewport(area, [0.0, 1.0]);
        overrides.scissor(raster.scissor);
        overrides.color_mask([true, true, true, false]);
        overrides.plain_polygons();
        let has_srgb = guard.capabilities().is_modern.then_some(gl::FRAMEBUFFER_SRGB);
        [gl::DEPTH_TEST, gl::STENCIL_TEST, gl::BLEND]
            .into_iter()
            .chain(has_srgb)
            .for_each(|it| overrides.switch(it, false));
        let painted = self.draw_image(guard, textures, job);
        self.unbind(gl);
        painted
    }

    fn draw_image(
        &mut self,
        guard: &mut ClientGuard,
        textures: &mut TextureCache,
        job: &ImageJob,
    ) -> Result<(), Failure> {
        let (gl, class, area) = (guard.gl, job.class, job.raster.viewport);
        let (look, _active) = (job.style.look(class), ActiveUnit::save(gl));
        self.bind_style(guard, textures, job.program_textures, (look, class));
        let mut bind = |sampler, scratch| {
            self.units.activate(gl, sampler);
            textures.bind_scratch(gl, job.program_textures, scratch);
        };
        bind(Sampler::Glow, Scratch::EarlierDepths);
        bind(Sampler::Lightmap, Scratch::Depths);
        gl.copy_depth(area);
        bind(Sampler::Base, Scratch::Colors);
        gl.copy_colors(area);

        let variant =
            Variant { class, inputs: Inputs::Image, is_on_screen: true, ..Variant::PLAIN };
        let shader = self.shaders.get(gl, variant, look)?;
        gl.UseProgram(shader.program.0);
        let ([near, far], lens) = (job.raster.window_depths(), job.raster.projection);
        // Normals from depth look much the same under any typical perspective.
        let is_plain = is_perspective(lens) && !is_turned(lens);
        let lens = if is_plain { lens } else { typical_lens(area) };
        let ([cleared], [width, height]) =
            (gl.floats(var::DEPTH_CLEAR_VALUE), [area.width as f32, area.height as f32]);
        let settings = [
            Vec4::new(
                2.0 / (far - near),
                -(far + near) / (far - near),
                if job.depthless_on.is_some() { 2.0 } else { u8::from(job.is_masked).into() },
                1.0,
            ),
            Vec4::new(width, height, lens.x_axis.x, lens.y_axis.y).recip(),
            Vec4::new(1.0, sheet(look, textures.frame) as f32, 0.0, 0.0),
            job.depthless_on
                .unwrap_or(Vec3::new(lens.z_axis.z, lens.w_axis.z, cleared))
                .extend(0.0),
        ];
        gl.uniform_vectors(shader.settings, &settings);
        DrawCall::full_viewport().draw(guard);
        Ok(())
    }
}
