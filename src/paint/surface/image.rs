//! The *image level*: styles drawing that we cannot rebuild, from the colours and depths that it has
//! left in the framebuffer.

use glam::{Mat4, Vec3, Vec4};

use super::shader::{ImageInputs, Inputs, Redirect, Variant};
use super::spare_units::{ActiveUnit, SPARE_UNITS, Sampler};
use super::{SurfacePainter, sheet};
use crate::gl::{ClientGuard, DrawCall, Gl, Overrides, Program, var};
use crate::math::{is_perspective, is_turned, typical_lens};
use crate::os::Failure;
use crate::paint::textures::{Scratch, TextureCache};
use crate::scene::ImageDrawing;
use crate::state::Textures;
use crate::style::Style;
use crate::style::look::Technique;

/// An image to be styled.
pub struct ImageJob<'a> {
    pub drawing: &'a ImageDrawing,
    pub light: Option<CapturedLight>,
    /// The colours are in their scratch texture already.
    pub has_colors: bool,
    pub program_textures: &'a Textures,
    pub style: &'a Style,
}

/// The program's own light, where its draws have been captured.
#[derive(Clone, Copy)]
pub struct CapturedLight {
    /// The slot of the scratch textures that hold the light.
    pub slot: u8,
    /// The matrix from eye space to a space in which marks hold still.
    pub to_scene: Option<Mat4>,
    /// An alpha of zero marks the pixels whose lines come from triangles.
    pub marks_lines: bool,
    /// Post passes have changed the colours, which the slot holds as they were.
    pub is_processed: bool,
    pub is_mostly_known: bool,
    pub has_details: bool,
}

impl SurfacePainter {
    pub fn paint_image(
        &mut self,
        guard: &mut ClientGuard,
        textures: &mut TextureCache,
        job: &ImageJob,
        (exposure, redirect): (f32, Redirect),
    ) -> Result<(), Failure> {
        let (gl, raster, look) = (guard.gl, &job.drawing.raster, job.style.look(job.drawing.class));
        let (area, buffer) = (raster.viewport, gl.get(var::DRAW_BUFFER));
        let can_paint = gl.can_copy_picture(area) && gl.can_swap_program();
        if look.technique == Technique::None || !can_paint {
            return Ok(());
        }
        let mut overrides = Overrides::new(gl);
        overrides.plain_fill(Program(0), area);
        overrides.read_what_is_drawn();
        overrides.no_samplers(SPARE_UNITS);
        overrides.buffer(var::READ_BUFFER, buffer, Gl::ReadBuffer);

        overrides.scissor(raster.scissor);
        let painted = self.draw_image(guard, textures, job, (exposure, redirect));
        self.unbind(gl);
        painted
    }

    fn draw_image(
        &mut self,
        guard: &mut ClientGuard,
        textures: &mut TextureCache,
        job: &ImageJob,
        (exposure, redirect): (f32, Redirect),
    ) -> Result<(), Failure> {
        let (gl, class, area) = (guard.gl, job.drawing.class, job.drawing.raster.viewport);
        let &ImageDrawing { ref raster, is_masked, depthless_on, has_backdrop, .. } = job.drawing;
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
        if !job.has_colors {
            gl.copy_colors(area);
        }
        if let Some(light) = job.light {
            bind(Sampler::CapturedLight, Scratch::Light(light.slot));
            bind(Sampler::CapturedDepths, Scratch::LightDepths(light.slot));
            if light.has_details {
                bind(Sampler::CapturedDetails, Scratch::Details(light.slot));
            }
            if light.is_processed {
                bind(Sampler::CapturedColors, Scratch::HeldColors(light.slot));
            }
        }

        let ([near, far], lens) = (raster.window_depths(), raster.projection);
        // Normals from depth look much the same under any typical perspective.
        let is_plain = is_perspective(lens) && !is_turned(lens);
        let lens = if is_plain { lens } else { typical_lens(area) };
        let to_scene = job.light.and_then(|it| it.to_scene).filter(|_| is_plain);
        let inputs = Inputs::Image(ImageInputs {
            has_light: job.light.is_some(),
            has_details: job.light.is_some_and(|it| it.has_details),
            is_processed: job.light.is_some_and(|it| it.is_processed),
            guesses_light: job.light.is_none_or(|it| !it.is_mostly_known),
            has_backdrop,
        });
        let variant = Variant { class, inputs, is_on_screen: to_scene.is_none(), ..Variant::PLAIN };
        let to_scene = to_scene.unwrap_or(Mat4::IDENTITY);
        let columns = [0, 1, 2, 3].map(|at| to_scene.col(at));
        let pixel = 2.0 * to_scene.x_axis.length() / (lens.y_axis.y * area.height as f32);
        let ([cleared], [width, height]) =
            (gl.floats(var::DEPTH_CLEAR_VALUE), [area.width as f32, area.height as f32]);
        let settings = [
            Vec4::new(
                2.0 / (far - near),
                -(far + near) / (far - near),
                if depthless_on.is_some() { 2.0 } else { u8::from(is_masked).into() },
                1.0,
            ),
            Vec4::new(width, height, lens.x_axis.x, lens.y_axis.y).recip(),
            Vec4::new(pixel, sheet(look, textures.frame) as f32, 0.0, 0.0),
            depthless_on.unwrap_or(Vec3::new(lens.z_axis.z, lens.w_axis.z, cleared)).extend(0.0),
            Vec4::ZERO,
            Vec4::new(exposure, exposure.sqrt(), 0.0, 0.0),
        ];
        for (variant, redirect) in variant.with_separated(redirect) {
            let shader = self.shaders.get(gl, variant, look)?;
            gl.UseProgram(shader.program.0);
            gl.uniform_vectors(shader.program.uniform(gl, c"image_to_scene"), &columns);
            gl.uniform_vectors(shader.settings, &settings);
            let _target = redirect.map(|redirect| redirect());
            DrawCall::full_viewport().draw(guard);
        }
        Ok(())
    }
}
