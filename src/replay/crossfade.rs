//! `picture.strength`: lets the program's own picture show through the styled one. While styled drawing goes
//! on, each draw is also made as it was sent in a copy of the framebuffer, which is then blended in.

use super::steps::Replay;
use crate::gl::table::Family;
use crate::gl::{Gl, Offscreen, Overrides, Profile};
use crate::math::Rect;
use crate::os::Failure;
use crate::paint::Scratch;
use crate::record::Commands;
use crate::scene::{DrawPlan, InjectedPass, Step};

/// A viewport may claim far more than the window has. One with more pixels is styled in full.
const MOST_PIXELS: i64 = 1 << 26;

/// One context's copy of the framebuffer.
#[derive(Default)]
pub struct Crossfade {
    original: Offscreen,
    /// The area in which the copy is being drawn to.
    area: Option<Rect>,
}

impl Crossfade {
    pub fn is_open(&self) -> bool {
        self.area.is_some()
    }

    /// Has drawing go to the copy, for as long as the result lives.
    pub fn redirect(&self, gl: Gl) -> Overrides {
        self.original.copy_from(gl)
    }

    pub fn delete(&mut self, gl: Gl) {
        std::mem::take(self).original.delete(gl);
    }

    fn open(&mut self, gl: Gl, area: Rect) {
        let size = [area.x.saturating_add(area.width), area.y.saturating_add(area.height)];
        let can_copy = gl.is_modern() && gl.profile != Profile::Es && gl.can_copy_picture(area);
        if !(can_copy && gl.may_draw_unnoticed() && gl.can_swap_program())
            || Rect::from([0, 0, size[0], size[1]]).area() > MOST_PIXELS
        {
            return;
        }
        if !self.original.is_like_drawn(gl) {
            std::mem::replace(&mut self.original, Offscreen::like_drawn(gl)).delete(gl);
        }
        if self.original.draw_to(gl, &mut Overrides::new(gl), size) {
            self.original.copy_depths_from_drawn(gl);
            self.original.copy_colors_from_drawn(gl);
            self.area = Some(area);
        }
    }
}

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
