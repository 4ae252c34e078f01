//! Paints a direct draw: binds a shader that stands in for the fixed-function state, and has the
//! program's own commands make the draw.

mod earlier_lights;
mod environment;
mod shader;

use glam::{Vec2, Vec3, Vec4};

pub use earlier_lights::EarlierLights;
pub use shader::DirectVariant;

use super::shader::CellUse;
use super::spare_units::{ActiveUnit, SIMPLIFIED_SAMPLERS};
use super::{SurfacePainter, fog_color, sheet};
use crate::gl::{self, ClientGuard, Overrides};
use crate::os::Failure;
use crate::paint::textures::{BoundBase, Brightness, Reader, Request, TextureCache};
use crate::scene::{Blend, Coloring, DirectState, DrawPlan, Role, ToneSource};
use crate::state::Textures;
use crate::style::{Style, SurfaceClass};
use environment::ActiveStage;
use shader::Treatment;

/// A smaller point would be lost in the grain of the paper.
const LEAST_POINT_SIZE: f32 = 1.8;

/// How many pixels wider than its line a rubbed-out band is.
const RUBBED_MARGIN: f32 = 4.0;

/// A draw that is to be painted directly.
#[derive(Clone, Copy)]
pub struct DirectJob<'a> {
    pub state: &'a DirectState,
    pub role: Role,
    pub plan: DrawPlan,
    pub class: SurfaceClass,
    /// The style's paper or backdrop lies under the draw.
    pub has_ground: bool,
    /// The value of [`crate::scene::Passes::has_added_light`].
    pub has_added_light: bool,
    pub earlier_lights: EarlierLights,
    /// The draw's diffuse colours are sent as `glColor`, in place of its GL materials.
    pub has_materials_as_colors: bool,
    /// Which time this is that a line is drawn as a stroke. `None` leaves its shape alone.
    pub stroke_pass: Option<u32>,
    /// The pass only rubs out the marks under a white line, whose ink would be lost on a dark thing.
    pub rubs_out: bool,
    /// The pass paints the separation of an export.
    pub is_separated: bool,
    pub program_textures: &'a Textures,
    pub style: &'a Style,
}

impl SurfacePainter {
    /// Binds the shader and textures for a direct draw. The rest of what it needs is set for as long
    /// as the result lives.
    pub fn bind_direct(
        &mut self,
        guard: &mut ClientGuard,
        textures: &mut TextureCache,
        job: &DirectJob,
    ) -> Result<Overrides, Failure> {
        let (gl, state, look) = (guard.gl, job.state, job.style.look(job.class));
        let stages = state.stages.iter().filter_map(|&stage| ActiveStage::of(stage, gl));
        let mut variant = DirectVariant::new(job, stages.collect(), look);
        let (sheet, _active) = (sheet(look, textures.frame), ActiveUnit::save(gl));
        self.bind_style(guard, textures, job.program_textures, (look, job.class));
        let mut base = BoundBase::AS_SENT;
        for (at, texture) in state.simplified.iter().enumerate().filter(|_| variant.simplifies()) {
            let is_base =
                at == 0 && matches!(variant.treatment, Treatment::Surface | Treatment::AddedLight);
            let brightness = match state.coloring {
                _ if !is_base || (variant.melts && look.paper.is_backdrop) => Brightness::AsSent,
                _ if variant.melts => Brightness::KeepingBlack,
                Coloring::Lit { lights, .. } => Brightness::under(ToneSource::Lights(lights), look),
                _ => Brightness::under(ToneSource::Headlight, look),
            };
            let reader = if at == 0 { variant.base_reader() } else { Reader::Effect };
            let request = Request { texture, look, class: job.class, brightness, reader };
            let sampler = SIMPLIFIED_SAMPLERS[at];
            let bound = self.bind_base(guard, textures, job.program_textures, sampler, request);
            base = if at == 0 { bound } else { base };
        }
        variant.cells = CellUse::of(base.cells);
        let shader = self.shaders.get_direct(gl, &variant, look)?;
        gl.UseProgram(shader.program.0);
        let fog = state
            .fog
            .map_or(Vec3::ZERO, |fog| fog_color(fog.color, job.has_ground, job.style.scene()));
        let pixel = 2.0 / Vec2::new(state.viewport.width as f32, state.viewport.height as f32);
        let (pass, hand) = (job.stroke_pass.unwrap_or(0), look.lines.hand());
        let jitter = if pass == 0 { hand.jitter / 2.0 } else { hand.jitter };
        let settings = [
            Vec4::new(pixel.x, pixel.y, 1.0, if state.is_mirrored { -1.0 } else { 1.0 }),
            state.clear_color,
            Vec4::new(state.pixel_size, sheet as f32, state.cutoff.unwrap_or(0.0), pass as f32),
            fog.extend(jitter),
            base.cell_sizes(),
        ];
        gl.uniform_vectors(shader.settings, &settings);
        if variant.treatment == Treatment::AddedLight {
            gl.uniform_vectors(
                shader.program.uniform(gl, c"tone_earlier_lights"),
                &job.earlier_lights.0,
            );
        }

        let mut overrides = Overrides::new(gl);
        match variant.treatment {
            Treatment::Halo => {
                overrides.blend([gl::SRC_ALPHA, gl::ONE_MINUS_SRC_ALPHA, gl::ZERO, gl::ONE]);
                overrides.leave_depth_and_stencil();
                // A halo is moved by moving the viewport, and must stay inside the real one.
                if !gl.is_on(gl::SCISSOR_TEST) {
                    overrides.scissor(Some(state.viewport));
                }
            }
            Treatment::Stroke => {
                let least = if state.is_points { LEAST_POINT_SIZE } else { look.lines.own_width() };
                let margin = if job.rubs_out { RUBBED_MARGIN } else { 0.0 };
                let thinning = if pass == 0 { 1.0 } else { hand.thin };
                overrides.smooth_lines(state.is_points, |own| {
                    (own.max(least) * thinning).max(1.0) + margin
                });
                overrides.blend_by_alpha();
                overrides.leave_depth_and_stencil();
            }
            Treatment::Line if matches!(state.blend, Blend::Add { .. }) => {
                overrides.blend_by_alpha()
            }
            Treatment::Unboxed => overrides.blend_by_alpha(),
            // The first light replaces the dark surface, and each later one shows where it is brighter.
            Treatment::AddedLight if job.has_added_light => overrides.blend_by_maximum(),
            Treatment::AddedLight => overrides.switch(gl::BLEND, false),
            _ if variant.covers(look) => {
                overrides.blend([gl::ONE, gl::ONE_MINUS_SRC_ALPHA, gl::ZERO, gl::ONE])
            }
            _ => {}
        }
        if state.is_points {
            overrides.switch(gl::VERTEX_PROGRAM_POINT_SIZE, true);
        }
        Ok(overrides)
    }
}
