//! Finds the steps of a replay at which a crossfade opens and closes.

use super::steps::Replay;
use crate::gl::Overrides;
use crate::gl::table::Family;
use crate::math::Rect;
use crate::os::Failure;
use crate::paint::Scratch;
use crate::record::Commands;
use crate::scene::{DrawPlan, InjectedPass, Step};

impl Replay<'_, '_> {
    fn fades(&self) -> bool {
        self.frame.style.scene().strength < 1.0 && self.frame.style.paints() && self.split.is_none()
    }

    /// Opens the copy before styled drawing, and blends it in before any drawing that it would lack.
    pub(super) fn fade_for_step(&mut self, step: &Step) {
        if !self.fades() {
            return;
        }
        match step {
            Step::Draw { view, draw, .. } => {
                self.open_fade(self.frame.views[*view].raster_of(*draw).viewport)
            }
            Step::Direct { draw, .. } if draw.plan == DrawPlan::Direct => {
                self.open_fade(draw.state.viewport)
            }
            Step::Commands(span) if !uses_framebuffer(span.commands(self.stream)) => {}
            Step::Call { .. } | Step::Hidden(_) => {}
            _ => self.close_fade(),
        }
    }

    pub(super) fn fade_for_pass(&mut self, pass: InjectedPass) {
        let of_view = |view: usize| self.frame.views[view].subpasses[0].raster.viewport;
        match pass {
            _ if !self.fades() => {}
            InjectedPass::Paper(area) => self.open_fade(area),
            InjectedPass::Backdrop(backdrop) => self.open_fade(backdrop.area),
            InjectedPass::Ink { view, .. }
            | InjectedPass::ImageEdges { view }
            | InjectedPass::Grain { view } => self.open_fade(of_view(view)),
            _ => self.close_fade(),
        }
    }

    fn open_fade(&mut self, area: Rect) {
        if self.crossfade.area.is_none_or(|open| open.union(area) != open) {
            self.close_fade();
            self.painter.unbind(self.guard.gl);
            self.crossfade.open(self.guard.gl, area);
        }
    }

    pub(super) fn close_fade(&mut self) {
        let Some(area) = self.crossfade.area.take() else { return };
        self.attempt(|replay| {
            let gl = replay.guard.gl;
            replay.painter.unbind(gl);
            let source = replay.crossfade.redirect(gl);
            replay.painter.save_copy(gl, replay.program_textures, Scratch::Canvas, area);
            drop(source);
            replay.blend_original(Scratch::Canvas, area, None)
        });
    }

    /// Lays a copy of the program's own colours over an area, as far as the style is not at full strength.
    pub(super) fn blend_original(
        &mut self,
        copy: Scratch,
        area: Rect,
        scissor: Option<Rect>,
    ) -> Result<(), Failure> {
        let (gl, strength) = (self.guard.gl, self.frame.style.scene().strength);
        if !self.fades() || !gl.can_swap_program() {
            return Ok(());
        }
        let mut overrides = Overrides::new(gl);
        overrides.read_what_is_drawn();
        self.painter.blend_copy(
            self.guard,
            self.program_textures,
            (copy, 1.0 - strength),
            area,
            scissor,
        )
    }
}

fn uses_framebuffer(mut commands: Commands) -> bool {
    use Family::*;
    let draws = |family| {
        matches!(
            family,
            Begin | Rect | ArrayDraw | EvalMesh | Bitmap | DrawPixels | CallList | CallLists
        )
    };
    let others = |family| matches!(family, Clear | CopyPixels | Accum | DrawBuffer | BeginQuery);
    commands.any(|it| draws(it.family()) || others(it.family()) || it.family().copies_to_texture())
}
