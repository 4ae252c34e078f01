//! Triangles that could be the same one in another place, and whether such triangles tend to move.
//! This catches what is too fast, or is seen too briefly, to be followed from frame to frame.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::sighting::{Shape, bits};
use crate::export::facets::{Facet, TextureVersion};

/// The evidence that a kind needs to count as mobile.
const LEAST_EVIDENCE: u32 = 9;
/// A kind that passes in more sizes than this is a part of an animated model.
const MOST_SIZES: usize = 4;

pub type KindId = u64;

/// What a triangle has in common with the others of its kinds.
#[derive(Clone, Copy)]
pub struct Traits {
    /// What a matrix leaves unchanged, and what a program that moves its own vertices does.
    pub kinds: [KindId; 2],
    /// In object space.
    perimeter: f32,
    pub is_in_prop: bool,
}

impl Traits {
    pub fn of(facet: &Facet, shape: Shape, is_in_prop: bool) -> Self {
        let [a, b, c] = facet.corners.map(|corner| corner.own_position);
        let sides = [a.distance(b), b.distance(c), c.distance(a)];
        let texture = facet.material.texture.map(TextureVersion::timeless);
        let mut marks = match texture {
            Some(_) => facet.corners.map(|corner| bits(corner.texture_uv.extend(0.0))),
            // The last bits of a side's length are rounding.
            None => sides.map(|side| [side.to_bits().wrapping_add(1 << 13) >> 14, 0, 0]),
        };
        marks.sort_unstable();
        let kinds = [shape, FxBuildHasher.hash_one((texture, marks))];
        Self { kinds, perimeter: sides.iter().sum(), is_in_prop }
    }
}

/// Why a member seems to have been passing, with the weight of that as evidence.
#[derive(Clone, Copy)]
pub enum Sign {
    /// It was drawn only for a moment, as a muzzle flash is, but so is what the camera barely sees.
    Flashed = 1,
    /// It gave way to another.
    Replaced = 3,
}

#[derive(Default)]
pub struct Kinds(FxHashMap<KindId, Kind>);

#[derive(Default)]
struct Kind {
    members: u32,
    /// How many members there have ever been.
    born: u32,
    /// How many of those soon went again, and for how many frames in all they were drawn.
    passed: u32,
    passed_frames: u64,
    /// The sum of the signs, of which one counts in each step.
    evidence: u32,
    last_step: u32,
    /// The last few different perimeters of those that passed.
    perimeters: [f32; MOST_SIZES],
    sizes: usize,
}

impl Kinds {
    pub fn add(&mut self, traits: Traits) {
        for id in traits.kinds {
            let kind = self.0.entry(id).or_default();
            (kind.members, kind.born) = (kind.members + 1, kind.born + 1);
        }
    }

    pub fn remove(&mut self, traits: Traits) {
        for id in traits.kinds {
            let Some(kind) = self.0.get_mut(&id) else { continue };
            kind.members -= 1;
            if kind.members == 0 && kind.evidence < LEAST_EVIDENCE {
                self.0.remove(&id);
            }
        }
    }

    pub fn note_passing(
        &mut self,
        id: KindId,
        Traits { perimeter, .. }: Traits,
        frames: u32,
        step: u32,
        sign: Sign,
    ) {
        let Some(kind) = self.0.get_mut(&id) else { return };
        if std::mem::replace(&mut kind.last_step, step) != step {
            kind.evidence += sign as u32;
        }
        kind.passed += 1;
        kind.passed_frames += u64::from(frames);
        if kind.perimeters.iter().all(|it| (it - perimeter).abs() > 2e-3 * perimeter) {
            kind.perimeters[kind.sizes % MOST_SIZES] = perimeter;
            kind.sizes += 1;
        }
    }

    /// Whether a member that was drawn in so many frames was most likely on its way somewhere. An
    /// animated model counts however long it holds a pose, but a crate may stand while another moves.
    pub fn is_passing(&self, traits: Traits, frames: u32) -> bool {
        let is_brief = |it: &Kind| u64::from(frames) * u64::from(it.passed) < 2 * it.passed_frames;
        self.mobile(traits).any(is_brief) || self.is_animated(traits)
    }

    pub fn is_animated(&self, traits: Traits) -> bool {
        traits.is_in_prop && self.mobile(traits).any(|kind| kind.sizes > MOST_SIZES)
    }

    fn mobile(&self, traits: Traits) -> impl Iterator<Item = &Kind> {
        let kinds = traits.kinds.into_iter().filter_map(|id| self.0.get(&id));
        kinds.filter(|kind| kind.evidence >= LEAST_EVIDENCE && 2 * kind.passed >= kind.born)
    }

    #[cfg(test)]
    pub fn count(&self) -> usize {
        self.0.len()
    }
}
