//! Removes what is there twice because the program cut one surface into triangles in several ways.
//! Triangles that one frame drew together are left alone, since the program meant them to overlap.

use glam::{Vec3, Vec3A};
use rustc_hash::FxHashMap;

use super::placements::PlacementId;
use super::surfaces::were_together;
use crate::export::facets::{Facet, FacetCorner};
use crate::math::{Bounds, clip_polygon};

/// Two levels of detail of a surface are taken to be within this much of a triangle's size.
const DETAIL_GAP: f32 = 0.15;
/// An overlap or a remnant of less than this share of a triangle is rounding.
const SLIVER: f32 = 2e-3;

pub struct Candidate {
    /// In world space.
    pub facet: Facet,
    pub placement: PlacementId,
    pub runs: [[u32; 2]; 2],
    pub rounding: f32,
}

type Polygon = Vec<FacetCorner>;

/// What remains of each candidate. They must be in the order in which they were first seen.
pub fn remainders(candidates: &[Candidate]) -> Vec<Vec<Facet>> {
    let (mut coplanar, mut near) = (Vec::new(), Vec::new());
    let mut is_uneven = vec![false; candidates.len()];
    for_each_close_pair(candidates, |pair| {
        let [large, small] = pair.map(|at| &candidates[at]);
        match relation(large, small) {
            Relation::Coplanar => coplanar.push(pair),
            Relation::Near { is_recut } => {
                pair.iter().for_each(|&at| is_uneven[at] |= is_recut);
                near.push(pair);
            }
            Relation::Apart => {}
        }
    });
    // On a plane the first cut is as good as any. Elsewhere the finest is the best.
    let priority = |at: usize| {
        (
            is_uneven[at]
                .then(|| (1.5 * area(&candidates[at].facet.corners).log2()).round() as i32),
            at,
        )
    };
    let mut covers = vec![Vec::new(); candidates.len()];
    for [a, b] in coplanar.into_iter().chain(near.into_iter().filter(|pair| is_uneven[pair[0]])) {
        let [first, second] = if priority(a) < priority(b) { [a, b] } else { [b, a] };
        covers[second].push(first);
    }
    let remainder = |(candidate, covers): (&Candidate, Vec<usize>)| {
        let facet = candidate.facet;
        let (normal, least) = (facet.normal().normalize_or_zero(), SLIVER * area(&facet.corners));
        let mut polygons = vec![facet.corners.to_vec()];
        for cover in covers.into_iter().map(|at| candidates[at].facet.positions()) {
            polygons =
                polygons.into_iter().flat_map(|it| subtract(it, cover, normal, least)).collect();
        }
        let fans =
            polygons.iter().flat_map(|it| it[1..].windows(2).map(|two| [it[0], two[0], two[1]]));
        fans.map(|corners| Facet { corners, ..facet }).collect()
    };
    candidates.iter().zip(covers).map(remainder).collect()
}

/// Visits the pairs with one texture that are close and were never together, with the larger first.
fn for_each_close_pair(candidates: &[Candidate], mut visit: impl FnMut([usize; 2])) {
    let (mut by_texture, mut all) = (FxHashMap::<_, Vec<_>>::default(), Bounds::EMPTY);
    for (at, Candidate { facet, rounding, .. }) in candidates.iter().enumerate() {
        let [a, b, c] = facet.positions().map(Vec3A::from);
        let size = area(&facet.corners).sqrt();
        let bounds = Bounds { low: a.min(b).min(c), high: a.max(b).max(c) };
        let entry = (bounds.grown(DETAIL_GAP * size + rounding), size, at);
        by_texture.entry(facet.material.texture).or_default().push(entry);
        all = all.union(bounds);
    }
    let axis = (all.high - all.low).max_position();
    for mut group in by_texture.into_values() {
        group.sort_by(|a, b| a.0.low[axis].total_cmp(&b.0.low[axis]));
        for (at, &(bounds, size, a)) in group.iter().enumerate() {
            for &(other, other_size, b) in &group[at + 1..] {
                if other.low[axis] > bounds.high[axis] {
                    break;
                }
                if bounds.intersects(other)
                    && !were_together(candidates[a].runs, candidates[b].runs)
                {
                    visit(if size >= other_size { [a, b] } else { [b, a] });
                }
            }
        }
    }
}

enum Relation {
    Coplanar,
    /// One lies just over the other. `is_recut` says that they also share a corner, as no two triangles
    /// of one mesh would.
    Near {
        is_recut: bool,
    },
    Apart,
}

fn relation(large: &Candidate, small: &Candidate) -> Relation {
    let (a, b) = (&large.facet, &small.facet);
    let normal = a.normal().normalize_or_zero();
    let facing = normal.dot(b.normal().normalize_or_zero());
    let is_two_sided = a.material.is_two_sided && b.material.is_two_sided;
    if (if is_two_sided { facing.abs() } else { facing }) < 0.5 {
        return Relation::Apart;
    }
    let heights = b.positions().map(|it| (it - a.corners[0].position).dot(normal).abs());
    let [lowest, highest] =
        [f32::min, f32::max].map(|pick| heights.into_iter().fold(heights[0], pick));
    let is_coplanar = highest <= 2.0 * (large.rounding + small.rounding);
    let is_near =
        large.placement == small.placement && lowest <= 2.0 * DETAIL_GAP * area(&a.corners).sqrt();
    if !is_coplanar && !is_near {
        return Relation::Apart;
    }
    let common = area(&inside(b.corners.to_vec(), a.positions(), normal)) / area(&b.corners);
    let shares_corner = a.positions().iter().any(|it| b.positions().contains(it));
    match is_coplanar {
        _ if common < SLIVER => Relation::Apart,
        true => Relation::Coplanar,
        false => Relation::Near { is_recut: shares_corner && common > 0.1 },
    }
}

fn area(polygon: &[FacetCorner]) -> f32 {
    let Some((first, rest)) = polygon.split_first() else { return 0.0 };
    let spoke = |corner: FacetCorner| corner.position - first.position;
    rest.windows(2).map(|pair| spoke(pair[0]).cross(spoke(pair[1])).length() / 2.0).sum()
}

/// For each side of a triangle as it is seen along `normal`, a point on it and the way in.
fn walls(triangle: [Vec3; 3], normal: Vec3) -> [(Vec3, Vec3); 3] {
    let [a, b, c] = triangle;
    let normal = normal * (b - a).cross(c - a).dot(normal).signum();
    [(a, b), (b, c), (c, a)].map(|(start, end)| (start, normal.cross(end - start)))
}

fn beyond(polygon: &[FacetCorner], point: Vec3, direction: Vec3) -> Polygon {
    clip_polygon(polygon, |it| (it.position - point).dot(direction), FacetCorner::towards)
}

fn inside(polygon: Polygon, triangle: [Vec3; 3], normal: Vec3) -> Polygon {
    walls(triangle, normal)
        .into_iter()
        .fold(polygon, |it, (point, inward)| beyond(&it, point, inward))
}

/// The convex parts of a polygon that a triangle does not cover, without those of an area below `least`.
fn subtract(mut polygon: Polygon, triangle: [Vec3; 3], normal: Vec3, least: f32) -> Vec<Polygon> {
    if area(&inside(polygon.clone(), triangle, normal)) < least / 2.0 {
        return vec![polygon];
    }
    let mut parts = Vec::new();
    for (point, inward) in walls(triangle, normal) {
        parts.extend(Some(beyond(&polygon, point, -inward)).filter(|it| area(it) > least));
        polygon = beyond(&polygon, point, inward);
    }
    parts
}
