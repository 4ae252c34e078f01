//! What each stage of a frame drew, and which of that is the scene.

use glam::{Mat4, Vec2};

use super::facets::ExportMesh;
use super::owners::Owners;
use super::segment::PenSegment;
use crate::math::Rect;
use crate::scene::{Clears, RasterState};

/// A view with a smaller share of the largest one's area is part of the HUD.
const LEAST_AREA: f64 = 1.0 / 16.0;

pub struct ExportedSubpass {
    pub raster: RasterState,
    /// The part of the window that it can draw in.
    pub area: Rect,
    pub bodies: Vec<ExportMesh>,
    /// As [`crate::scene::View::shared_matrices`] gives them.
    pub shared_matrices: Vec<Mat4>,
    /// `None` if the depth buffer could not be read.
    pub traces: Option<Vec<PenSegment>>,
    clears: Clears,
    /// Its place in the frame.
    number: u32,
    /// How many blank pixels it drew.
    pixels: usize,
}

#[derive(Default)]
pub struct Subpasses {
    all: Vec<ExportedSubpass>,
    owners: Owners,
    /// The area of the largest viewport.
    largest: f64,
}

/// A shot of the scene, and what came to lie over it.
pub struct VisibleSubpass<'a> {
    pub shot: &'a ExportedSubpass,
    owners: &'a Owners,
}

impl ExportedSubpass {
    pub fn new(raster: RasterState, area: Rect, clears: Clears) -> Self {
        let (bodies, shared_matrices) = Default::default();
        Self { raster, area, bodies, shared_matrices, traces: None, clears, number: 0, pixels: 0 }
    }
}

impl Subpasses {
    /// Whether the depths of an area may be added.
    pub fn has_room(&self, area: Rect) -> bool {
        self.owners.has_room(area)
    }

    /// `depths` are those of the shot's area, where `cleared` means that nothing was drawn.
    pub fn add(&mut self, mut shot: ExportedSubpass, depths: Option<&[f32]>, cleared: f32) {
        if !self.is_large(&shot) {
            return;
        }
        match self.all.last().map(|last| last.clears) {
            Some(last) if last.color != shot.clears.color => *self = Self::default(),
            Some(last) if last.depth != shot.clears.depth => self.owners.note_depth_clear(),
            _ => {}
        }
        self.largest = self.largest.max(size(shot.raster.viewport));
        shot.number = self.all.len() as u32 + 1;
        if let Some(depths) = depths {
            shot.pixels = self.owners.follow(shot.number, shot.area, depths, cleared);
        }
        self.all.push(shot);
    }

    fn is_large(&self, shot: &ExportedSubpass) -> bool {
        size(shot.raster.viewport) >= self.largest * LEAST_AREA
    }

    /// In the order of drawing. It leaves out the small views in a HUD, and a view that was mostly
    /// drawn over after a depth clear: a mirror's, a portal's or a sky box.
    pub fn of_scene(&self) -> Vec<VisibleSubpass<'_>> {
        let owned = self.owners.counts(self.all.len());
        let is_left = |group: &&[ExportedSubpass]| {
            let left: usize = group.iter().map(|shot| owned[shot.number as usize]).sum();
            2 * left >= group.iter().map(|shot| shot.pixels).sum()
        };
        let groups = self.all.chunk_by(|a, b| a.clears.depth == b.clears.depth);
        let shots = groups.filter(is_left).flatten().filter(|shot| self.is_large(shot));
        shots.map(|shot| VisibleSubpass { shot, owners: &self.owners }).collect()
    }
}

impl VisibleSubpass<'_> {
    /// Whether a later stage drew at a place in the window.
    pub fn is_covered(&self, place: Vec2) -> bool {
        self.owners.at(place) > self.shot.number
    }
}

pub fn size(rect: Rect) -> f64 {
    f64::from(rect.width) * f64::from(rect.height)
}
