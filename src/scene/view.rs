//! A *view*: the draws that share a viewport, a target and the contents of the depth buffer.

use glam::{Mat4, Vec3};

use super::draw::{Draw, DrawPlan};
use super::multipass::{Face, SurfaceIndex, TextureLinks, stack};
use super::objects::{DrawMesh, MeshCache, groups};
use super::occlusion_cull::OcclusionCuller;
use super::raster_state::RasterState;
use super::role::Role;
use super::tone::{Baked, may_be_baked};
use crate::gl;
use crate::math::is_perspective;
use crate::style::SurfaceClass;

#[derive(Default)]
pub struct View {
    pub draws: Vec<Draw>,
    pub stages: Vec<RasterState>,
    /// Our backdrop is behind it.
    pub has_backdrop: bool,
    /// It is the first in its part of the window, so paper may go under and over it.
    pub has_paper: bool,
    pub clears: Clears,
    /// Something may have moved the depth buffer away from the eye.
    pub has_ever_receded: bool,
    /// For each stage.
    progress: Vec<Progress>,
    surfaces: SurfaceIndex,
    /// Draws before this one have been replayed.
    replayed: usize,
    /// That has happened since then.
    has_receded: bool,
    triangles: usize,
}

/// How often the context has been cleared before a view.
#[derive(Clone, Copy, Debug, Default)]
pub struct Clears {
    /// The whole window.
    pub color: u64,
    pub depth: u64,
}

struct Progress {
    is_3d: bool,
    /// The bottom of the modelview stack, as far up as all its draws share it.
    shared_matrices: Option<Vec<Mat4>>,
    /// The step after its last solid draw; zero once that has been replayed.
    after_last: usize,
}

impl View {
    /// A draw itself, or the surface that it lies on.
    pub fn surface_of(&self, draw: usize) -> &Draw {
        let surface = stack(&self.draws, Face { draw: draw as u32, triangle: 0 }).last();
        &self.draws[surface.map_or(draw, |face| face.draw as usize)]
    }

    pub fn stage_of(&self, draw: usize) -> &RasterState {
        &self.stages[self.surface_of(draw).subpass]
    }

    /// The matrices that every draw of a stage has on its modelview stack, from the bottom up.
    pub fn shared_matrices(&self, subpass: usize) -> &[Mat4] {
        self.progress[subpass].shared_matrices.as_deref().unwrap_or_default()
    }

    pub fn triangle_count(&self) -> usize {
        self.triangles
    }

    /// The number of the first light that shines on anything.
    pub fn first_light(&self) -> Option<u32> {
        self.draws.iter().find_map(|draw| draw.lights).map(|lights| lights.mask.trailing_zeros())
    }

    /// A program that never clears or swaps must not make a view grow for ever.
    pub fn is_full(&self) -> bool {
        self.triangles > 2_000_000 || self.draws.len() > 100_000
    }

    /// Adds a draw that will be step `step`. False if it turns out to be nothing to style.
    pub fn push(
        &mut self,
        mut draw: Draw,
        subpass: RasterState,
        step: usize,
        matrices: impl Iterator<Item = Mat4>,
    ) -> bool {
        if draw.role == Role::Sky {
            self.unmask_sky(&draw, &subpass);
            return false;
        }
        draw.step = step;
        if draw.role.is_solid() {
            draw.subpass = self.place_of(subpass);
            let progress = &mut self.progress[draw.subpass];
            progress.is_3d =
                progress.is_3d || reaches_into_depth(&draw, &self.stages[draw.subpass]);
            progress.after_last = step + 1;
            match &mut progress.shared_matrices {
                Some(shared) => shared
                    .truncate(shared.iter().zip(matrices).take_while(|(a, b)| *a == b).count()),
                none => *none = Some(matrices.collect()),
            }
        }
        let (is_solid, is_layer) = (draw.role.is_solid(), draw.role == Role::Layer);
        let triangles = draw.triangle_count();
        self.draws.push(draw);
        if !is_solid && !self.surfaces.attach_last(&mut self.draws) {
            self.draws.pop();
            return false;
        }
        if is_solid || is_layer {
            self.surfaces.add_last(&self.draws);
        }
        self.triangles += triangles;
        true
    }

    fn place_of(&mut self, subpass: RasterState) -> usize {
        // Some programs give each object its own projection, so do not look back far.
        let mut recent = (0..self.stages.len()).rev().take(8);
        recent.find(|&at| self.stages[at] == subpass).unwrap_or_else(|| {
            self.progress.push(Progress {
                is_3d: is_perspective(subpass.projection),
                shared_matrices: None,
                after_last: 0,
            });
            self.stages.push(subpass);
            self.stages.len() - 1
        })
    }

    /// A sky may be drawn by filling its openings with plain polygons, and then painting whatever
    /// *fails* the usual depth test. Those polygons are no surfaces.
    fn unmask_sky(&mut self, sky: &Draw, subpass: &RasterState) {
        let is_plain = |draw: &Draw| {
            draw.material.is_some() && draw.factors().is_empty() && draw.lights.is_none()
        };
        let is_opposed = self.stages.iter().all(|it| it.low_depth_wins != subpass.low_depth_wins);
        if is_opposed && !is_plain(sky) && self.draws.iter().all(is_plain) {
            self.draws.iter_mut().for_each(|draw| draw.role = Role::Sky);
        }
    }

    /// In a lightmapped world, unlit polygons with an unlit layer over them are sky and clouds.
    fn unmask_clouds(&mut self) {
        let fresh = self.replayed..self.draws.len();
        let is_bare_layer =
            |&at: &usize| self.draws[at].role == Role::Layer && !self.has_own_tone(at);
        let under =
            fresh.filter(is_bare_layer).map(|at| self.draws[at].passes.under[0].draw as usize);
        let skies: Vec<_> = under.filter(|&at| !self.has_own_tone(at)).collect();
        if !skies.is_empty() && (0..self.draws.len()).any(|at| self.has_lightmap(at)) {
            skies.into_iter().for_each(|at| self.draws[at].role = Role::Sky);
        }
    }

    fn has_lightmap(&self, at: usize) -> bool {
        TextureLinks::of(&self.draws, Face { draw: at as u32, triangle: 0 }).light.is_some()
    }

    fn has_lightmap_all_over(&self, at: usize) -> bool {
        self.has_lightmap(at)
            && self.draws[at].passes.links.iter().all(|links| links.light.is_some())
    }

    fn has_own_tone(&self, at: usize) -> bool {
        let draw = &self.draws[at];
        self.has_lightmap(at)
            || draw.lights.is_some()
            || draw.shape.as_ref().is_some_and(|it| it.baked.is_some())
    }

    /// Decides what becomes of the draws that are about to be replayed.
    pub fn plan(&mut self, meshes: &mut MeshCache, culler: Option<&mut OcclusionCuller>) {
        if let Some(culler) = culler.filter(|_| !self.has_receded) {
            self.find_hidden(culler);
        }
        self.find_shapes(meshes);
        self.unmask_clouds();
        for at in self.replayed..self.draws.len() {
            self.draws[at].plan = self.plan_of(at);
            let Draw { role, plan, .. } = self.draws[at];
            log!(Debug, "draw: {role:?}, {} triangles, {plan:?}", self.draws[at].triangle_count());
        }
    }

    /// Anything at all is drawn, and writes depth where it passes this test.
    pub fn note_depth_write(&mut self, function: u32) {
        let low_wins = match function {
            gl::NEVER | gl::EQUAL => return,
            gl::LESS | gl::LEQUAL => Some(true),
            gl::GREATER | gl::GEQUAL => Some(false),
            _ => None,
        };
        self.has_receded |=
            self.stages.last().is_some_and(|it| Some(it.low_depth_wins) != low_wins);
        self.has_ever_receded |= self.has_receded;
    }

    fn find_hidden(&mut self, culler: &mut OcclusionCuller) {
        let is_simple = |subpass: &RasterState| {
            subpass.clip_planes == [None; 6]
                && !subpass.clips_at_zero
                && subpass.low_depth_wins == self.stages[0].low_depth_wins
        };
        let is_candidate = |&at: &usize| {
            self.is_styled(&self.draws[at]) && is_simple(&self.stages[self.draws[at].subpass])
        };
        let mut subpass = None;
        for object in groups(&self.draws, (self.replayed..self.draws.len()).filter(is_candidate)) {
            let own = self.draws[object[0]].subpass;
            // Stages may take turns, and each change would start the work again.
            if subpass.is_none_or(|subpass| subpass < own) {
                subpass = Some(own);
                culler.restart(&self.stages[own], object[0]);
            }
            let is_hidden = subpass == Some(own)
                && object.iter().all(|&at| self.draws[at].has_plain_depth)
                && culler.hide(&self.draws, &object);
            object.iter().for_each(|&at| self.draws[at].is_hidden = is_hidden);
        }
    }

    /// A lightmap needs no normals, and walls that have one are the bulk of a game's triangles.
    fn find_shapes(&mut self, meshes: &mut MeshCache) {
        let needs_shape = |&at: &usize| {
            let draw = &self.draws[at];
            let is_shaded =
                self.is_styled(draw) || (draw.role == Role::Layer && may_be_baked(draw));
            is_shaded && !draw.is_hidden && !self.has_lightmap_all_over(at)
        };
        for object in
            meshes.objects(&self.draws, (self.replayed..self.draws.len()).filter(needs_shape))
        {
            let baked = Baked::of(
                object.parts.iter().map(|part| &self.draws[part.0]),
                object.mesh.is_model(),
            );
            let eye =
                self.draws[object.parts[0].0].modelview.inverse().transform_point3(Vec3::ZERO);
            let is_round_us = is_perspective(self.stage_of(object.parts[0].0).projection)
                && object.mesh.surrounds(eye);
            for &(at, first_triangle) in &object.parts {
                self.draws[at].class = if object.mesh.is_model() && !is_round_us {
                    SurfaceClass::Model
                } else {
                    SurfaceClass::Wall
                };
                self.draws[at].shape = Some(DrawMesh {
                    mesh: object.mesh.clone(),
                    hash: object.hash,
                    first_triangle,
                    baked,
                });
            }
        }
    }

    fn is_styled(&self, draw: &Draw) -> bool {
        draw.role.is_solid() && self.progress[draw.subpass].is_3d
    }

    fn plan_of(&self, at: usize) -> DrawPlan {
        fault_point!("plan");
        let draw = &self.draws[at];
        let Some(first) = draw.passes.under.first() else {
            return match (self.is_styled(draw), &draw.material, draw.evident_base) {
                _ if draw.is_hidden => DrawPlan::Skip,
                (true, Some(_), _) => DrawPlan::Paint,
                (true, None, Some(_)) => DrawPlan::KeepSimplified,
                _ => DrawPlan::Keep,
            };
        };
        let is_late = |face: &Face| {
            let changed_since =
                draw.factors()[0].texture.changed_at > self.draws[face.draw as usize].clock;
            changed_since || (face.draw as usize) < self.replayed
        };
        if self.draws[first.draw as usize].plan == DrawPlan::Keep {
            DrawPlan::Keep
        } else if draw.role == Role::Sheen {
            DrawPlan::Skip
        } else if draw.passes.is_absorbed {
            if draw.passes.under.iter().any(is_late) { DrawPlan::Repaint } else { DrawPlan::Skip }
        } else if draw.role == Role::Layer && draw.material.is_some() && self.has_own_tone(at) {
            DrawPlan::Paint
        } else {
            DrawPlan::KeepOnTop
        }
    }

    /// The step of the first styled surface that is about to be replayed.
    pub fn first_fresh_surface(&self) -> Option<usize> {
        let first = self.draws[self.replayed..].iter().find(|draw| self.is_styled(draw))?;
        Some(first.step)
    }

    /// Each stage that has ink, and the step that it goes before: after the last surface that
    /// could wipe it out, and so before what is blended over them all.
    pub fn ink_steps(&self) -> impl Iterator<Item = (usize, usize)> {
        let mut by_end: Vec<_> =
            (0..self.stages.len()).filter(|&at| self.progress[at].is_3d).collect();
        by_end.sort_by_key(|&at| self.progress[at].after_last);
        by_end.clone().into_iter().map(move |subpass| {
            let last =
                by_end.iter().rfind(|&&at| self.stages[at].may_lie_behind(&self.stages[subpass]));
            (subpass, self.progress[*last.unwrap_or(&subpass)].after_last)
        })
    }

    pub fn forget_surfaces(&mut self) {
        self.surfaces = SurfaceIndex::default();
    }

    pub fn note_replay(&mut self) {
        (self.replayed, self.has_receded) = (self.draws.len(), false);
        self.progress.iter_mut().for_each(|progress| progress.after_last = 0);
    }
}

/// Orthographic drawing in which every triangle lies flat to the screen is 2D.
fn reaches_into_depth(draw: &Draw, subpass: &RasterState) -> bool {
    let ahead = subpass.camera().towards_eye(Vec3::ZERO);
    (0..draw.triangle_count()).any(|triangle| {
        let [a, b, c] = draw.geometry.corners(triangle);
        let sides = [b - a, c - a].map(|side| draw.modelview.transform_vector3(side));
        sides.iter().any(|side| side.dot(ahead).abs() > 1e-3 * side.length())
    })
}
