//! Runs one frame's timeline, step by step.

use rustc_hash::FxHashMap;

use super::capturing::Capturing;
use super::crossfade::Crossfade;
use super::ended_stretch::EndedStretch;
use super::split::{Split, confined};
use super::target_extent::TargetExtent;
use super::triangles::execute_as_triangles;
use crate::export::{FrameExport, Separator};
use crate::gl::table::Family;
use crate::gl::{self, ClientGuard, Overrides, var};
use crate::lines::LineQueue;
use crate::os::{Failure, catch_panic};
use crate::paint::{
    DirectJob, EarlierLights, ImageJob, PaintInputs, Painter, Redirect, Scratch, paint_backdrop,
};
use crate::programmable::{Capturer, Programs};
use crate::record::Commands;
use crate::scene::{
    Backdrop, Capture, Clears, DirectState, DrawPlan, Frame, ImageDrawing, InjectedPass, Role,
    Span, Step, View,
};
use crate::state::Textures;
use crate::style::SurfaceClass;
use crate::style::look::LineTechnique;

pub struct Replay<'a, 'q> {
    pub frame: &'a Frame,
    pub stream: &'a [u32],
    pub program_textures: &'a Textures,
    pub guard: &'a mut ClientGuard,
    pub painter: &'a mut Painter,
    pub programs: &'a mut Programs,
    pub capturer: &'a mut Capturer,
    pub export: Option<&'a mut FrameExport>,
    pub separator: &'a mut Separator,
    pub crossfade: &'a mut Crossfade,
    pub largest_view: &'a mut i64,
    /// The clears that came before the latest draw.
    pub clears: Clears,
    pub held: &'a mut Vec<EndedStretch>,
    pub extent: &'a mut TargetExtent,
    /// The view in which a surface was last painted.
    pub metered_view: Option<*const View>,
    pub lines: &'a LineQueue<'q>,
    pub split: Option<Split>,
    /// The number of solid triangles so far in the frame.
    pub triangles: &'a mut u64,
    /// The lights that passes have added so far, by the indices of the view and of the surface.
    pub earlier_lights: FxHashMap<(usize, u32), EarlierLights>,
    pub failure: Option<Failure>,
}

impl<'a> Replay<'a, '_> {
    pub fn run(mut self) -> Result<(), Failure> {
        let frame = self.frame;
        let (mut at, mut injected) = (0, frame.timeline.injected.iter().peekable());
        loop {
            while let Some(&(_, pass)) = injected.next_if(|&&(step, _)| step <= at) {
                if !self.is_pass_of_hidden_hud(pass) {
                    self.unbind();
                    self.fade_for_pass(pass);
                    self.attempt(|replay| replay.inject(pass));
                }
            }
            let Some(step) = frame.timeline.steps.get(at) else { break };
            at += 1;
            if let Some(span) = self.hidden_hud(step) {
                self.execute_unseen(span.commands(self.stream));
                continue;
            }
            self.note_for_separation(step);
            self.fade_for_step(step);
            match step {
                Step::Commands(span) => self.execute(span.commands(self.stream)),
                Step::Triangles(span) => self.execute_as_triangles(span.commands(self.stream)),
                Step::Draw { span, view, draw, state_commands } => match self.keeps_original() {
                    false => self.draw(*view, *draw, span, state_commands),
                    true => self.draw_both_ways(*view, *draw, span, state_commands),
                },
                Step::Direct { span, draw, tests_depth } => {
                    let (commands, as_triangles) =
                        (span.commands(self.stream), *tests_depth && frame.sends_triangles);
                    // A bitmap moves the raster position, so it cannot be drawn twice.
                    let is_bitmap = commands.peek().is_some_and(|it| it.family() == Family::Bitmap);
                    if self.keeps_original() && draw.plan != DrawPlan::Keep && !is_bitmap {
                        self.as_styled(|it| {
                            it.draw_outside_view(draw, commands.clone(), as_triangles)
                        });
                        rewind_color(self.guard, &draw.state);
                        self.as_original(commands);
                    } else {
                        self.draw_outside_view(draw, commands, as_triangles);
                    }
                }
                Step::Call { span, end }
                    if self.failure.is_none() && frame.must_expand(at - 1, *end) =>
                {
                    self.compile_only(span)
                }
                Step::Call { span, end } => {
                    self.close_fade();
                    self.execute(span.commands(self.stream));
                    at = *end;
                }
                Step::Captured(span, capture) => self.draw_and_capture(span, capture),
                Step::CallList(name) => self.call_list(*name),
                Step::Hidden(span) => self.execute_unseen(span.commands(self.stream)),
            }
        }
        self.close_fade();
        self.unbind();
        self.failure.map_or(Ok(()), Err)
    }

    fn inputs(&self, view: usize) -> PaintInputs<'a> {
        let Self { frame, program_textures, .. } = *self;
        PaintInputs {
            view: &frame.views[view],
            program_textures,
            style: &frame.style,
            sends_triangles: frame.sends_triangles,
        }
    }

    pub(super) fn execute(&mut self, mut commands: Commands) {
        while let Some(command) = self.painter.is_bound().then(|| commands.peek()).flatten() {
            self.painter.unbind_for(self.guard.gl, &command);
            if self.painter.is_bound() {
                command.execute(self.guard);
                commands.next();
            }
        }
        match self.frame.is_painted && self.failure.is_none() {
            true => self.painter.execute(self.guard, commands),
            false => commands.execute(self.guard),
        }
    }

    pub(super) fn call_list(&mut self, name: u32) {
        self.unbind();
        self.guard.restore_attributes();
        self.guard.gl.CallList(name);
    }

    fn draw_and_capture(&mut self, span: &Span, capture: &Capture) {
        let commands = span.commands(self.stream);
        self.unbind();
        let is_drawn = self.attempt(|replay| {
            let Replay { painter, programs, capturer, program_textures, frame, guard, .. } = replay;
            let capturing =
                Capturing { painter, capturer, programs, program_textures, style: &frame.style };
            capturing.draw(guard, capture, |guard| commands.clone().execute(guard));
            Ok(())
        });
        if !is_drawn {
            self.execute(commands);
        }
    }

    /// Makes a draw for the state that it leaves, with no effect on the framebuffer.
    pub(super) fn execute_unseen(&mut self, commands: Commands) {
        let mut overrides = Overrides::new(self.guard.gl);
        overrides.color_mask([false; 4]);
        overrides.leave_depth_and_stencil();
        self.execute(commands);
    }

    /// Makes a draw of the scene as the program sent it, but split as our copies of its surface are.
    fn keep(&mut self, commands: Commands) {
        match self.frame.sends_triangles {
            true => self.execute_as_triangles(commands),
            false => self.execute(commands),
        }
    }

    pub(super) fn execute_as_triangles(&mut self, commands: Commands) {
        self.unbind();
        execute_as_triangles(commands, self.guard);
    }

    fn unbind(&mut self) {
        self.painter.unbind(self.guard.gl);
    }

    /// Does some work of ours, unless earlier work has failed. Returns false if the work failed or
    /// was not done.
    pub(super) fn attempt(&mut self, work: impl FnOnce(&mut Self) -> Result<(), Failure>) -> bool {
        if self.failure.is_none() {
            self.failure = catch_panic(|| work(self)).and_then(|result| result).err();
        }
        self.failure.is_none()
    }

    /// Compiles a `GL_COMPILE_AND_EXECUTE` list without executing it, since the steps that follow
    /// stand in for its execution.
    pub(super) fn compile_only(&mut self, span: &Span) {
        let mut commands = span.commands(self.stream);
        if let Some(new_list) = commands.next().filter(|first| first.family() == Family::NewList) {
            self.unbind();
            self.guard.restore_attributes();
            self.guard.gl.NewList(new_list.first(), gl::COMPILE);
            self.execute(commands);
        }
    }

    /// Whether styled draws are made as they were sent too: beside a split, or for a crossfade.
    fn keeps_original(&self) -> bool {
        self.split.is_some() || self.crossfade.is_open()
    }

    fn as_styled(&mut self, draw: impl FnOnce(&mut Self)) {
        match self.split {
            Some(split) => split.on_styled_side(self.guard.gl, || draw(self)),
            None => draw(self),
        }
    }

    fn as_original(&mut self, commands: Commands) {
        match self.split {
            Some(split) => split.on_original_side(self.guard.gl, || self.execute(commands)),
            None => {
                let _target = self.crossfade.redirect(self.guard.gl);
                self.execute(commands);
            }
        }
    }

    fn draw_both_ways(&mut self, view: usize, at: usize, span: &Span, state_commands: &[usize]) {
        let gl = self.guard.gl;
        // Both must start from the same current colour and GL material.
        let must_rewind = !state_commands.is_empty()
            && gl.get(var::ATTRIB_STACK_DEPTH) < gl.get(var::MAX_ATTRIB_STACK_DEPTH);
        if must_rewind {
            self.guard.restore_attributes();
            gl.PushAttrib(gl::CURRENT_BIT | gl::LIGHTING_BIT);
        }
        self.as_styled(|replay| replay.draw(view, at, span, state_commands));
        if must_rewind {
            self.guard.restore_attributes();
            gl.PopAttrib();
        }
        self.as_original(span.commands(self.stream));
    }

    /// Carries out the plan for a draw. `state_commands` gives the positions of the commands that must run
    /// even if the draw is replaced.
    fn draw(&mut self, view: usize, at: usize, span: &Span, state_commands: &[usize]) {
        let (gl, inputs, commands) = (self.guard.gl, self.inputs(view), span.commands(self.stream));
        let draw = &inputs.view.draws[at];
        self.clears = inputs.view.clears;
        if let Some(export) = &mut self.export {
            export.add_textures(gl, draw);
        }
        if draw.role.is_solid() {
            *self.triangles += draw.triangle_count() as u64;
        }
        let mut overrides = Overrides::new(gl);
        let is_replaced = match draw.plan {
            DrawPlan::Keep | DrawPlan::KeepWithHalo | DrawPlan::KeepUnboxed => false,
            DrawPlan::KeepOnTop => {
                overrides.bring_forward();
                false
            }
            DrawPlan::Direct => {
                if !draw.passes.under.is_empty() {
                    overrides.bring_forward();
                }
                let mut job =
                    draw.direct.as_ref().map(|state| self.job_in_view(state, &inputs, at));
                if let (Role::AddedLight, Some(job), Some(lights)) =
                    (draw.role, &mut job, draw.lights)
                {
                    let earlier =
                        self.earlier_lights.entry((view, draw.passes.under[0].draw)).or_default();
                    job.earlier_lights = *earlier;
                    // A stencil test keeps a light from parts of the surface that we cannot tell.
                    if draw.has_plain_depth {
                        earlier.add(gl, lights.mask);
                    }
                }
                if job.is_some_and(|job| {
                    self.draw_directly(&job, commands.clone(), inputs.sends_triangles)
                }) {
                    return;
                }
                false
            }
            DrawPlan::KeepWithRim => {
                self.keep(commands);
                overrides.blend_by_alpha();
                overrides.test_depth_only(inputs.view.raster_of(at).low_depth_wins);
                overrides.switch(gl::STENCIL_TEST, false);
                self.paint_surface(&inputs, at);
                return;
            }
            DrawPlan::Skip => self.failure.is_none(),
            DrawPlan::Paint => self.paint_surface(&inputs, at),
            DrawPlan::Repaint => {
                let mut unblended = Overrides::new(gl);
                unblended.switch(gl::BLEND, false);
                self.paint_surface(&inputs, at)
            }
        };
        if !is_replaced {
            return self.keep(commands);
        }
        for command in state_commands.iter().filter_map(|&position| commands.at(position)) {
            command.execute(self.guard);
        }
    }

    fn job_in_view(
        &self,
        state: &'a DirectState,
        inputs: &PaintInputs,
        at: usize,
    ) -> DirectJob<'a> {
        let (draw, surface) = (&inputs.view.draws[at], inputs.view.surface_of(at));
        DirectJob {
            class: surface.class,
            has_ground: inputs.view.has_ground(inputs.style),
            has_added_light: draw.passes.has_added_light,
            ..self.direct_job(state, if surface.role == Role::Sky { Role::Sky } else { draw.role })
        }
    }

    fn paint_surface(&mut self, inputs: &PaintInputs, at: usize) -> bool {
        self.attempt(|replay| {
            if replay.metered_view.replace(inputs.view) != Some(inputs.view) {
                let exposure = &mut replay.painter.exposure;
                exposure.meter_if_new(replay.guard.gl, inputs.view, inputs.program_textures);
            }
            let (gl, viewport) = (replay.guard.gl, inputs.view.raster_of(at).viewport);
            let (is_separated, is_effect) = (
                replay.separates(viewport, inputs.view.draws[at].class),
                !inputs.view.draws[at].role.is_solid(),
            );
            let redirect = || replay.separator.redirect(gl, is_effect);
            let redirect: Redirect = is_separated.then_some(&redirect);
            replay.painter.paint_surface(replay.guard, inputs, at, redirect)
        })
    }

    fn inject(&mut self, pass: InjectedPass) -> Result<(), Failure> {
        let Self { frame, program_textures, .. } = *self;
        if let (Some(export), InjectedPass::Ink { view, subpass }) = (&mut self.export, pass) {
            export.add_subpass(
                self.guard,
                &frame.views[view],
                subpass,
                program_textures,
                &frame.style,
            );
        }
        match pass {
            InjectedPass::Image(at) => self.finish_stretch(&frame.images[at]),
            InjectedPass::Texture(texture) => {
                if let Some(export) = &mut self.export {
                    export.add_used_texture(self.guard.gl, &texture, program_textures);
                }
                Ok(())
            }
            _ if frame.style.paints() => self.paint(pass),
            _ => Ok(()),
        }
    }

    fn paint(&mut self, pass: InjectedPass) -> Result<(), Failure> {
        let Self { frame, program_textures, split, .. } = *self;
        self.separate_ground(pass);
        let raster_of = |view: usize, subpass: usize| {
            confined(split, &frame.views[view].subpasses[subpass].raster)
        };
        match pass {
            InjectedPass::ImageEdges { view } => {
                let (gl, mut raster) = (self.guard.gl, raster_of(view, 0));
                self.painter.exposure.meter_if_due(gl, &frame.views[view], program_textures);
                if frame.views[view].is_carved || frame.style.has_lines(LineTechnique::Image) {
                    self.extent.confine(gl, &mut raster);
                }
                let drawing = &ImageDrawing::new(raster, SurfaceClass::Model);
                let job = ImageJob {
                    drawing,
                    light: None,
                    has_colors: false,
                    program_textures,
                    style: &frame.style,
                };
                self.painter.paint_image_edges(self.guard, &job, frame.views[view].is_carved)
            }
            InjectedPass::Label(_) | InjectedPass::Image(_) | InjectedPass::Texture(_) => Ok(()),
            InjectedPass::HeldImages(images) => self.paint_held(images),
            InjectedPass::SaveColors(area) => self.over_picture(area, |replay| {
                let gl = replay.guard.gl;
                replay.painter.save_copy(gl, program_textures, Scratch::UnderOverlays, area);
                Ok(())
            }),
            InjectedPass::Halo(area) => self.over_picture(area, |replay| {
                replay.painter.paint_halo(replay.guard, program_textures, &frame.style, area)
            }),
            InjectedPass::SaveDepths(area) => {
                let gl = self.guard.gl;
                if gl.can_copy_depth(area) {
                    self.painter.save_copy(gl, program_textures, Scratch::EarlierDepths, area);
                }
                Ok(())
            }
            InjectedPass::Backdrop(Backdrop { area, alpha }) => {
                let area = split.map_or(area, |split| split.styled_part(area));
                paint_backdrop(self.guard.gl, Backdrop { area, alpha }, &frame.style);
                Ok(())
            }
            InjectedPass::Paper(area) => {
                let area = split.map_or(area, |split| split.styled_part(area));
                self.painter.paint_paper(self.guard, program_textures, &frame.style, area, false)
            }
            InjectedPass::Grain { view } => {
                raster_of(view, 0).visible_area().map_or(Ok(()), |area| {
                    self.painter.paint_paper(self.guard, program_textures, &frame.style, area, true)
                })
            }
            InjectedPass::Ink { view, subpass } => {
                let (inputs, mut raster) = (self.inputs(view), raster_of(view, subpass));
                if frame.style.has_lines(LineTechnique::Strokes) {
                    self.extent.confine(self.guard.gl, &mut raster);
                }
                self.lines.with_next(inputs.view, subpass, |chunk| {
                    self.painter.paint_lines(self.guard, &inputs, &raster, chunk)
                })
            }
        }
    }
}

/// Gets ready to make a draw again, which may set the colour part of the way through.
pub(super) fn rewind_color(guard: &mut ClientGuard, state: &DirectState) {
    guard.restore_attributes();
    guard.gl.Color4f(state.color.x, state.color.y, state.color.z, state.color.w);
}
