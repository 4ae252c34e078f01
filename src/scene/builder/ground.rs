//! Lays the style's backdrop and paper under a picture, once it is known to be 3D.

use super::FrameBuilder;
use super::direct_plan::Ground;
use super::target::Target;
use crate::math::Rect;
use crate::scene::frame::Frame;
use crate::scene::timeline::InjectedPass;

impl FrameBuilder {
    /// Schedules the backdrop and the paper for a viewport, where they can go and have not yet been
    /// laid. Returns whether the viewport has each.
    pub(super) fn lay_ground(
        &mut self,
        viewport: Rect,
        scissor: Option<Rect>,
        first_step: usize,
    ) -> (bool, bool) {
        self.fit_style(viewport);
        let Some(first_injectable) = self.first_injectable else { return (false, false) };
        let (Frame { timeline, style, .. }, target) = (&mut self.frame, &mut self.target);
        if target.contents.grounds.iter().all(|ground| ground.viewport != viewport) {
            let (clear_step, backdrop) = target
                .dark_clear
                .as_ref()
                .map_or((0, Vec::new()), |clear| (clear.step, clear.backdrop(viewport)));
            let (paper_step, mut paper) = target.blank.claim(viewport, first_step);
            paper =
                paper.iter().filter_map(|it| it.intersect(scissor.unwrap_or(viewport))).collect();
            let passes = (backdrop.iter().map(|&it| (clear_step, InjectedPass::Backdrop(it))))
                .chain(paper.iter().map(|&it| (paper_step, InjectedPass::Paper(it))));
            timeline.injected.extend(passes.map(|(step, pass)| (step.max(first_injectable), pass)));
            let look = style.scene();
            target.contents.has_ground |= (!backdrop.is_empty() && look.backdrop.is_some())
                || (!paper.is_empty() && look.paper.is_backdrop);
            target.contents.grounds.push(Ground {
                viewport,
                has_backdrop: !backdrop.is_empty(),
                has_grain_to_come: !paper.is_empty(),
            });
        }
        let ground = target.contents.grounds.iter_mut().find(|ground| ground.viewport == viewport);
        ground.map_or((false, false), |it| (it.has_backdrop, it.has_grain_to_come))
    }

    /// Plans the rest of the picture so far. `may_go_on` says that this is only a sync point.
    pub(super) fn end_picture(&mut self, may_go_on: bool) {
        let Target { contents, blank, .. } = &self.target;
        // A program draws its sky or HUD, asks a question, and then draws the scene as it did before.
        let expected = self.last_scene.filter(|_| {
            may_go_on && self.window.is_none() && !contents.has_solid && blank.has_pending()
        });
        let steps = self.frame.timeline.steps.len();
        if let Some((step, viewport)) = contents
            .first_3d
            .or(expected.map(|viewport| (steps, viewport)))
            .filter(|_| !contents.has_solid)
        {
            self.lay_ground(viewport, None, step);
        }
        self.plan_direct(expected.is_some());
    }
}
