//! Adds the draws that are no part of a view, and decides what a style does with them. That waits
//! for the end of the picture, since only a picture with 3D drawing is styled.

use std::sync::Arc;

use glam::Mat4;

use super::sky::{covered_share, has_tilted_triangle, is_distant, is_floor, is_scenery};
use super::{Footprint, FrameBuilder};
use crate::math::{Rect, is_near_black, is_perspective};
use crate::scene::direct::{Blend, DirectState};
use crate::scene::draw::{Draw, DrawPlan};
use crate::scene::label::Subject;
use crate::scene::raster_state::RasterState;
use crate::scene::role::Role;
use crate::scene::timeline::{DirectDraw, Span, Step};
use crate::scene::view::{Subpass, View};
use crate::style::look::Technique;
use crate::style::{Style, SurfaceClass};

/// A background is among the first few 2D draws of a picture.
const MOST_EARLY_OVERLAYS: u32 = 4;

/// Glowing cards at more distances than this are sprites in the scene, and no HUD.
const MOST_HUD_DISTANCES: u32 = 4;

/// What a picture holds so far.
#[derive(Default)]
pub struct Contents {
    pub has_solid: bool,
    /// The step of the first pending draw that shows the picture to be 3D, solids aside.
    pub first_3d: Option<(usize, Rect)>,
    pub is_3d: bool,
    pub has_carved_depths: bool,
    has_depthless: bool,
    pub has_shader_sky: bool,
    /// A blit or a shader's 2D draw may have brought the scene here from a framebuffer object.
    pub may_hold_copy: bool,
    /// The first 3D draw is outlined although it is no solid, so the picture needs a backdrop as solids do.
    pub has_outline: bool,
    /// The style's paper or backdrop has been laid.
    pub has_ground: bool,
    /// The viewports that have had their chance of a backdrop and paper.
    pub grounds: Vec<Ground>,
    overlays: u32,
    /// The viewport of the shaders' overlays whose halo is to come.
    pub overlaid: Option<Rect>,
    /// The distance of the last glowing card that faced the eye, and how often that has changed.
    cards: (f32, u32),
    /// A 3D draw has written depths and no colours.
    pub has_depth_mask: bool,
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
        &mut self,
        draw: &Draw,
        raster: &RasterState,
        footprint: Footprint,
    ) -> (Role, bool) {
        let is_early = !self.target.contents.has_solid;
        let (is_tilted, has_lens) =
            (has_tilted_triangle(draw, raster), is_perspective(raster.projection));
        // A small card that faces the eye is a logo or a label, even if it comes first.
        let may_be_sky = draw.lights.is_none()
            && footprint.depth_write.is_none()
            && has_lens
            && (is_tilted || covered_share(draw, raster) > 0.15);
        let is_in_scene =
            footprint.tests_depth && (has_lens || self.has_subpass_with(raster.projection));
        let is_added = draw.direct.as_ref().is_some_and(|it| matches!(it.blend, Blend::Add { .. }));
        let mut is_sprite = false;
        if is_added && has_lens && !is_tilted && !is_in_scene && draw.subject.rule.role.is_none() {
            let (last, changes) = &mut self.target.contents.cards;
            let matrix = raster.projection * draw.modelview;
            // One draw may hold all the cards.
            for triangle in (0..draw.triangle_count()).step_by(draw.triangle_count().div_ceil(16)) {
                let distance = (matrix * draw.geometry.corners(triangle)[0].extend(1.0)).w;
                *changes += u32::from(
                    (std::mem::replace(last, distance) - distance).abs() > 1e-3 * distance,
                );
            }
            is_sprite = *changes > MOST_HUD_DISTANCES;
        }
        let role = match draw.role {
            _ if is_sprite => Role::Effect,
            _ if draw.subject.rule.role.is_some() => draw.role,
            Role::Sky | Role::Shadow => draw.role,
            _ if draw.is_black && is_early && is_tilted && self.last_scene.is_none() => Role::Mask,
            Role::Overlay
                if !is_tilted && raster.stencil.is_some() && !is_early && is_shading(draw) =>
            {
                Role::Effect
            }
            _ if !is_tilted && !is_in_scene && is_early && is_scenery(draw, raster) => {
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
        (role, (is_tilted || is_sprite) && role != Role::Overlay)
    }

    /// A view of a draw alone, if it may be glass or a depthless solid.
    pub(super) fn outline_of(
        &mut self,
        draw: &Draw,
        role: Role,
        raster: &RasterState,
    ) -> Option<Box<View>> {
        let state = draw.direct.as_ref().filter(|it| it.cutoff.is_none())?;
        // Smoke and sparks are not lit.
        let is_glass = state.blend == Blend::Over && draw.lights.is_some();
        let is_solid = draw.role == Role::Depthless;
        if !(is_glass || is_solid) || !matches!(role, Role::Depthless | Role::Effect | Role::Sky) {
            return None;
        }
        let class = draw.subject.rule.class().unwrap_or(SurfaceClass::Model);
        let mut view = Box::new(View {
            draws: vec![Draw { role: Role::Surface, class, subpass: 0, ..draw.clone() }],
            subpasses: vec![Subpass::new(raster.clone(), true, Vec::new())],
            ..View::default()
        });
        self.planner.find_objects(&mut view);
        self.target.contents.has_outline |= !self.target.contents.is_3d;
        Some(view)
    }

    /// Whether a solid is only a flat sheet, which a 3D mask in the depth buffer cuts to shape.
    pub fn is_cut_by_depth_mask(&self, draw: &Draw, raster: &RasterState) -> bool {
        let contents = &self.target.contents;
        contents.has_depth_mask
            && !contents.has_solid
            && draw.role.is_solid()
            && !draw.tests_equal_depth
            && !is_perspective(raster.projection)
            && !has_tilted_triangle(draw, raster)
            && is_scenery(draw, raster)
            && self.obstacle_to_image(raster.viewport).is_none()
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
        subject: Subject,
        outline: Option<Box<View>>,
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
        let (is_early, follows_depthless) = (!contents.has_solid, contents.has_depthless);
        contents.has_depthless |= role == Role::Depthless;
        self.target.blank.note_pending(step);
        let draw = DirectDraw {
            state,
            role,
            subject,
            plan: DrawPlan::Keep,
            has_ground: false,
            is_early,
            follows_depthless,
            outline,
            inset: None,
            clears: self.clears,
        };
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
        let viewports = self.target.contents.grounds.iter().map(|ground| ground.viewport);
        let scene = viewports.max_by_key(|viewport| viewport.area());
        for step in &mut self.frame.timeline.steps[self.target.picture.start..] {
            if let Step::Direct { draw, .. } = step {
                if draw.role == Role::Sky && !has_solid && draw.subject.rule.role.is_none() {
                    draw.role = if draw.state.blend == Blend::Opaque {
                        Role::Depthless
                    } else {
                        Role::Effect
                    };
                }
                // A halo would turn a glow into a blot.
                let is_glow = self.shown.has_glow_passes
                    && draw.role == Role::Overlay
                    && matches!(draw.state.blend, Blend::Add { .. });
                draw.has_ground = has_ground && !is_glow;
                let is_inset = |scene: &Rect| {
                    draw.role == Role::Background && scene.area() < draw.state.viewport.area()
                };
                draw.inset = scene.filter(is_inset);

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
    let (state, on_paper) = (&draw.state, style.look(draw.class()).paper.is_backdrop);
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
        Role::Overlay if !is_picture && (on_paper || is_added || draw.follows_depthless) => {
            DrawPlan::KeepWithHalo
        }
        Role::Overlay => DrawPlan::Keep,
        // Paper takes the place of a sky even where surfaces keep their own shading.
        Role::Sky if on_paper => DrawPlan::Direct,
        _ if style.look(draw.class()).technique == Technique::None => DrawPlan::Keep,
        _ => DrawPlan::Direct,
    }
}
