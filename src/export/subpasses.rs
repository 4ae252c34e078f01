//! What each subpass of a frame drew, and which subpasses make up the scene.

use glam::{IVec2, Mat4, Vec2};
use xxhash_rust::xxh3::xxh3_64;

use super::facets::ExportMesh;
use super::lines::PenSegment;
use super::owners::Owners;
use crate::math::Rect;
use crate::scene::{Clears, RasterState};

/// A viewport with less than this fraction of the largest viewport's area is part of the HUD.
const LEAST_AREA: f64 = 1.0 / 16.0;

#[derive(Clone)]
pub struct ExportedSubpass {
    pub raster: RasterState,
    /// The part of the window that the subpass can draw in.
    pub area: Rect,
    pub meshes: Vec<ExportMesh>,
    /// A copy of [`crate::scene::Subpass::shared_matrices`].
    pub shared_matrices: Vec<Mat4>,
    /// The visible lines. `None` if they are not wanted, or the depth buffer could not be read.
    pub segments: Option<Vec<PenSegment>>,
    pub clears: Clears,
    /// The subpass's position in drawing order, counted from 1.
    number: u32,
    /// How many pixels the subpass drew that had been blank since the last depth clear.
    newly_drawn: usize,
}

#[derive(Default)]
pub struct Subpasses {
    all: Vec<ExportedSubpass>,
    owners: Owners,
    /// The area of the largest viewport.
    largest: f64,
    /// A hash of the depths after the last subpass.
    depths_hash: Option<u64>,
    /// The best of the pictures that were cleared away before this one.
    earlier: Option<Box<Self>>,
}

/// A subpass of the scene, with the record of which pixels later subpasses drew over.
pub struct VisibleSubpass<'a> {
    pub subpass: &'a ExportedSubpass,
    owners: &'a Owners,
}

impl ExportedSubpass {
    pub fn new(raster: RasterState, area: Rect, clears: Clears) -> Self {
        let (meshes, shared_matrices) = Default::default();
        Self {
            raster,
            area,
            meshes,
            shared_matrices,
            segments: None,
            clears,
            number: 0,
            newly_drawn: 0,
        }
    }
}

impl Subpasses {
    /// Whether tracking the depths of an area stays within the limit on pixels.
    pub fn can_track(&self, area: Rect) -> bool {
        self.owners.can_track(area)
    }

    /// `depths` is the depth buffer over the subpass's area, and `cleared` is its clear value. Returns
    /// false if the subpass is no part of the scene.
    pub fn add(
        &mut self,
        mut subpass: ExportedSubpass,
        depths: Option<&[f32]>,
        cleared: f32,
    ) -> bool {
        if !self.is_large(&subpass) {
            return false;
        }
        let depths_hash = depths.map(|it| xxh3_64(bytemuck::cast_slice(it)));
        match self.all.last().map(|last| last.clears) {
            // A pass that changes no depth draws parts of the same scene again, as one for a glow does.
            Some(last)
                if last.color != subpass.clears.color
                    && last.depth == subpass.clears.depth
                    && depths_hash.is_some()
                    && depths_hash == self.depths_hash =>
            {
                return false;
            }
            Some(last) if last.color != subpass.clears.color => self.start_picture(),
            Some(last) if last.depth != subpass.clears.depth => self.owners.note_depth_clear(),
            _ => {}
        }
        self.depths_hash = depths_hash;
        self.largest = self.largest.max(pixel_area(subpass.raster.viewport));
        subpass.number = self.all.len() as u32 + 1;
        if let Some(depths) = depths {
            subpass.newly_drawn =
                self.owners.add_depths(subpass.number, subpass.area, depths, cleared);
        }
        self.all.push(subpass);
        true
    }

    /// Gives the last subpass its lines. `find` gets a test of whether that subpass drew a pixel, which
    /// is counted along the rows of its area.
    pub fn find_lines_of_last(
        &mut self,
        find: impl FnOnce(&dyn Fn(usize) -> bool) -> Vec<PenSegment>,
    ) {
        if let Some(last) = self.all.last_mut() {
            let (area, number) = (last.area, last.number);
            let position = |at: i32| IVec2::new(area.x + at % area.width, area.y + at / area.width);
            last.segments =
                Some(find(&|at| self.owners.at(position(at as i32).as_vec2()) == number));
        }
    }

    /// Whether the picture that followed this many colour clears may turn out to be the scene.
    pub fn may_show(&self, color_clears: u64) -> bool {
        self.all.first().is_some_and(|it| it.clears.color == color_clears)
            || self.earlier.as_ref().is_some_and(|it| it.may_show(color_clears))
    }

    fn start_picture(&mut self) {
        let mut ended = std::mem::take(self);
        let earlier = ended.earlier.take().filter(|it| it.outweighs(&ended));
        self.earlier = Some(earlier.unwrap_or(Box::new(ended)));
    }

    /// Whether a later picture covers so much less that it is only a pass for some effect.
    fn outweighs(&self, later: &Self) -> bool {
        let covered = |picture: &Self| picture.all.iter().map(|it| it.newly_drawn).sum::<usize>();
        covered(self) > 2 * covered(later)
    }

    fn is_large(&self, subpass: &ExportedSubpass) -> bool {
        pixel_area(subpass.raster.viewport) >= self.largest * LEAST_AREA
    }

    /// The subpasses that make up the scene, in drawing order. This leaves out the small views in a
    /// HUD, and a view that was mostly drawn over after a depth clear: a mirror's, a portal's or a
    /// sky box.
    pub fn of_scene(&self) -> Vec<VisibleSubpass<'_>> {
        if let Some(earlier) = self.earlier.as_ref().filter(|it| it.outweighs(self)) {
            return earlier.of_scene();
        }
        let owned = self.owners.counts(self.all.len());
        let mostly_remains = |group: &&[ExportedSubpass]| {
            let remaining: usize = group.iter().map(|subpass| owned[subpass.number as usize]).sum();
            2 * remaining >= group.iter().map(|subpass| subpass.newly_drawn).sum()
        };
        let groups = self.all.chunk_by(|a, b| a.clears.depth == b.clears.depth);
        let subpasses =
            groups.filter(mostly_remains).flatten().filter(|subpass| self.is_large(subpass));
        subpasses.map(|subpass| VisibleSubpass { subpass, owners: &self.owners }).collect()
    }

    pub fn copy_scene(&self) -> Vec<ExportedSubpass> {
        self.of_scene().iter().map(|it| it.subpass.clone()).collect()
    }

    pub fn into_scene(mut self) -> Vec<ExportedSubpass> {
        if let Some(earlier) = self.earlier.take().filter(|it| it.outweighs(&self)) {
            return earlier.into_scene();
        }
        let numbers = Vec::from_iter(self.of_scene().iter().map(|it| it.subpass.number));
        self.all.retain(|it| numbers.binary_search(&it.number).is_ok());
        self.all
    }
}

impl VisibleSubpass<'_> {
    /// Whether any subpass drew at a position in the window.
    pub fn is_drawn(&self, position: Vec2) -> bool {
        self.owners.at(position) > 0
    }

    /// Whether a later subpass drew at a position in the window.
    pub fn is_covered(&self, position: Vec2) -> bool {
        self.owners.at(position) > self.subpass.number
    }
}

pub fn pixel_area(rect: Rect) -> f64 {
    f64::from(rect.width) * f64::from(rect.height)
}
