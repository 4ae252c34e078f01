//! Draws a scene's surfaces, lines and paper on the real driver, in a style.

#![forbid(unsafe_code)]

mod copy;
mod exposure;
mod glsl;
mod halo;
mod inputs;
mod lines;
mod paper;
pub mod surface;
mod textures;

use std::sync::Arc;

pub use glsl::{FULL_VIEWPORT, built_once};
pub use inputs::PaintInputs;
pub use surface::{CapturedLight, DirectJob, EarlierLights, ImageJob, Redirect, look_number};
pub use textures::{Scratch, StyleTexture, TextureCache, style_image};

use crate::gl::{self, ClientGuard, Gl, Overrides};
use crate::lines::LineChunk;
use crate::lines::stroke::QuadVertex;
use crate::math::Rect;
use crate::os::Failure;
use crate::programmable::{PaintedTexture, StandIn};
use crate::record::{Command, Commands};
use crate::scene::{Backdrop, RasterState};
use crate::state::{Texture, Textures};
use crate::style::look::Technique;
use crate::style::{Look, Style, SurfaceClass};
use copy::CopyPainter;
use exposure::Exposure;
use halo::HaloPainter;
use lines::{ImageEdgePainter, LinePainter};
use paper::PaperPainter;
use surface::SurfacePainter;
use textures::{Brightness, Cells, Reader, Request};

/// Our GL objects and scratch memory. Contexts that share objects share one painter.
#[derive(Default)]
pub struct Painter {
    /// The style that the textures and cached vertices were made for.
    made_for: Option<Arc<Style>>,
    pub exposure: Exposure,
    surface: SurfacePainter,
    lines: LinePainter,
    image_edges: ImageEdgePainter,
    paper: PaperPainter,
    copies: CopyPainter,
    halo: HaloPainter,
    pub textures: TextureCache,
}

impl Painter {
    /// Sets the style to paint in. Call this before each replay, since the contexts that share a
    /// painter change style one by one.
    pub fn use_style(&mut self, gl: Gl, style: &Arc<Style>) {
        let is_other = |old: Arc<Style>| !Arc::ptr_eq(&old, style) && old != *style;
        if self.made_for.replace(style.clone()).is_some_and(is_other) {
            self.surface.restyle(gl);
            self.paper.restyle();
            self.textures.restyle();
        }
    }

    /// Shades one of the view's draws. Our shader and textures stay bound, for the next surface.
    pub fn paint_surface(
        &mut self,
        guard: &mut ClientGuard,
        inputs: &PaintInputs,
        draw: usize,
        redirect: Redirect,
    ) -> Result<(), Failure> {
        self.textures.schedule.note_scene();
        self.surface.paint(guard, &mut self.textures, &self.exposure, inputs, (draw, redirect))
    }

    /// Whether the shader and textures of a surface are still bound.
    pub fn is_bound(&self) -> bool {
        self.surface.is_bound()
    }

    /// Unbinds the surface shader, and restores the program's textures on the spare units.
    pub fn unbind(&mut self, gl: Gl) {
        self.surface.unbind(gl);
    }

    /// Unbinds the surface shader and its textures only if they would change what the command does.
    pub fn unbind_for(&mut self, gl: Gl, command: &Command) {
        if !SurfacePainter::is_harmless(command) {
            self.unbind(gl);
        }
    }

    /// Gets ready for the program's own commands to make a direct draw. Our shader and textures stay
    /// bound afterwards, and the rest is undone when the result is dropped.
    pub fn bind_direct(
        &mut self,
        guard: &mut ClientGuard,
        job: &DirectJob,
    ) -> Result<Overrides, Failure> {
        self.surface.bind_direct(guard, &mut self.textures, job)
    }

    /// Gives the program's commands to the driver, with those of their vertices that are static kept there.
    pub fn execute(&mut self, guard: &mut ClientGuard, commands: Commands) {
        self.surface.static_draws.execute(guard, commands);
    }

    /// Binds our painted copy of a base texture to the active unit, for the program's own shader to read.
    /// Returns its parts, if it has cells.
    pub fn bind_simplified(
        &mut self,
        guard: &mut ClientGuard,
        texture: &Texture,
        program_textures: &Textures,
        (look, class): (&Look, SurfaceClass),
        stand_in: StandIn,
    ) -> Option<PaintedTexture> {
        if look.technique == Technique::None {
            guard.gl.BindTexture(gl::TEXTURE_2D, texture.name);
            return None;
        }
        let reader = if stand_in == StandIn::Colors { Reader::Surface } else { Reader::Plain };
        let request = Request { texture, look, class, brightness: Brightness::WithGain, reader };
        let Cells { colors, borders, lines, sizes, .. } =
            self.textures.bind_base(guard, program_textures, request).cells?;
        Some(PaintedTexture { colors, borders, lines, sizes, pen_scale: look.lines.scale })
    }

    pub fn paint_lines(
        &mut self,
        guard: &mut ClientGuard,
        inputs: &PaintInputs,
        raster: &RasterState,
        chunk: &LineChunk,
    ) -> Result<(), Failure> {
        self.lines.paint(guard, &mut self.textures, inputs, raster, chunk)
    }

    /// Inks a draw that has just been made, under its own depth test.
    pub fn paint_outline(
        &mut self,
        guard: &mut ClientGuard,
        raster: &RasterState,
        vertices: &[QuadVertex],
    ) -> Result<(), Failure> {
        let tests_depth = guard.gl.is_on(gl::DEPTH_TEST);
        self.lines.ink.paint(guard, raster, vertices, tests_depth)
    }

    /// `stands_in` says that the drawing has no other lines, so that any technique gets these.
    pub fn paint_image_edges(
        &mut self,
        guard: &mut ClientGuard,
        job: &ImageJob,
        stands_in: bool,
    ) -> Result<(), Failure> {
        self.image_edges.paint(guard, &mut self.textures, job, stands_in)
    }

    /// Copies an area of the drawn framebuffer. For colours, its draw buffer must be the read buffer.
    pub fn save_copy(&mut self, gl: Gl, program_textures: &Textures, which: Scratch, area: Rect) {
        copy::save(gl, (&mut self.textures, program_textures), which, area);
    }

    /// Writes a copy back to the drawn framebuffer.
    pub fn paint_copy(
        &mut self,
        guard: &mut ClientGuard,
        program_textures: &Textures,
        which: Scratch,
        area: Rect,
    ) -> Result<(), Failure> {
        self.blend_copy(guard, program_textures, (which, 1.0), area, None)
    }

    /// As [`Self::paint_copy`], with an opacity and a scissor.
    pub fn blend_copy(
        &mut self,
        guard: &mut ClientGuard,
        program_textures: &Textures,
        copy: (Scratch, f32),
        area: Rect,
        scissor: Option<Rect>,
    ) -> Result<(), Failure> {
        self.copies.paint(guard, (&mut self.textures, program_textures), copy, (area, scissor))
    }

    /// Inks round the light overlays that have been drawn since [`Scratch::UnderOverlays`] was saved.
    pub fn paint_halo(
        &mut self,
        guard: &mut ClientGuard,
        program_textures: &Textures,
        style: &Style,
        area: Rect,
    ) -> Result<(), Failure> {
        self.save_copy(guard.gl, program_textures, Scratch::Colors, area);
        self.halo.paint(guard, (&mut self.textures, program_textures), style.scene(), area)
    }

    /// Shades and outlines drawing from its colours and depths alone.
    pub fn paint_image(
        &mut self,
        guard: &mut ClientGuard,
        job: &ImageJob,
        redirect: Redirect,
    ) -> Result<(), Failure> {
        self.textures.schedule.note_scene();
        let gain = self.exposure.gain(job.style.look(job.drawing.class));
        self.surface.paint_image(guard, &mut self.textures, job, (gain, redirect))?;
        if job.drawing.depthless_on.is_some() {
            Ok(())
        } else {
            self.paint_image_edges(guard, job, true)
        }
    }

    /// Lays the paper under a view, or with `is_grain` its grain over the view.
    pub fn paint_paper(
        &mut self,
        guard: &mut ClientGuard,
        program_textures: &Textures,
        style: &Style,
        area: Rect,
        is_grain: bool,
    ) -> Result<(), Failure> {
        self.paper.paint(guard, &mut self.textures, program_textures, style.scene(), area, is_grain)
    }

    /// Lets new textures be shown unpainted for some frames, or has each frame wait for them.
    pub fn defer_textures(&mut self, may_defer: bool) {
        self.textures.schedule.may_defer = may_defer;
    }

    /// Whether the last frame showed a texture that is still to be painted.
    pub fn showed_unpainted_textures(&self) -> bool {
        self.textures.schedule.was_incomplete()
    }

    /// The program is about to use or delete a texture name, which may be one of ours.
    pub fn release_texture(&mut self, gl: Gl, name: u32) {
        self.textures.release_name(gl, name);
        self.exposure.forget_texture(name);
    }

    pub fn owns_buffer(&self, name: u32) -> bool {
        self.surface.static_draws.vertex_cache.owns(name)
    }

    /// The program is about to use or delete a buffer name, which may be ours.
    pub fn release_buffer(&mut self, gl: Gl, name: u32) {
        if self.owns_buffer(name) {
            self.surface.static_draws.vertex_cache.delete(gl);
        }
    }

    /// The driver is about to get a call that we do not track, which may name our buffer.
    pub fn note_unknown_call(&mut self) {
        self.surface.static_draws.vertex_cache.doubt_name();
    }

    /// Gives up all our texture and buffer names, before tracking is suspended.
    pub fn release_all(&mut self, gl: Gl) {
        self.textures.delete_all(gl);
        self.surface.static_draws.vertex_cache.delete(gl);
    }

    /// Deletes every GL object of ours, shaders included.
    pub fn delete_objects(&mut self, gl: Gl) {
        self.release_all(gl);
        let Self { surface, lines, image_edges, paper, copies, halo, .. } = std::mem::take(self);
        let in_pairs = paper.programs.into_iter().chain(copies.programs).flatten();
        let built_once =
            lines.programs().chain(image_edges.program).chain(halo.program).chain(in_pairs);
        built_once.chain(surface.programs()).for_each(|program| gl.DeleteProgram(program.0));
    }

    pub fn next_frame(&mut self) {
        self.exposure.next_frame();
        self.textures.next_frame();
        self.surface.static_draws.next_frame();
    }
}

/// Clears the area behind a view to the style's backdrop colour, if it has one.
pub fn paint_backdrop(gl: Gl, backdrop: Backdrop, style: &Style) {
    let Some(color) = style.scene().backdrop else { return };
    let mut overrides = Overrides::new(gl);
    overrides.scissor(Some(backdrop.area));
    overrides.color_mask([true; 4]);
    overrides.clear_color(color.extend(backdrop.alpha).to_array());
    gl.Clear(gl::COLOR_BUFFER_BIT);
}
