//! Tells what moved from what only came into view or left it.
//!
//! A triangle that vanishes is linked to one that appears in the same frame, if the two nearly coincide
//! or are the only ones of their kind. Culling makes such a pair now and then by chance, so it takes two
//! links in a row to show movement.

use glam::{Mat2, Mat4, Vec2, Vec3, Vec4Swizzles};
use rustc_hash::{FxHashMap, FxHashSet};

use super::kinds::{KindId, Sign};
use super::placements::OBLIQUE;
use super::sighting::bits;
use super::surfaces::{Changes, LONG_STAY, Origin, Surface, SurfaceId, Surfaces, were_together};

/// Triangles nearly coincide if no corner is further off than this much of the shortest side. A tile's
/// neighbour is a whole side away.
const NEAR: f32 = 0.45;
/// A triangle that is drawn in no more frames than this may be in flight.
const BRIEF: u32 = 2;

/// `to_clip` leads from the walk's space to clip space, in the frame before and in this one.
pub fn follow(surfaces: &mut Surfaces, changes: &Changes, to_clip: [Mat4; 2]) {
    let departures = match changes.gone.is_empty() {
        true => Vec::new(),
        false => Matcher::new(surfaces, changes, to_clip).departures(surfaces, &changes.gone),
    };
    for &Departure { id, successor, .. } in &departures {
        successor.into_iter().for_each(|successor| link(surfaces, id, successor));
    }
    for Departure { id, successor, is_relayed } in departures {
        if successor.is_some_and(|it| it.is_likely && surfaces.all[&it.id].has_moved) {
            surfaces.mark_moved(id);
        }
        let Surface { traits, frames, has_moved, .. } = *surfaces.all[&id];
        for (kind, is_relayed) in traits.kinds.into_iter().zip(is_relayed) {
            let sign = match frames {
                ..LONG_STAY if has_moved => Sign::Replaced,
                ..=BRIEF if is_relayed => Sign::Replaced,
                ..=BRIEF if traits.is_in_prop => Sign::Flashed,
                _ => continue,
            };
            surfaces.kinds.note_passing(kind, traits, frames, surfaces.step, sign);
        }
        if surfaces.kinds.is_passing(traits, frames) {
            surfaces.mark_moved(id);
        }
    }
    surfaces.mark_moved_props();
    surfaces.end_step(&changes.gone);
}

/// Judges what is still in doubt after the last frame, by all that is known then.
pub fn conclude(surfaces: &mut Surfaces) {
    for id in Vec::from_iter(surfaces.all.keys().copied()) {
        let Surface { traits, frames, has_moved, ref origins, .. } = *surfaces.all[&id];
        let origins = Vec::from_iter(origins.iter().copied().filter(|it| it.is_likely));
        let has_flashed_by = frames == 1 && !origins.is_empty();
        if has_moved || has_flashed_by || surfaces.kinds.is_passing(traits, frames) {
            mark_origins(surfaces, origins);
            surfaces.mark_moved(id);
        }
    }
}

fn link(surfaces: &mut Surfaces, id: SurfaceId, Successor { id: next, is_likely }: Successor) {
    let Surface { has_moved, frames, serial, ref origins, .. } = *surfaces.all[&id];
    let is_brief = frames <= BRIEF;
    let origins = Vec::from_iter(origins.iter().copied().filter(|it| it.is_likely || is_brief));
    if (has_moved || !origins.is_empty()) && (is_likely || is_brief) {
        mark_origins(surfaces, origins);
        surfaces.mark_moved(id);
        surfaces.mark_moved(next);
    } else if let Some(next) = surfaces.all.get_mut(&next) {
        next.origins.retain(|it| it.id != id);
        next.origins.push(Origin { id, serial, is_likely });
    }
}

fn mark_origins(surfaces: &mut Surfaces, origins: Vec<Origin>) {
    for origin in origins {
        // The id of a surface that has been forgotten may have passed to another.
        if surfaces.all.get(&origin.id).is_some_and(|it| it.serial == origin.serial) {
            surfaces.mark_moved(origin.id);
        }
    }
}

/// A triangle that is gone, and not merely drawn under another matrix or cut in another way.
struct Departure {
    id: SurfaceId,
    successor: Option<Successor>,
    /// For each of its kinds, whether a new one appeared.
    is_relayed: [bool; 2],
}

/// What a triangle may have turned into.
#[derive(Clone, Copy)]
struct Successor {
    id: SurfaceId,
    is_likely: bool,
}

/// What the arrivals near a triangle say of it.
#[derive(Clone, Copy)]
enum Nearby {
    Nothing,
    Itself,
    /// It may have been stretched within its plane, but more likely its surface has been cut anew.
    Recut(SurfaceId),
    Moved(SurfaceId),
}

#[derive(Default)]
struct Turnover {
    gone: usize,
    born: usize,
    /// The index among the arrivals of one that was born.
    arrival: usize,
}

struct Arrival<'a> {
    id: SurfaceId,
    surface: &'a Surface,
    middle: Vec3,
    rank: f32,
}

struct Matcher<'a> {
    /// By rank, so that those near a point are in one range.
    arrivals: Vec<Arrival<'a>>,
    turnover: FxHashMap<KindId, Turnover>,
    gone_corners: FxHashSet<[u32; 3]>,
    come_corners: FxHashSet<[u32; 3]>,
    to_clip: [Mat4; 2],
}

impl<'a> Matcher<'a> {
    fn new(surfaces: &'a Surfaces, changes: &Changes, to_clip: [Mat4; 2]) -> Self {
        let arrival = |&id: &SurfaceId| {
            let surface = &*surfaces.all[&id];
            Arrival { id, surface, middle: surface.middle(), rank: rank(surface.middle()) }
        };
        let mut arrivals = Vec::from_iter(changes.come.iter().map(arrival));
        arrivals.sort_unstable_by(|a, b| a.rank.total_cmp(&b.rank));
        let (mut turnover, mut gone_corners, mut come_corners) =
            (FxHashMap::<_, Turnover>::default(), FxHashSet::default(), FxHashSet::default());
        for surface in changes.gone.iter().map(|id| &surfaces.all[id]) {
            gone_corners.extend(surface.corners.map(bits));
            surface
                .traits
                .kinds
                .iter()
                .for_each(|&kind| turnover.entry(kind).or_default().gone += 1);
        }
        for (at, Arrival { surface, .. }) in arrivals.iter().enumerate() {
            come_corners.extend(surface.corners.map(bits));
            for kind in surface.traits.kinds.iter().filter(|_| surface.frames == 1) {
                if let Some(turnover) = turnover.get_mut(kind) {
                    (turnover.born, turnover.arrival) = (turnover.born + 1, at);
                }
            }
        }
        Self { arrivals, turnover, gone_corners, come_corners, to_clip }
    }

    fn departures(&self, surfaces: &Surfaces, gone: &[SurfaceId]) -> Vec<Departure> {
        let mut shifted = FxHashMap::default();
        let nearby =
            Vec::from_iter(gone.iter().map(|id| self.nearby(id, &surfaces.all[id], &mut shifted)));
        let departure = |(&id, nearby): (&SurfaceId, Nearby)| {
            let surface = &surfaces.all[&id];
            let turnovers = surface.traits.kinds.map(|kind| &self.turnover[&kind]);
            // A corner that has moved takes all its triangles with it.
            let neighbour =
                || surface.corners.iter().find_map(|&it| shifted.get(&bits(it)).copied());
            let likely = |id| Successor { id, is_likely: true };
            let only_one = || {
                let turnover = turnovers.iter().find(|it| it.gone == 1 && it.born == 1)?;
                let (next, [before, now]) = (&self.arrivals[turnover.arrival], self.to_clip);
                let is_likely =
                    is_in_view(now, surface.middle()) && is_in_view(before, next.middle);
                Some(Successor { id: next.id, is_likely })
            };
            let successor = match nearby {
                Nearby::Itself => return None,
                Nearby::Recut(next) => Some(neighbour().map(|_| likely(next))?),
                Nearby::Moved(next) => Some(likely(next)),
                Nearby::Nothing => only_one().or_else(|| neighbour().map(likely)),
            };
            Some(Departure { id, successor, is_relayed: turnovers.map(|it| it.born > 0) })
        };
        gone.iter().zip(nearby).filter_map(departure).collect()
    }

    /// Adds each corner that has moved to `shifted`, with the triangle that it is now in.
    fn nearby(
        &self,
        id: &SurfaceId,
        gone: &Surface,
        shifted: &mut FxHashMap<[u32; 3], SurfaceId>,
    ) -> Nearby {
        if !gone.has_moved && gone.corners.iter().all(|&it| self.come_corners.contains(&bits(it))) {
            return Nearby::Itself;
        }
        let Some((next, order, gap)) = self.nearest(gone) else { return Nearby::Nothing };
        // Under one placement there is no rounding of matrices to allow for.
        let rounding = match id.1 == next.id.1 {
            true => 4.0 * f32::EPSILON * next.middle.length(),
            false => gone.rounding + next.surface.rounding,
        };
        // The same shape under another placement has moved, however little.
        let may_have_stayed = !gone.has_moved && id.0 != next.id.0;
        if may_have_stayed && gap <= rounding {
            return Nearby::Itself;
        } else if may_have_stayed && self.is_recut(gone, next.surface, order) {
            return Nearby::Recut(next.id);
        }
        let corners = gone.corners.into_iter().zip(order.map(|at| next.surface.corners[at]));
        let moved = corners.filter(|(from, to)| from.distance(*to) > rounding);
        shifted.extend(moved.map(|(from, _)| (bits(from), next.id)));
        Nearby::Moved(next.id)
    }

    /// The arrival that most nearly coincides, the order in which its corners match, and the greatest
    /// distance between two of them.
    fn nearest(&self, gone: &Surface) -> Option<(&Arrival<'a>, [usize; 3], f32)> {
        let ([a, b, c], middle) = (gone.corners, gone.middle());
        let mut reach = NEAR * a.distance(b).min(b.distance(c)).min(c.distance(a));
        let first = self.arrivals.partition_point(|it| it.rank < rank(middle) - reach);
        let mut best = None;
        for arrival in &self.arrivals[first..] {
            if arrival.rank > rank(middle) + reach {
                break;
            }
            let next = arrival.surface;
            if arrival.middle.distance_squared(middle) > reach * reach || !may_become(gone, next) {
                continue;
            }
            for order in [[0, 1, 2], [1, 2, 0], [2, 0, 1]] {
                let gaps = [0, 1, 2].map(|at| gone.corners[at].distance(next.corners[order[at]]));
                let gap = gaps.into_iter().fold(0.0, f32::max);
                if gap < reach {
                    (best, reach) = (Some((arrival, order, gap)), gap);
                }
            }
        }
        best
    }

    /// Whether two triangles that nearly coincide are two cuts of one surface that has not moved.
    fn is_recut(&self, gone: &Surface, next: &Surface, order: [usize; 3]) -> bool {
        let pairs = [0, 1, 2].map(|at| (gone.corners[at], next.corners[order[at]]));
        let has_fixed_corner = pairs.iter().any(|(from, to)| from == to);
        let is_reused = |&(from, to): &(Vec3, Vec3)| {
            self.come_corners.contains(&bits(from)) || self.gone_corners.contains(&bits(to))
        };
        if has_fixed_corner && pairs.iter().all(is_reused) {
            return true;
        }
        let height = |point: Vec3| (point - gone.corners[0]).dot(gone.normal()).abs();
        let is_coplanar =
            next.corners.iter().all(|&it| height(it) <= gone.rounding + next.rounding);
        is_coplanar
            && match gone.texture {
                Some(_) => has_same_mapping(gone, next),
                None => has_fixed_corner,
            }
    }
}

fn rank(point: Vec3) -> f32 {
    point.dot(OBLIQUE.as_vec3())
}

fn is_in_view(to_clip: Mat4, point: Vec3) -> bool {
    let clip = to_clip * point.extend(1.0);
    clip.xyz().abs().max_element() < clip.w
}

fn may_become(gone: &Surface, next: &Surface) -> bool {
    // A sprite changes its texture as it moves.
    let looks_alike = gone.texture == next.texture || (gone.is_cut_out && next.is_cut_out);
    // What swings to and fro comes back to places that it has been in, but soon leaves them.
    let is_free = next.frames == 1
        || next.has_moved
        || (gone.latest_run_length() < LONG_STAY && !were_together(gone.runs, next.runs));
    looks_alike && is_free
}

/// Whether the texture lies on two coplanar triangles in the same way, and so has not slid.
fn has_same_mapping(gone: &Surface, next: &Surface) -> bool {
    let ([a, b, c], [s, t, u]) = (gone.corners, gone.uvs);
    let along = |side: Vec3| Vec2::new(side.dot(b - a), side.dot(c - a));
    let to_weights = Mat2::from_cols(along(b - a), along(c - a)).inverse();
    let to_uv = Mat2::from_cols(t - s, u - s) * to_weights;
    let moved = |at: usize| gone.corners.iter().map(move |it| *it - next.corners[at]);
    (0..3).all(|at| {
        let error = (s + to_uv * along(next.corners[at] - a)).distance(next.uvs[at]);
        // A texture that slid with the corner is off by the whole of the corner's way.
        let way = moved(at).map(|it| (to_uv * along(it)).length()).fold(f32::MAX, f32::min);
        error <= 0.1 * way + 1e-5 * s.length().max(1.0)
    })
}
