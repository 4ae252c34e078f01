//! Adds the draws that are no part of a view, and decides what a style does with them. That waits
//! for the end of the picture, since only a picture with 3D drawing is styled.

use std::sync::Arc;

use glam::Mat4;

use super::sky::{fills_viewport, has_tilted_triangle, is_distant, is_floor};
use super::{Footprint, FrameBuilder};
use crate::math::{Rect, is_near_black, is_perspective};
use crate::scene::direct::{Blend, DirectState};
use crate::scene::draw::{Draw, DrawPlan};
use crate::scene::raster_state::RasterState;
use crate::scene::role::Role;
use crate::scene::timeline::{DirectDraw, Span, Step};
use crate::style::look::Technique;
use crate::style::{Style, SurfaceClass};

/// A background is among the first few 2D draws of a picture.
const MOST_EARLY_OVERLAYS: u32 = 4;

/// What a picture holds so far.
#[derive(Default)]
pub struct Contents {
    pub has_solid: bool,
    /// The step of the first pending draw that shows the picture to be 3D, solids aside.
    pub first_3d: Option<(usize, Rect)>,
    pub is_3d: bool,
    /// The style's paper or backdrop has been laid.
    pub has_ground: bool,
    /// The viewports that have had their chance of a backdrop and paper.
    pub grounds: Vec<Ground>,
    overlays: u32,
}

pub struct Ground {
    pub viewport: Rect,
    pub has_backdrop: bool,
    /// Paper has been laid, and no view has had its grain yet.
    pub has_grain_to_come: bool,
}

impl FrameBuilder {
    /// Whether the next 2D draw could be a background, so that its triangles are worth reading.
    pub fn may_be_background(&self) -> bool {
        let contents = &self.target.contents;
        self.style().paints() && !contents.has_solid && contents.overlays < MOST_EARLY_OVERLAYS
    }

    /// Whether the style would do anything with an overlay.
    pub fn wants_overlays(&self) -> bool {
        let look = self.style().scene();
        self.style().paints()
            && (look.paper.is_backdrop
                || (look.backdrop.is_some() && self.target.dark_clear.is_some()))
    }

    /// The role of a draw that lies on no surface, and whether the draw shows its picture to be 3D.
    pub(super) fn role_outside_view(
        &self,
        draw: &Draw,
        raster: &RasterState,
        footprint: Footprint,
    ) -> (Role, bool) {
        let is_early = !self.target.contents.has_solid;
        let (is_tilted, has_lens) =
            (has_tilted_triangle(draw, raster), is_perspective(raster.projection));
        let may_be_sky = draw.lights.is_none() && footprint.depth_write.is_none() && has_lens;
        let is_in_scene =
            footprint.tests_depth && (has_lens || self.has_subpass_with(raster.projection));
        let role = match draw.role {
            Role::Sky | Role::Shadow => draw.role,
            _ if draw.is_black && is_early && is_tilted && self.last_scene.is_none() => Role::Mask,
            Role::Overlay
                if !is_tilted && raster.stencil.is_some() && !is_early && is_shading(draw) =>
            {
                Role::Effect
            }
            _ if !is_tilted && !is_in_scene && is_early && fills_viewport(draw, raster) => {
                Role::Background
            }
            Role::Overlay => Role::Overlay,
            Role::Depthless if may_be_sky && is_early && !is_floor(draw, raster) => Role::Sky,
            _ if !is_tilted && !is_in_scene => Role::Overlay,
            Role::Depthless
                if may_be_sky && is_distant(draw, raster) && !is_floor(draw, raster) =>
            {
                Role::Sky
            }
            // The early ones stay a sky only if solids follow them.
            _ if may_be_sky && is_early && !is_floor(draw, raster) && !footprint.tests_depth => {
                Role::Sky
            }

            Role::Depthless => Role::Depthless,
            _ => Role::Effect,
        };
        (role, is_tilted && role != Role::Overlay)
    }

    fn has_subpass_with(&self, projection: Mat4) -> bool {
        let mut subpasses = self.frame.views.last().into_iter().flat_map(|view| &view.subpasses);
        subpasses.any(|it| it.is_3d && it.raster.projection == projection)
    }

    /// Adds a draw that is no part of a view. `is_3d` says that it shows its picture to be 3D.
    pub fn push_direct(
        &mut self,
        state: Arc<DirectState>,
        (role, is_3d): (Role, bool),
        footprint: Footprint,
        span: Span,
    ) {
        let step = self.timeline().insertion_point();
        let contents = &mut self.target.contents;
        contents.overlays += u32::from(role == Role::Overlay);
        if is_3d {
            contents.is_3d = true;
            contents.first_3d.get_or_insert((step, footprint.viewport));
        }
        let is_early = !contents.has_solid;
        self.target.blank.note_pending(step);
        let draw = DirectDraw { state, role, plan: DrawPlan::Keep, has_ground: false, is_early };
        self.timeline().steps.push(Step::Direct {
            span,
            draw,
            tests_depth: footprint.fills_by_depth,
        });
    }

    /// Plans the picture's pending direct draws. `expects_solids` says that solids are likely to
    /// come in this picture, if none has yet.
    pub(super) fn plan_direct(&mut self, expects_solids: bool) {
        let Contents { has_solid, is_3d, has_ground, .. } = self.target.contents;
        let has_solid = has_solid || expects_solids;
        if !(has_solid || is_3d) || !self.style().paints() {
            return;
        }
        for step in &mut self.frame.timeline.steps[self.target.picture.start..] {
            if let Step::Direct { draw, .. } = step {
                if draw.role == Role::Sky && !has_solid {
                    draw.role = if draw.state.blend == Blend::Opaque {
                        Role::Depthless
                    } else {
                        Role::Effect
                    };
                }
                draw.has_ground = has_ground;
                draw.plan = plan_of(draw, &self.frame.style);
                log!(Debug, "draw: {:?}, {:?}, {:?}", draw.role, draw.state.blend, draw.plan);
            }
        }
    }
}

/// Whether a 2D draw darkens what is under it, as one that fills in stencilled shadows does.
fn is_shading(draw: &Draw) -> bool {
    draw.direct.as_ref().is_some_and(|it| {
        it.stages.is_empty() && (it.blend.multiplies() || it.blend == Blend::Over)
    })
}

fn plan_of(draw: &DirectDraw, style: &Style) -> DrawPlan {
    let (state, on_paper) = (&draw.state, style.scene().paper.is_backdrop);
    let is_picture =
        state.blend == Blend::Opaque && state.cutoff.is_none() && !state.stages.is_empty();
    let is_added = matches!(state.blend, Blend::Add { .. });
    match draw.role {
        Role::Overlay if !draw.has_ground || state.blend.multiplies() => DrawPlan::Keep,
        Role::Overlay
            if is_picture && draw.is_early && is_near_black(state.clear_color.truncate()) =>
        {
            DrawPlan::KeepUnboxed
        }
        Role::Overlay if !is_picture && (on_paper || is_added) => DrawPlan::KeepWithHalo,
        Role::Overlay => DrawPlan::Keep,
        // Paper takes the place of a sky even where surfaces keep their own shading.
        Role::Sky if on_paper => DrawPlan::Direct,
        _ if style.look(SurfaceClass::Wall).technique == Technique::None => DrawPlan::Keep,
        _ => DrawPlan::Direct,
    }
}
