//! A *view* is the draws that share a viewport, a render target and the contents of the depth
//! buffer.

use std::sync::Arc;

use glam::{BVec2, Mat4, Vec2};

use super::draw::{Culling, Draw};
use super::multipass::stack;
use super::objects::{MeshCache, Object};
use super::passes::Face;
use super::raster_state::RasterState;
use crate::math::Rect;
use crate::mesh::Geometry;
use crate::state::AlphaMap;
use crate::style::Style;

#[derive(Default)]
pub struct View {
    pub draws: Vec<Draw>,
    pub subpasses: Vec<Subpass>,
    /// The styled surfaces and cut-outs that are not hidden. The list is empty until the view ends.
    pub objects: Vec<Object>,
    /// The style's backdrop lies behind the view.
    pub has_backdrop: bool,
    /// The view is the first in its part of the window, so paper may go under and over it.
    pub has_paper: bool,
    pub clears: Clears,
    /// Some draw may have moved depths away from the eye, and so uncovered what an earlier draw
    /// hid.
    pub has_ever_receded: bool,
    /// The depths were cut to shape before the surfaces were drawn, as in constructive solid
    /// geometry. Only parts of the surfaces show, so the lines must come from the depths.
    pub is_carved: bool,
    pub triangle_count: usize,
}

/// The solid draws of a view that share a raster state. Their lines are found and drawn together.
pub struct Subpass {
    pub raster: RasterState,
    /// False while every triangle lies flat to the screen of an orthographic projection.
    pub is_3d: bool,
    /// The matrices that every draw has on its modelview stack, from the bottom up.
    pub shared_matrices: Vec<Mat4>,
    /// What the depth buffer holds when the lines are drawn, if that is known and the style has strokes.
    pub depths: Option<KnownDepths>,
}

/// The contents of the depth buffer, as a clear and all the draws since.
pub struct KnownDepths {
    pub cleared: f32,
    pub draws: Vec<DepthDraw>,
}

/// A draw that writes depth wherever its triangles are nearer, but for its holes.
#[derive(Clone)]
pub struct DepthDraw {
    pub geometry: Arc<Geometry>,
    pub to_clip: Mat4,
    pub culling: Culling,
    pub viewport: Rect,
    pub scissor: Option<Rect>,
    pub depth_range: [f32; 2],
    pub low_depth_wins: bool,
    pub coverage: DepthCoverage,
}

/// The pixels of a draw's triangles that get a depth.
#[derive(Clone)]
pub enum DepthCoverage {
    Whole,
    Except(Arc<Holes>),
}

/// The pixels that the alpha test cuts out of a draw.
pub struct Holes {
    pub map: Arc<AlphaMap>,
    /// Each vertex's place in the map.
    pub coordinates: Vec<Vec2>,
    /// Whether the map repeats along each axis.
    pub repeats: BVec2,
}

impl Subpass {
    pub fn new(raster: RasterState, is_3d: bool, shared_matrices: Vec<Mat4>) -> Self {
        Self { raster, is_3d, shared_matrices, depths: None }
    }
}

/// How often the context was cleared before a view.
#[derive(Clone, Copy, Debug, Default)]
pub struct Clears {
    /// The number of colour clears that were neither scissored nor masked.
    pub color: u64,
    pub depth: u64,
}

impl View {
    /// A finished view of surfaces that have their subpasses. Each is judged a model or a wall.
    pub fn of_surfaces(
        mut draws: Vec<Draw>,
        subpasses: Vec<Subpass>,
        meshes: &mut MeshCache,
    ) -> Self {
        let objects = meshes.objects(&draws, 0..draws.len());
        for object in &objects {
            let class = object
                .class(&draws, subpasses[object.first_draw(&draws).subpass].raster.projection);
            object
                .parts
                .iter()
                .for_each(|&(at, _)| (draws[at].class, draws[at].is_styled) = (class, true));
        }
        let triangle_count = draws.iter().map(Draw::triangle_count).sum();
        Self { draws, subpasses, objects, triangle_count, ..Self::default() }
    }

    /// Whether the style's paper or backdrop lies under the view.
    pub fn has_ground(&self, style: &Style) -> bool {
        let look = style.scene();
        (self.has_paper && look.paper.is_backdrop) || (self.has_backdrop && look.backdrop.is_some())
    }

    /// The surface that a pass lies on. Any other draw is its own surface.
    pub fn surface_of(&self, draw: usize) -> &Draw {
        let surface = stack(&self.draws, Face { draw: draw as u32, triangle: 0 }).last();
        &self.draws[surface.map_or(draw, |face| face.draw as usize)]
    }

    pub fn raster_of(&self, draw: usize) -> &RasterState {
        &self.subpasses[self.surface_of(draw).subpass].raster
    }

    pub fn objects_in(&self, subpass: usize) -> impl Iterator<Item = &Object> {
        self.objects.iter().filter(move |object| object.first_draw(&self.draws).subpass == subpass)
    }

    /// The index of the first enabled light of the first lit draw.
    pub fn first_light(&self) -> Option<u32> {
        self.draws.iter().find_map(|draw| draw.lights).map(|lights| lights.mask.trailing_zeros())
    }

    /// Whether a draw is a surface or a cut-out in a 3D subpass.
    pub(super) fn is_3d_solid(&self, draw: &Draw) -> bool {
        draw.role.is_solid() && self.subpasses[draw.subpass].is_3d
    }
}
