//! Paints draws a second time for the separation of an export, and gathers the lines that no subpass has.

use super::steps::{Replay, rewind_color};
use super::triangles::execute_as_triangles;
use crate::export::{LooseLine, Loss, outline_of};
use crate::gl::table::Family;
use crate::gl::{self, Gl, Overrides, var};
use crate::math::Rect;
use crate::record::Commands;
use crate::scene::{Blend, Coloring, DirectDraw, DrawPlan, InjectedPass, Step, View};
use crate::style::SurfaceClass;
use crate::style::look::Technique;

impl Replay<'_, '_> {
    fn wants_separation(&self) -> bool {
        self.export.as_ref().is_some_and(|it| it.wants_separation()) && self.frame.style.paints()
    }

    /// Call this before a painted draw, once `self.clears` is right for it. Returns true if the draw is to
    /// be made for the separation too.
    pub(super) fn separates(&mut self, viewport: Rect, class: SurfaceClass) -> bool {
        let (gl, style) = (self.guard.gl, &self.frame.style);
        if !self.wants_separation() || style.look(class).technique == Technique::None {
            return false;
        }
        let Some(export) = &mut self.export else { return false };
        self.separator
            .finish_if_cleared(gl, self.clears)
            .into_iter()
            .for_each(|it| export.add_separation(it));
        let is_ready = self.separator.prepare(gl, self.clears, viewport, style);
        self.note_loss(!is_ready, Loss::Separation);
        is_ready
    }

    pub(super) fn note_loss(&mut self, is_lost: bool, loss: Loss) {
        self.export.iter_mut().filter(|_| is_lost).for_each(|it| it.vector.note(loss));
    }

    /// Notes drawing that reaches the program's framebuffer and not the separation.
    pub(super) fn note_for_separation(&mut self, step: &Step) {
        use Family::*;
        if !self.wants_separation() {
            return;
        }
        let has = |commands: Commands, families: &[Family]| {
            commands.into_iter().any(|it| families.contains(&it.family()))
        };
        let is_kept = |plan| {
            !matches!(plan, DrawPlan::Direct | DrawPlan::Paint | DrawPlan::Repaint | DrawPlan::Skip)
        };
        let (draws, may_draw) = match step {
            Step::Commands(span) | Step::Triangles(span) => (
                has(
                    span.commands(self.stream),
                    &[Begin, Rect, ArrayDraw, EvalMesh, Bitmap, DrawPixels, CallLists],
                ),
                has(span.commands(self.stream), &[CallList, Clear, CopyPixels]),
            ),
            Step::Draw { view, draw, .. } => {
                (false, is_kept(self.frame.views[*view].draws[*draw].plan))
            }
            Step::Direct { draw, .. } => (is_kept(draw.plan), false),
            Step::Captured(..) | Step::CallList(_) => (false, true),
            Step::Call { .. } | Step::Hidden(_) => (false, false),
        };
        if draws || may_draw {
            self.separator.note_other_drawing();
        }
        self.note_loss(draws, Loss::Overlays);
    }

    /// Lays the same ground in the separation as a pass is about to lay in the picture.
    pub(super) fn separate_ground(&mut self, pass: InjectedPass) {
        let scene = self.frame.style.scene();
        let (area, color) = match pass {
            InjectedPass::Paper(area) => {
                (area, Some(scene.paper.color).filter(|_| scene.paper.is_backdrop))
            }
            InjectedPass::Backdrop(backdrop) => (backdrop.area, scene.backdrop),
            _ => return,
        };
        color.into_iter().for_each(|color| self.separator.lay_ground(self.guard.gl, area, color));
    }

    /// Gathers the program's own lines or points, which are about to be drawn.
    pub(super) fn separate_lines(
        &mut self,
        draw: &DirectDraw,
        commands: &Commands,
        as_triangles: bool,
    ) {
        let (gl, state, look) = (self.guard.gl, &*draw.state, self.frame.style.look(draw.class()));
        if !self.separates(state.viewport, draw.class()) {
            return;
        }
        self.painter.unbind(gl);
        // Our shader inks a lit line by its own colour, unless the line adds light.
        let unlit = match (state.coloring, state.blend) {
            (_, Blend::Add { .. }) | (Coloring::Plain | Coloring::Ambient, _) => None,
            (Coloring::Lit { lights, .. }, _) => Some(lights),
        };
        let mut overrides = Overrides::new(gl);
        unlit.inspect(|_| overrides.switch(gl::LIGHTING, false));
        let mut lines = gl.fed_back_lines(|| {
            if as_triangles {
                execute_as_triangles(commands.clone(), self.guard)
            } else {
                commands.clone().execute(self.guard)
            }
            rewind_color(self.guard, state);
        });
        drop(overrides);
        if unlit.is_some_and(|it| it.uses_gl_material) {
            let diffuse = gl.parameter(Family::Material, gl::FRONT, gl::DIFFUSE);
            lines.iter_mut().for_each(|it| it.color = diffuse.into());
        }
        let has_flags = commands.clone().any(|it| it.family() == Family::EdgeFlag);
        self.note_loss(lines.is_empty() && has_flags, Loss::FlaggedEdges);
        let [own] = gl.floats(if state.is_points { var::POINT_SIZE } else { var::LINE_WIDTH });
        let width = if state.can_be_stroke { own.max(look.lines.own_width()) } else { own };
        let (cleared_to, sign) =
            (draw.has_ground.then_some(state.clear_color.truncate()), depth_sign(gl));
        self.export.iter_mut().for_each(|it| it.vector.has_loose_lines |= !lines.is_empty());
        self.separator.add_lines(
            lines.iter().map(|it| LooseLine::of_program(it, width, look, cleared_to, sign)),
        );
    }

    /// Gathers the outline of glass or of a depthless solid.
    pub(super) fn separate_outline(&mut self, view: &View) {
        if self.separates(view.subpasses[0].raster.viewport, view.draws[0].class) {
            let lines = outline_of(view, &self.frame.style, depth_sign(self.guard.gl));
            self.export.iter_mut().for_each(|it| it.vector.has_loose_lines |= !lines.is_empty());
            self.separator.add_lines(lines);
        }
    }
}

/// 1 if the depth test favours low depths, -1 if it favours high ones, and `None` if it hides nothing.
fn depth_sign(gl: Gl) -> Option<f32> {
    match gl.get(var::DEPTH_FUNC) {
        _ if !gl.is_on(gl::DEPTH_TEST) || gl.depth_bits() == 0 => None,
        gl::LESS | gl::LEQUAL | gl::EQUAL => Some(1.0),
        gl::GREATER | gl::GEQUAL => Some(-1.0),
        _ => None,
    }
}
