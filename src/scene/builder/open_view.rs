//! Adds draws to the open view: a solid draw to its subpass, and a pass to the surface under it.

use glam::Mat4;

use super::sky::has_tilted_triangle;
use super::surface_index::SurfaceIndex;
use crate::math::is_perspective;
use crate::scene::draw::Draw;
use crate::scene::raster_state::RasterState;
use crate::scene::role::Role;
use crate::scene::view::{Subpass, View};

/// Some programs give each object its own projection, so a draw is compared with only this many of
/// the latest subpasses.
const RECENT_SUBPASSES: usize = 8;

/// What a draw's depth test lets it do to the values in the depth buffer.
#[derive(Clone, Copy, PartialEq)]
pub enum DepthWrite {
    Unchanged,
    Lowers,
    Raises,
    Unordered,
}

/// The data that a view needs only while draws are being added to it.
#[derive(Default)]
pub struct OpenView {
    /// For each subpass, the step after its last solid draw; zero once that has been replayed.
    subpass_ends: Vec<usize>,
    surfaces: SurfaceIndex,
    first_pending: usize,
    first_unplanned: usize,
    has_receded: bool,
}

impl OpenView {
    /// The index of the first draw that has not been replayed.
    pub fn first_pending(&self) -> usize {
        self.first_pending
    }

    /// The index of the first draw that has no plan yet.
    pub fn first_unplanned(&self) -> usize {
        self.first_unplanned
    }

    pub fn note_planned(&mut self, view: &View) {
        self.first_unplanned = view.draws.len();
    }

    /// Whether a draw since the last replay may have moved depths away from the eye.
    pub fn has_receded(&self) -> bool {
        self.has_receded
    }

    /// Adds a draw to the view. Returns false, and leaves the draw out, if it is not solid
    /// and lies on no surface.
    pub fn push(
        &mut self,
        view: &mut View,
        mut draw: Draw,
        raster: RasterState,
        matrices: impl Iterator<Item = Mat4>,
    ) -> bool {
        if matches!(draw.role, Role::Sky | Role::Depthless) {
            reclassify_sky_mask(view, &draw, &raster);
        }
        let may_be_pass = draw.role.may_be_pass() && draw.subject.rule.role.is_none();
        if !(draw.role.is_solid() || may_be_pass) {
            return false;
        }
        let (is_solid, is_layer) = (draw.role.is_solid(), draw.role == Role::Layer);
        if is_solid {
            draw.subpass = self.join_subpass(view, raster, matrices);
            let subpass = &mut view.subpasses[draw.subpass];
            subpass.is_3d = subpass.is_3d || has_tilted_triangle(&draw, &subpass.raster);
            self.subpass_ends[draw.subpass] = draw.step + 1;
        }
        let triangles = draw.triangle_count();
        view.draws.push(draw);
        if !is_solid && !self.surfaces.attach_last(&mut view.draws) {
            view.draws.pop();
            return false;
        }
        if (is_solid || is_layer) && !view.draws[view.draws.len() - 1].is_outline {
            self.surfaces.add_last(&view.draws);
        }
        // A pass that paints over its surface would cover the lines too.
        let last = view.draws.len() - 1;
        if matches!(view.draws[last].role, Role::AddedLight | Role::Effect) {
            self.subpass_ends[view.surface_of(last).subpass] = view.draws[last].step + 1;
        }
        view.triangle_count += triangles;
        true
    }

    /// The index of the subpass with this raster state, which is made if need be.
    fn join_subpass(
        &mut self,
        view: &mut View,
        raster: RasterState,
        matrices: impl Iterator<Item = Mat4>,
    ) -> usize {
        let mut recent = view.subpasses.iter_mut().enumerate().rev().take(RECENT_SUBPASSES);
        if let Some((at, subpass)) = recent.find(|(_, it)| it.raster == raster) {
            let shared = &mut subpass.shared_matrices;
            shared.truncate(shared.iter().zip(matrices).take_while(|(a, b)| *a == b).count());
            return at;
        }
        let is_3d = is_perspective(raster.projection);
        view.subpasses.push(Subpass::new(raster, is_3d, matrices.collect()));
        self.subpass_ends.push(0);
        view.subpasses.len() - 1
    }

    pub fn note_depth_write(&mut self, view: &mut View, write: DepthWrite) {
        let Some(Subpass { raster, .. }) = view.subpasses.last() else { return };
        let nearer = if raster.low_depth_wins { DepthWrite::Lowers } else { DepthWrite::Raises };
        self.has_receded |= write != nearer && write != DepthWrite::Unchanged;
        view.has_ever_receded |= self.has_receded;
    }

    /// Each 3D subpass, and the step that its lines go before. The lines follow the last surface
    /// that could paint over them, and so precede whatever is blended over all the surfaces.
    pub fn ink_steps(&self, view: &View) -> Vec<(usize, usize)> {
        let raster = |at: usize| &view.subpasses[at].raster;
        let mut by_end: Vec<_> =
            (0..view.subpasses.len()).filter(|&at| view.subpasses[at].is_3d).collect();
        by_end.sort_by_key(|&at| self.subpass_ends[at]);
        let with_step = |&subpass: &usize| {
            let last = by_end.iter().rfind(|&&at| raster(at).may_lie_behind(raster(subpass)));
            (subpass, self.subpass_ends[*last.unwrap_or(&subpass)])
        };
        by_end.iter().map(with_step).collect()
    }

    pub fn forget_surfaces(&mut self) {
        self.surfaces = SurfaceIndex::default();
    }

    pub fn note_replay(&mut self, view: &View) {
        (self.first_pending, self.has_receded) = (view.draws.len(), false);
        self.subpass_ends.fill(0);
    }
}

/// Gives the sky's role to polygons that only mask it. A program may fill the sky's openings with
/// plain polygons, and then draw the sky with the depth test reversed.
fn reclassify_sky_mask(view: &mut View, sky: &Draw, raster: &RasterState) {
    let is_plain =
        |draw: &Draw| draw.material.is_some() && draw.factors().is_empty() && draw.lights.is_none();
    let is_reversed =
        view.subpasses.iter().all(|it| it.raster.low_depth_wins != raster.low_depth_wins);
    if is_reversed && !is_plain(sky) && view.draws.iter().all(is_plain) {
        view.draws.iter_mut().for_each(|draw| draw.role = Role::Sky);
    }
}
