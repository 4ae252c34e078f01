//! Lines found in the depth buffer. They need no geometry, so they also show where surfaces pass
//! through each other, and outline what a program draws with its own shaders.

use glam::{Vec4, Vec4Swizzles};

use super::blend_into;
use crate::gl::client::UNITS;
use crate::gl::{ClientGuard, DrawCall, Program};
use crate::os::Failure;
use crate::paint::glsl::{FULL_VIEWPORT, built_once};
use crate::paint::surface::ImageJob;
use crate::paint::textures::{Scratch, TextureCache};
use crate::scene::{ImageDrawing, RasterState};
use crate::style::SurfaceClass;
use crate::style::look::{LineTechnique, LineTechniques};

#[derive(Default)]
pub struct ImageEdgePainter {
    pub program: Option<Program>,
}

impl ImageEdgePainter {
    /// `stands_in` says that the drawing has no other lines, so that any technique gets these.
    pub fn paint(
        &mut self,
        guard: &mut ClientGuard,
        textures: &mut TextureCache,
        job: &ImageJob,
        stands_in: bool,
    ) -> Result<(), Failure> {
        let &ImageJob {
            drawing: &ImageDrawing { ref raster, is_masked, class, .. },
            program_textures,
            style,
            light,
            ..
        } = job;
        let gl = guard.gl;
        // The depth buffer does not say what is a wall, so one look serves for walls and models.
        let classes = match class {
            SurfaceClass::Preset(_) => [class; 2],
            _ => [SurfaceClass::Model, SurfaceClass::Wall],
        };
        let mut looks = classes.map(|class| &style.look(class).lines).into_iter();
        let asked = looks.clone().find(|lines| lines.techniques.has(LineTechnique::Image));
        let stand_in = looks.find(|lines| {
            stands_in
                && lines.techniques != LineTechniques::default()
                && lines.silhouette.width > 0.0
        });
        let Some(lines) = asked.or(stand_in) else { return Ok(()) };
        if !gl.can_copy_depth(raster.viewport) || !gl.can_swap_program() {
            return Ok(());
        }
        let program = built_once(
            &mut self.program,
            gl,
            "edge",
            [FULL_VIEWPORT, include_str!("image_edges.frag")],
        )?;
        let mut overrides =
            blend_into(gl, &RasterState { stencil: None, ..raster.clone() }, program);
        let area = raster.viewport;
        overrides.read_what_is_drawn();
        overrides.texture(UNITS, || {
            textures.bind_scratch(gl, program_textures, Scratch::Depths);
            gl.copy_depth(area);
        });
        if is_masked {
            overrides.texture(UNITS + 1, || {
                textures.bind_scratch(gl, program_textures, Scratch::EarlierDepths)
            });
        }
        let light = light.filter(|it| it.marks_lines && asked.is_none());
        if let Some(light) = light {
            for (unit, which) in
                [(2, Scratch::Light(light.slot)), (3, Scratch::LightDepths(light.slot))]
            {
                overrides
                    .texture(UNITS + unit, || textures.bind_scratch(gl, program_textures, which));
            }
        }
        let at = |name| program.uniform(gl, name);
        for (name, unit) in [(c"light", 2), (c"light_depths", 3)] {
            gl.Uniform1i(at(name), UNITS as i32 + if light.is_some() { unit } else { 0 });
        }
        let [near, far] = raster.window_depths();
        gl.Uniform1i(at(c"depths"), UNITS as i32);
        gl.Uniform1i(at(c"earlier_depths"), UNITS as i32 + i32::from(is_masked));
        let unproject = raster.projection.inverse();
        let known = raster.depth_area().to_vec4();
        let low = known.xy() - area.to_vec4().xy() + 0.5;
        let high = low + known.zw() - 1.0;
        let settings = [
            area.to_vec4(),
            Vec4::new(
                2.0 / (far - near),
                -(far + near) / (far - near),
                gl.depth_step(),
                u8::from(is_masked).into(),
            ),
            Vec4::new(
                lines.image_width,
                lines.image_angle.to_radians(),
                lines.opacity,
                u8::from(light.is_some()).into(),
            ),
            unproject.x_axis,
            unproject.y_axis,
            unproject.z_axis,
            unproject.w_axis,
            Vec4::new(low.x, low.y, high.x, high.y),
        ];
        gl.uniform_vectors(at(c"given_settings"), &settings);
        for (name, color) in
            [(c"outline_color", lines.silhouette.color), (c"crease_color", lines.ridge.color)]
        {
            gl.Uniform3f(at(name), color.x, color.y, color.z);
        }
        DrawCall::full_viewport().draw(guard);
        Ok(())
    }
}
