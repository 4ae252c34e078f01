//! Joins what many frames saw into one model, without the things that moved.
//!
//! GL has no world and no objects that last, so both are worked out from what recurs. A triangle is
//! known by its corners in object space, which a program repeats to the bit, and by the *placement*
//! that puts it in the world. `tracking` finds the camera that leaves most known triangles where they
//! were. `motion` follows those that vanish to the ones that take their place. `overlap` removes what
//! other triangulations of the same surface have left.

mod axes;
mod kinds;
mod looks;
mod motion;
mod overlap;
mod placements;
mod sighting;
mod surfaces;
#[cfg(test)]
mod tests;
mod tracking;
mod walk;

use std::path::Path;

use super::FrameExport;
use super::model::{Model, ModelOptions, Shot};
use super::saving::write_model;
use crate::dump::Frames;
use sighting::Sighting;
use walk::Walk;

/// Beyond this many scenes, the one with fewest frames is forgotten.
const MOST_WALKS: usize = 8;

const NO_SCENE: &str = "no frame has 3D surfaces to merge: 2D drawing, blended effects and what \
                        the program drew with its own shaders are left out";
const NOTHING_STILL: &str = "nothing stood still in these frames, so there is nothing to merge; a \
                             program that transforms its own vertices can only be exported a frame \
                             at a time";

#[derive(Default)]
pub struct Merge {
    /// One for each scene, such as a menu's and a level's. The last had the latest frame.
    walks: Vec<Walk>,
}

pub struct MergeSummary {
    /// The first and the last frame that showed the scene.
    pub frames: Frames,
    pub triangles: usize,
    /// The frames of scenes that have nothing in common with the one that was written.
    pub other_scenes: Vec<Frames>,
}

impl Merge {
    /// Adds the next frame. One with no 3D surfaces changes nothing.
    pub fn add(&mut self, number: u32, export: &FrameExport) -> Result<(), String> {
        let images = export.images.all()?;
        let Some(sighting) = Shot::of(export.subpasses.copy_scene()).and_then(Sighting::new) else {
            return Ok(());
        };
        let mut latest_first = self.walks.iter().enumerate().rev();
        let found = latest_first.find_map(|(at, walk)| Some((at, walk.recognise(&sighting)?)));
        let guessed =
            || Some((self.walks.len().checked_sub(1)?, self.walks.last()?.guess(&sighting)?));
        let (mut walk, view) = match found.or_else(guessed) {
            Some((at, view)) => (self.walks.remove(at), view),
            None => (Walk::new(number), glam::DMat4::IDENTITY),
        };
        walk.add(number, &sighting, view, &images);
        if self.walks.len() == MOST_WALKS {
            let shortest = (0..MOST_WALKS).min_by_key(|&at| self.walks[at].length());
            self.walks.remove(shortest.unwrap_or_default());
        }
        self.walks.push(walk);
        Ok(())
    }

    /// Writes the scene that most frames showed.
    pub fn write(self, path: &Path, options: ModelOptions) -> Result<MergeSummary, String> {
        let (model, summary) = self.into_model(options)?;
        write_model(&model, path).map(|()| summary)
    }

    fn into_model(mut self, options: ModelOptions) -> Result<(Model, MergeSummary), String> {
        self.walks.sort_by_key(Walk::length);
        let walk = self.walks.pop().ok_or(NO_SCENE)?;
        let frames = walk.frames;
        let model = walk.into_model(options).ok_or(NOTHING_STILL)?;
        let parts = model.objects.iter().flat_map(|object| &object.parts);
        let triangles = parts.map(|part| part.triangles.len()).sum();
        let mut other_scenes = Vec::from_iter(self.walks.iter().map(|walk| walk.frames));
        other_scenes.sort_by_key(|frames| frames.first);
        Ok((model, MergeSummary { frames, triangles, other_scenes }))
    }
}
