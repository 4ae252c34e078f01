//! Leaves the HUD out of a photo: 2D drawing in the window, and small views such as a status bar's models.

use super::steps::Replay;
use crate::gl::var;
use crate::scene::{InjectedPass, Role, Span, Step};

/// A view with less than one in this many of the largest view's pixels is part of the HUD.
const SMALL_VIEW: i64 = 16;

impl Replay<'_, '_> {
    /// The commands of a step, if they draw a part of a HUD that is to be hidden.
    pub(super) fn hidden_hud<'s>(&mut self, step: &'s Step) -> Option<&'s Span> {
        let (span, is_hud) = match step {
            _ if !self.frame.hides_hud => return None,
            Step::Draw { span, view, draw, .. } => {
                (span, self.is_hud(*view, self.frame.views[*view].surface_of(*draw).subpass))
            }
            Step::Direct { span, draw, .. } => {
                let is_small = SMALL_VIEW * draw.state.viewport.area() < *self.largest_view;
                (span, (draw.role == Role::Overlay || is_small) && !draw.state.reads_picture)
            }
            _ => return None,
        };
        (is_hud && self.draws_to_window()).then_some(span)
    }

    pub(super) fn is_pass_of_hidden_hud(&mut self, pass: InjectedPass) -> bool {
        let (view, subpass) = match pass {
            InjectedPass::Ink { view, subpass } => (view, subpass),
            InjectedPass::ImageEdges { view } | InjectedPass::Grain { view } => (view, 0),
            _ => return false,
        };
        self.frame.hides_hud && self.is_hud(view, subpass) && self.draws_to_window()
    }

    fn is_hud(&mut self, view: usize, subpass: usize) -> bool {
        let Some(subpass) = self.frame.views[view].subpasses.get(subpass) else { return false };
        let (pixels, follows_scene) = (subpass.raster.viewport.area(), *self.largest_view > 0);
        *self.largest_view = (*self.largest_view).max(if subpass.is_3d { pixels } else { 0 });
        SMALL_VIEW * pixels < *self.largest_view || (follows_scene && !subpass.is_3d)
    }

    /// What is drawn into a texture may be needed in later frames.
    fn draws_to_window(&self) -> bool {
        !self.guard.gl.is_modern() || self.guard.gl.get(var::DRAW_FRAMEBUFFER_BINDING) == 0
    }
}
