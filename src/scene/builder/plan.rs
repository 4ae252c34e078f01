//! Decides what a style does with each draw. No later step overrules the plan.

use std::ops::Range;

use super::depths::OcclusionCuller;
use super::{baked_light, sky};

use crate::scene::draw::{Draw, DrawMesh, DrawPlan};
use crate::scene::objects::{MeshCache, groups};
use crate::scene::passes::{Face, TextureLinks};
use crate::scene::raster_state::RasterState;
use crate::scene::role::Role;
use crate::scene::view::View;
use crate::style::look::{LineTechnique, Technique};
use crate::style::{Style, SurfaceClass};

/// The planner holds nothing that depends on the style, so it outlives a change of style.
#[derive(Default)]
pub struct Planner {
    meshes: MeshCache,
    culler: OcclusionCuller,
}

impl Planner {
    pub fn next_frame(&mut self) {
        self.meshes.next_frame();
    }

    /// Plans the draws from `first` on. Those before `first_pending` have been replayed. `may_cull` allows
    /// hidden objects to be left out, and `is_set_apart` says that a depth clear follows the view.
    pub fn plan(
        &mut self,
        view: &mut View,
        first_pending: usize,
        first: usize,
        style: &Style,
        may_cull: bool,
        is_set_apart: bool,
    ) {
        let pending = first..view.draws.len();
        reclassify_shells_and_masks(view, pending.clone(), is_set_apart && first == 0);
        if may_cull {
            self.find_hidden(view, pending.clone());
        }
        self.attach_meshes(view, pending.clone());
        reclassify_cloudy_sky(view, pending.clone());
        for at in pending {
            let shaded = plan_for_shading(view, at, first_pending);
            let plan = match view.surface_of(at).role {
                Role::Sky if style.paints() && style.scene().paper.is_backdrop => shaded,
                _ => plan_in_style(shaded, style, view.surface_of(at).class),
            };
            let draw = &mut view.draws[at];
            (draw.is_styled, draw.plan) = (shaded != DrawPlan::Keep, plan);
            log!(Debug, "draw: {:?}, {} triangles, {plan:?}", draw.role, draw.triangle_count());
        }
    }

    /// Groups the draws of a view that has ended, for its lines and for exports.
    pub fn find_objects(&mut self, view: &mut View) {
        let is_shown = |&at: &usize| view.is_3d_solid(&view.draws[at]) && !view.draws[at].is_hidden;
        view.objects = self.meshes.objects(&view.draws, (0..view.draws.len()).filter(is_shown));
    }

    fn find_hidden(&mut self, view: &mut View, pending: Range<usize>) {
        let is_simple = |raster: &RasterState| {
            raster.clip_planes == [None; 6]
                && !raster.clips_at_zero
                && raster.low_depth_wins == view.subpasses[0].raster.low_depth_wins
        };
        let is_candidate = |&at: &usize| {
            let draw = &view.draws[at];
            view.is_3d_solid(draw) && is_simple(&view.subpasses[draw.subpass].raster)
        };
        let mut current = None;
        for object in groups(&view.draws, pending.filter(is_candidate)) {
            let subpass = view.draws[object[0]].subpass;
            // Subpasses may interleave. Going back to an earlier subpass would mean gathering its
            // occluders again, so its later objects are not culled.
            if current.is_none_or(|current| current < subpass) {
                current = Some(subpass);
                self.culler.restart(&view.subpasses[subpass].raster, object[0]);
            }
            let is_hidden = current == Some(subpass)
                && object.iter().all(|&at| view.draws[at].has_plain_depth)
                && self.culler.is_hidden(&view.draws, &object);
            object.iter().for_each(|&at| view.draws[at].is_hidden = is_hidden);
        }
    }

    /// Welds the draws whose shading needs a mesh, and tells models from walls. Lightmapped draws,
    /// which are the bulk of a game's triangles, need no normals and are skipped.
    fn attach_meshes(&mut self, view: &mut View, pending: Range<usize>) {
        let needs_mesh = |&at: &usize| {
            let draw = &view.draws[at];
            let is_shaded =
                view.is_3d_solid(draw) || (draw.role == Role::Layer && draw.may_be_baked());
            is_shaded && !draw.is_hidden && !has_lightmap_all_over(view, at)
        };
        for object in self.meshes.objects(&view.draws, pending.filter(needs_mesh)) {
            let mesh = object.mesh(&view.draws);
            let baked = baked_light::find(
                object.parts.iter().map(|part| &view.draws[part.0]),
                mesh.is_model(),
            );
            let class = object.class(&view.draws, view.raster_of(object.parts[0].0).projection);
            for &(at, first_triangle) in &object.parts {
                let draw = &mut view.draws[at];
                draw.class = class;
                draw.welded =
                    Some(DrawMesh { mesh: mesh.clone(), hash: object.hash, first_triangle, baked });
            }
        }
    }
}

/// The plan for a draw under a style that shades surfaces.
fn plan_for_shading(view: &View, at: usize, first_pending: usize) -> DrawPlan {
    fault_point!("plan");
    let draw = &view.draws[at];
    let direct = if draw.direct.is_some() { DrawPlan::Direct } else { DrawPlan::KeepOnTop };
    let Some(under) = draw.passes.under.first() else {
        return match (view.is_3d_solid(draw), &draw.material) {
            _ if draw.is_hidden => DrawPlan::Skip,
            (true, Some(_)) => DrawPlan::Paint,
            (true, None) => direct,
            _ if matches!(draw.role, Role::Sky | Role::Mask) => direct,
            _ => DrawPlan::Keep,
        };
    };
    // A light pass is late for a surface that was painted before the driver had its lightmap.
    let is_late_for = |face: &Face| {
        let surface = face.draw as usize;
        draw.factors()[0].texture.changed_at > view.draws[surface].clock || surface < first_pending
    };
    if !view.draws[under.draw as usize].is_styled {
        DrawPlan::Keep
    } else if view.surface_of(at).role == Role::Sky {
        direct
    } else if draw.role == Role::Sheen {
        DrawPlan::Skip
    } else if draw.passes.is_absorbed {
        if draw.passes.under.iter().any(is_late_for) { DrawPlan::Repaint } else { DrawPlan::Skip }
    } else if draw.role == Role::Layer && draw.material.is_some() && has_own_tone(view, at) {
        DrawPlan::Paint
    } else {
        direct
    }
}

/// Adapts `shaded`, the result of [`plan_for_shading`], to a style that may keep the program's own
/// shading.
fn plan_in_style(shaded: DrawPlan, style: &Style, class: SurfaceClass) -> DrawPlan {
    let look = style.look(class);
    let has_rim = look.lines.techniques.has(LineTechnique::Rim);
    match look.technique {
        _ if !style.paints() => DrawPlan::Keep,
        Technique::None if shaded == DrawPlan::Paint && has_rim => DrawPlan::KeepWithRim,
        Technique::None => DrawPlan::Keep,
        _ => shaded,
    }
}

/// Gives their roles to sky boxes, and to black polygons that no light was added to.
fn reclassify_shells_and_masks(view: &mut View, pending: Range<usize>, is_set_apart: bool) {
    for draw in &mut view.draws[pending.clone()] {
        if draw.is_black && is_open_to_judgement(draw) && !draw.passes.has_added_light {
            draw.role = Role::Mask;
        }
    }
    let is_unlit = |&at: &usize| {
        view.is_3d_solid(&view.draws[at])
            && is_open_to_judgement(&view.draws[at])
            && view.draws[at].direct.is_some()
            && !has_lightmap(view, at)
    };
    let objects = groups(&view.draws, pending.filter(is_unlit));
    let is_alone = objects.iter().map(|it| it.len()).sum::<usize>() == view.draws.len();
    for object in objects {
        if sky::is_shell(
            object.iter().map(|&at| &view.draws[at]),
            view.raster_of(object[0]),
            is_set_apart && is_alone,
        ) {
            object.into_iter().for_each(|at| view.draws[at].role = Role::Sky);
        }
    }
}

/// Gives the sky's role to unlit polygons under an unlit layer. In a lightmapped world, such
/// polygons are sky and the layer is clouds.
fn reclassify_cloudy_sky(view: &mut View, pending: Range<usize>) {
    let is_unlit_layer =
        |&at: &usize| view.draws[at].role == Role::Layer && !has_own_tone(view, at);
    let under =
        pending.filter(is_unlit_layer).map(|at| view.draws[at].passes.under[0].draw as usize);
    let skies: Vec<_> = under
        .filter(|&at| !has_own_tone(view, at) && view.draws[at].subject.rule.role.is_none())
        .collect();
    if !skies.is_empty() && (0..view.draws.len()).any(|at| has_lightmap(view, at)) {
        skies.into_iter().for_each(|at| view.draws[at].role = Role::Sky);
    }
}

/// Whether the draw is a solid that no rule has made one.
fn is_open_to_judgement(draw: &Draw) -> bool {
    draw.role.is_solid() && draw.subject.rule.role.is_none()
}

/// Whether the draw's first triangle has a lightmap.
fn has_lightmap(view: &View, at: usize) -> bool {
    TextureLinks::of(&view.draws, Face { draw: at as u32, triangle: 0 }).light.is_some()
}

fn has_lightmap_all_over(view: &View, at: usize) -> bool {
    has_lightmap(view, at) && view.draws[at].passes.links.iter().all(|links| links.light.is_some())
}

/// Whether the program lights the draw in some way, so that it needs no headlight of ours.
fn has_own_tone(view: &View, at: usize) -> bool {
    let Draw { lights, welded, .. } = &view.draws[at];
    has_lightmap(view, at)
        || lights.is_some()
        || welded.as_ref().is_some_and(|it| it.baked.is_some())
}
