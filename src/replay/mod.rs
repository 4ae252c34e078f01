//! Runs a frame's timeline.

mod split;

use std::mem;

use parking_lot::Mutex;

use crate::gl::table::Family;
use crate::gl::{self, ClientGuard, Overrides, var};
use crate::lines::LineQueue;
use crate::os::catch_panic;
use crate::paint::surface::{PaintInputs, SurfacePainter};
use crate::paint::textures::Brightness;
use crate::paint::{Failure, Painter, backdrop};
use crate::record::Commands;
use crate::scene::{DrawPlan, Frame, InjectedPass, RasterState, Span, Step, View};
use crate::state::Textures;
use crate::style::Style;
use crate::style::look::{LineTechnique, Technique};
use split::Split;

struct Replay<'a, 'd> {
    painter: &'a mut Painter,
    guard: &'a mut ClientGuard,
    stream: &'a [u32],
    textures: &'a Textures,
    style: &'a Style,
    split: Option<Split>,
    drafts: &'a LineQueue<'d>,
    failure: Option<Failure>,
}

/// After a failure the rest of the frame is drawn as the program sent it.
pub fn replay(
    frame: &mut Frame,
    stream: &[u32],
    textures: &Textures,
    style: &Style,
    painter: &mut Painter,
    guard: &mut ClientGuard,
) -> Result<(), Failure> {
    // An export is of the whole picture.
    let split = painter.split.filter(|_| painter.capture.is_none()).map(Split::at);
    let scissors = split.map(|split| split.confine_marks(frame));
    frame.timeline.marks.sort_by_key(|&(step, _)| step);
    let (meshes, drafter) =
        (Mutex::new(mem::take(&mut frame.meshes)), mem::take(&mut painter.drafter));
    let inked = frame.timeline.marks.iter().filter_map(|&(_, mark)| match mark {
        InjectedPass::Ink { view, subpass } => Some((&frame.views[view], subpass)),
        _ => None,
    });
    let failure = drafter.while_drafting(&inked.collect::<Vec<_>>(), style, &meshes, |drafts| {
        let mut replay =
            Replay { painter, guard, stream, textures, style, split, drafts, failure: None };
        replay.follow(frame);
        replay.failure
    });
    (frame.meshes, painter.drafter) = (meshes.into_inner(), drafter);
    if let Some(scissors) = scissors {
        scissors.give_back(frame);
    }
    failure.map_or(Ok(()), Err)
}

impl Replay<'_, '_> {
    fn follow(&mut self, frame: &Frame) {
        let (mut at, mut marks) = (0, frame.timeline.marks.iter().peekable());
        loop {
            while let Some(&(_, mark)) = marks.next_if(|mark| mark.0 <= at) {
                self.mark(mark, &frame.views, frame.shader_stage.as_ref().map(|it| &it.0));
            }
            let Some(step) = frame.timeline.steps.get(at) else { break };
            at += 1;
            match step {
                Step::Commands(span) => self.run(span.commands(self.stream)),
                Step::Draw { span, view, draw, lasting } => match self.split {
                    None => self.draw(&frame.views[*view], *draw, span, lasting),
                    Some(split) => {
                        self.draw_split(split, &frame.views[*view], *draw, span, lasting)
                    }
                },
                Step::Call { span, end }
                    if self.failure.is_none() && frame.must_expand(at - 1, *end) =>
                {
                    self.compile_only(span)
                }
                Step::Call { span, end } => {
                    self.run(span.commands(self.stream));
                    at = *end;
                }
                Step::CallList(name) => {
                    self.step_aside();
                    self.guard.gl.CallList(*name);
                }
            }
        }
        self.step_aside();
    }

    fn run(&mut self, mut commands: Commands) {
        while self.painter.surface.is_engaged()
            && let Some(command) = commands.next()
        {
            if !SurfacePainter::is_harmless(&command) {
                self.step_aside();
            }
            command.execute(self.guard);
        }
        commands.execute(self.guard);
    }

    /// Takes our shader and textures out of the program's way.
    fn step_aside(&mut self) {
        self.painter.surface.disengage(self.guard.gl);
    }

    /// False if the painting was not done.
    fn attempt(&mut self, paint: impl FnOnce(&mut Self) -> Result<(), Failure>) -> bool {
        if self.failure.is_none() {
            self.failure = catch_panic(|| paint(self)).and_then(|result| result).err();
        }
        self.failure.is_none()
    }

    /// A list that was to be executed as it is compiled is only compiled; its steps follow.
    fn compile_only(&mut self, span: &Span) {
        let mut commands = span.commands(self.stream);
        if let Some(new_list) = commands.next().filter(|first| first.family() == Family::NewList) {
            self.step_aside();
            self.guard.gl.NewList(new_list.first(), gl::COMPILE);
            self.run(commands);
        }
    }

    fn draw_split(&mut self, split: Split, view: &View, at: usize, span: &Span, lasting: &[usize]) {
        let gl = self.guard.gl;
        // Both halves must start from the same colour and material.
        let must_rewind = !lasting.is_empty()
            && gl.get(var::ATTRIB_STACK_DEPTH) < gl.get(var::MAX_ATTRIB_STACK_DEPTH);
        if must_rewind {
            gl.PushAttrib(gl::CURRENT_BIT | gl::LIGHTING_BIT);
        }
        split.on_styled_side(gl, || self.draw(view, at, span, lasting));
        if must_rewind {
            gl.PopAttrib();
        }
        split.on_original_side(gl, || self.run(span.commands(self.stream)));
    }

    fn draw(&mut self, view: &View, at: usize, span: &Span, lasting: &[usize]) {
        if let Some(capture) = &mut self.painter.capture {
            crate::export::gather::read_textures(capture, self.guard.gl, &view.draws[at]);
        }
        let commands = span.commands(self.stream);
        let mut overrides = Overrides::new(self.guard.gl);
        let plan = view.draws[at].plan;
        if view.draws[at].role.is_solid() {
            self.painter.triangles[1] += view.draws[at].triangle_count() as u64;
        }
        let look = self.style.look(view.surface_of(at).class);
        if look.technique == Technique::None {
            self.run(commands);
            // The rim is the surface shader's work, so here it is a pass of its own.
            if plan == DrawPlan::Paint && look.lines.techniques.has(LineTechnique::Rim) {
                overrides.blend_by_alpha();
                overrides.test_depth_only(view.stage_of(at).low_depth_wins);
                overrides.switch(gl::STENCIL_TEST, false);
                self.paint_surface(view, at);
            }
            return;
        }
        let is_replaced = match plan {
            DrawPlan::Keep => false,
            DrawPlan::KeepOnTop => {
                overrides.bring_forward();
                false
            }
            DrawPlan::KeepSimplified => {
                self.step_aside();
                self.attempt(|replay| {
                    let (unit, texture) =
                        view.draws[at].evident_base.ok_or("no texture to simplify")?;
                    let derived_textures = &mut replay.painter.textures;
                    overrides.texture(unit, || {
                        derived_textures.bind_base(
                            replay.guard,
                            &texture,
                            replay.textures,
                            look.texture.simplify,
                            Brightness::AsSent,
                        );
                    });
                    Ok(())
                });
                false
            }
            DrawPlan::Skip => self.failure.is_none(),
            DrawPlan::Paint => self.paint_surface(view, at),
            DrawPlan::Repaint => {
                overrides.switch(gl::BLEND, false);
                self.paint_surface(view, at)
            }
        };
        if !is_replaced {
            if plan == DrawPlan::Repaint {
                drop(overrides);
            }
            return self.run(commands);
        }
        for command in lasting.iter().filter_map(|&position| commands.at(position)) {
            command.execute(self.guard);
        }
    }

    fn paint_surface(&mut self, view: &View, at: usize) -> bool {
        self.attempt(|replay| {
            replay.drafts.start();
            let inputs =
                PaintInputs { view, program_textures: replay.textures, style: replay.style };
            let Painter { surface, textures, static_draws, .. } = replay.painter;
            surface.paint(replay.guard, textures, static_draws, &inputs, at)
        })
    }

    fn mark(&mut self, mark: InjectedPass, views: &[View], shader_stage: Option<&RasterState>) {
        self.step_aside();
        self.attempt(
            |&mut Replay {
                 ref mut painter,
                 ref mut guard,
                 textures: program_textures,
                 style,
                 split,
                 drafts,
                 ..
             }| {
                let Painter { lines, image_edges, paper, textures, capture, .. } = painter;
                let inputs =
                    |view: usize| PaintInputs { view: &views[view], program_textures, style };
                let mut outline =
                    |subpass| image_edges.paint(guard, textures, program_textures, subpass, style);
                match mark {
                    InjectedPass::ImageEdges { view } => outline(&views[view].stages[0]),
                    InjectedPass::ShaderEdges => shader_stage.map_or(Ok(()), outline),
                    InjectedPass::Backdrop(mut behind) => {
                        behind.area = split.map_or(behind.area, |it| it.styled_part(behind.area));
                        backdrop::paint(guard.gl, behind, style);
                        Ok(())
                    }
                    InjectedPass::Paper { view } => {
                        paper.paint(guard, textures, &inputs(view), false)
                    }
                    InjectedPass::Grain { view } => {
                        paper.paint(guard, textures, &inputs(view), true)
                    }
                    InjectedPass::Ink { view, subpass } => {
                        let inputs = inputs(view);
                        if let Some(capture) = capture {
                            let meshes = &mut drafts.meshes.lock();
                            crate::export::gather::gather(capture, guard, &inputs, subpass, meshes);
                        }
                        drafts.with_next(inputs.view, subpass, |piece| {
                            lines.paint(guard, textures, &inputs, subpass, piece)
                        })
                    }
                }
            },
        );
    }
}
