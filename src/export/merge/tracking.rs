//! Finds a frame's camera in the walk's space.
//!
//! Each object that has been seen before votes for the camera that would leave it where it was. That
//! needs no knowledge of which matrix is the program's viewing transform.

use glam::{DMat4, DVec3};

use super::placements::PlacementId;
use super::sighting::{SeenObject, Sighting};
use super::surfaces::Surfaces;

/// So many of the heaviest objects vote, and as many again stand for the rest.
const HEAVIEST_VOTERS: usize = 24;
/// How many of an object's triangles are looked up.
const SAMPLES: usize = 32;
/// A vote counts once for each frame in which its triangle stood still, up to this many.
const MOST_SENIORITY: u32 = 4;
/// A camera that the program's own matrix stack gives counts this many times.
const ANCHOR_BONUS: f32 = 4.0;

/// What is remembered of the last frame.
pub struct Tracker {
    view: DMat4,
    anchors: Vec<DMat4>,
    dominant: Option<DMat4>,
}

struct Vote<'a> {
    object: &'a SeenObject,
    placement: DMat4,
    weight: f32,
    seniority: u32,
}

impl Tracker {
    pub fn new(sighting: &Sighting, view: DMat4) -> Self {
        let dominant = sighting.dominant().map(|object| object.matrix);
        Self { view, anchors: sighting.anchors.clone(), dominant }
    }

    /// The view, if the matrix that all draws share is the viewing transform.
    fn by_anchor(&self, sighting: &Sighting) -> Option<DMat4> {
        let (now, before) = sighting.anchors.iter().zip(&self.anchors).next_back()?;
        usable(*now * before.inverse() * self.view)
    }

    /// The view for a frame that has nothing in common with earlier ones, as after a teleport.
    pub fn guess(&self, sighting: &Sighting) -> Option<DMat4> {
        let by_dominant =
            || usable(sighting.dominant()?.matrix * self.dominant?.inverse() * self.view);
        self.by_anchor(sighting).or_else(by_dominant)
    }

    /// The view with most votes, and the share of the frame's weight that it explains.
    pub fn vote(&self, sighting: &Sighting, surfaces: &Surfaces) -> Option<(DMat4, f32)> {
        let anchored = self.by_anchor(sighting);
        let expected = anchored.unwrap_or(self.view).inverse();
        let of_voter = |(object, count)| votes(object, count, expected, surfaces);
        let mut votes = Vec::from_iter(voters(sighting).into_iter().flat_map(of_voter));
        votes.sort_by(|a, b| b.weight.total_cmp(&a.weight));
        let mut best: Option<(f32, DMat4, f32)> = None;
        while !votes.is_empty() {
            let leader = votes.remove(0);
            let Some(view) = usable(leader.object.matrix * leader.placement.inverse()) else {
                continue;
            };
            let agrees = |vote: &Vote, view: DMat4| vote.object.is_at(view * vote.placement);
            let bonus =
                if anchored.is_some_and(|it| agrees(&leader, it)) { ANCHOR_BONUS } else { 1.0 };
            let party = Vec::from_iter(votes.extract_if(.., |it| agrees(it, view)).chain([leader]));
            let score = bonus * party.iter().map(|it| it.weight * it.seniority as f32).sum::<f32>();
            if best.is_none_or(|best| score > best.0) {
                best = Some((score, view, party.iter().map(|it| it.weight).sum()));
            }
        }
        best.map(|(_, view, weight)| (view, weight / sighting.weight))
    }
}

fn usable(view: DMat4) -> Option<DMat4> {
    (view.is_finite() && view.inverse().is_finite()).then_some(view)
}

/// Some of a frame's objects, each with the number of objects that it stands for.
fn voters(sighting: &Sighting) -> Vec<(&SeenObject, usize)> {
    let mut objects = Vec::from_iter(&sighting.objects);
    objects.sort_by(|a, b| b.weight.total_cmp(&a.weight));
    let (heaviest, rest) = objects.split_at(objects.len().min(HEAVIEST_VOTERS));
    let groups = rest.chunks(rest.len().div_ceil(HEAVIEST_VOTERS).max(1));
    let samples = groups.map(|group| (group[group.len() / 2], group.len()));
    heaviest.iter().map(|&object| (object, 1)).chain(samples).collect()
}

/// An object has a few votes, since parts of it may have been seen in other places. Of the places of a
/// shape with many copies, it takes the one that needs the camera nearest to where it is `expected`.
fn votes<'a>(
    object: &'a SeenObject,
    count: usize,
    expected: DMat4,
    surfaces: &Surfaces,
) -> Vec<Vote<'a>> {
    let samples = object.triangles.iter().step_by(object.triangles.len().div_ceil(SAMPLES));
    let sampled_weight: f32 = samples.clone().map(|it| it.1).sum();
    let known = Vec::from_iter(samples.filter(|it| !surfaces.standing(it.0).is_empty()));
    let to_own = object.matrix.inverse();
    // The eye, and a point to tell each way in which the camera may turn.
    let marks = [DVec3::ZERO, DVec3::NEG_Z, DVec3::Y].map(|axis| axis * object.reach / 4.0);
    let marks = marks.map(|it| (to_own.transform_point3(it), expected.transform_point3(it)));
    let surprise = |id: PlacementId| {
        let matrix = surfaces.placements.matrix(id);
        marks
            .iter()
            .map(|&(own, at)| matrix.transform_point3(own).distance_squared(at))
            .sum::<f64>()
    };
    let vote = |group: &[&(u64, f32)]| {
        let shape = group[group.len() / 2].0;
        let places = surfaces.standing(shape).iter().map(|&id| (surprise(id), id));
        let (_, id) = places.min_by(|a, b| a.0.total_cmp(&b.0))?;
        let share = group.iter().map(|it| it.1).sum::<f32>() / sampled_weight;
        Some(Vote {
            object,
            placement: surfaces.placements.matrix(id),
            weight: object.weight * share * count as f32,
            seniority: surfaces.all.get(&(shape, id))?.frames.min(MOST_SENIORITY),
        })
    };
    known.chunks(known.len().div_ceil(3).max(1)).filter_map(vote).collect()
}
