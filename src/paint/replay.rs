//! Runs a frame's timeline.

use super::overrides::Overrides;
use super::surface::{Setting, SurfacePainter};
use super::{Failure, Painter, backdrop};
use crate::gl::table::Family;
use crate::gl::{self, Loan};
use crate::guard::guarded;
use crate::record::Commands;
use crate::scene::{self, Action, Frame, Mark, Meshes, Span, Step, View};
use crate::state::Textures;
use crate::style::Style;

struct Replay<'a> {
    painter: &'a mut Painter,
    loan: &'a mut Loan,
    stream: &'a [u32],
    textures: &'a Textures,
    style: &'a Style,
    failure: Option<Failure>,
}

/// After a failure the rest of the frame is drawn as the program sent it.
pub fn replay(
    frame: &mut Frame,
    stream: &[u32],
    textures: &Textures,
    style: &Style,
    painter: &mut Painter,
    loan: &mut Loan,
) -> Result<(), Failure> {
    let mut replay = Replay { painter, loan, stream, textures, style, failure: None };
    frame.timeline.marks.sort_by_key(|&(step, _)| step);
    let (mut at, mut marks_done) = (0, 0);
    loop {
        while let Some(&(_, mark)) =
            frame.timeline.marks.get(marks_done).filter(|mark| mark.0 <= at)
        {
            replay.mark(mark, &frame.views, &mut frame.meshes);
            marks_done += 1;
        }
        let Some(step) = frame.timeline.steps.get(at) else { break };
        at += 1;
        match step {
            Step::Commands(span) => replay.run(span.commands(stream)),
            Step::Draw { span, view, draw, lasting } => {
                replay.draw(&frame.views[*view], *draw, span, lasting)
            }
            Step::Call { span, end }
                if replay.failure.is_none() && frame.must_expand(at - 1, *end) =>
            {
                replay.compile_only(span)
            }
            Step::Call { span, end } => {
                replay.run(span.commands(stream));
                at = *end;
            }
            Step::CallList(name) => {
                replay.step_aside();
                replay.loan.gl.CallList(*name);
            }
        }
    }
    replay.step_aside();
    replay.failure.map_or(Ok(()), Err)
}

impl Replay<'_> {
    fn run(&mut self, commands: Commands) {
        for command in commands {
            if self.painter.surface.is_engaged() && !SurfacePainter::is_harmless(&command) {
                self.step_aside();
            }
            command.execute(self.loan);
        }
    }

    /// Takes our shader and textures out of the program's way.
    fn step_aside(&mut self) {
        self.painter.surface.disengage(self.loan.gl);
    }

    /// False if the painting was not done.
    fn attempt(&mut self, paint: impl FnOnce(&mut Self) -> Result<(), Failure>) -> bool {
        if self.failure.is_none() {
            self.failure = guarded(|| paint(self)).and_then(|result| result).err();
        }
        self.failure.is_none()
    }

    /// A list that was to be executed as it is compiled is only compiled; its steps follow.
    fn compile_only(&mut self, span: &Span) {
        let mut commands = span.commands(self.stream);
        if let Some(new_list) = commands.next().filter(|first| first.family() == Family::NewList) {
            self.step_aside();
            self.loan.gl.NewList(new_list.first(), gl::COMPILE);
            self.run(commands);
        }
    }

    fn draw(&mut self, view: &View, at: usize, span: &Span, lasting: &[usize]) {
        let commands = span.commands(self.stream);
        let mut overrides = Overrides::new(self.loan.gl);
        let action = view.draws[at].action;
        let is_replaced = match action {
            Action::Keep => false,
            Action::KeepOnTop => {
                overrides.bring_forward();
                false
            }
            Action::KeepSimplified => {
                self.step_aside();
                self.attempt(|replay| {
                    let (unit, texture) =
                        view.draws[at].evident_base.ok_or("no texture to simplify")?;
                    let twins = &mut replay.painter.textures;
                    overrides.texture(unit, || {
                        twins.bind_base(
                            replay.loan,
                            &texture,
                            replay.textures,
                            replay.style.look(view.draws[at].class).texture.simplify,
                        );
                    });
                    Ok(())
                });
                false
            }
            Action::Skip => self.failure.is_none(),
            Action::Paint | Action::Repaint => self.attempt(|replay| {
                if action == Action::Repaint {
                    overrides.switch(gl::BLEND, false);
                }
                let setting =
                    Setting { view, program_textures: replay.textures, style: replay.style };
                let Painter { surface, textures, .. } = replay.painter;
                surface.paint(replay.loan, textures, &setting, at)
            }),
        };
        if !is_replaced {
            if action == Action::Repaint {
                drop(overrides);
            }
            return self.run(commands);
        }
        for command in lasting.iter().filter_map(|&position| commands.at(position)) {
            command.execute(self.loan);
        }
    }

    fn mark(&mut self, mark: Mark, views: &[View], meshes: &mut Meshes) {
        self.step_aside();
        self.attempt(|replay| match mark {
            Mark::Backdrop(area) => {
                backdrop::paint(replay.loan.gl, area, replay.style);
                Ok(())
            }
            Mark::Paper { view } | Mark::Grain { view } => {
                let setting = Setting {
                    view: &views[view],
                    program_textures: replay.textures,
                    style: replay.style,
                };
                let Painter { paper, textures, .. } = replay.painter;
                paper.paint(replay.loan, textures, &setting, matches!(mark, Mark::Grain { .. }))
            }
            Mark::Ink { view, stage } => {
                let lines = scene::lines(&views[view], stage, replay.style, meshes);
                replay.painter.ink.paint(
                    replay.loan,
                    &lines,
                    &views[view].stages[stage],
                    replay.style,
                )
            }
        });
    }
}
