//! Tells a machined part's flat faces and chamfers from its curved faces, which bend just as much.
//!
//! A *facet* is the neighbouring triangles that lie in one plane. A curved face is a row of facets of
//! much the same size, with three or more like bends between them. Any other bend is a crease.

use glam::Vec3;

use super::surface::{MOST_NEIGHBOURS, Surface, next};

/// A triangle lies in a facet if it is within this many degrees of the facet's first.
const FLAT: f32 = 0.5;
/// A bend of fewer degrees than this is never a crease.
const SHALLOWEST: f32 = 7.0;
/// At least this share of a machined part's area is in facets of several triangles. A scan has none.
const LEAST_FLAT_SHARE: f32 = 0.3;
/// A facet with this many times the area of those beside it is a flat face, and no part of a curve.
const WIDE: f32 = 3.0;
/// The greatest ratio between like bends. A fillet's first bend is half of its next.
const BEND_RATIO: f32 = 2.4;
/// The cosine of the greatest angle between the directions of like bends.
const ALIGNED: f32 = 0.6;

struct Facet {
    normal: Vec3,
    area: f32,
    has_several_triangles: bool,
    /// The area of the largest facet that it meets with no crease.
    widest_neighbour: f32,
}

pub struct MachinedPart {
    facets: Vec<Facet>,
    /// The facet of each triangle.
    facet_of: Vec<u32>,
    /// The pairs of facets that meet at a gentle bend, in both orders, sorted.
    bends: Vec<(u32, u32)>,
    /// Whether a shallow crease ends at each point.
    is_on_crease: Vec<bool>,
    /// For each corner, another of its *fan*: the corners at its point that no crease divides from it.
    fans: Vec<u32>,
}

impl MachinedPart {
    /// `None` if the surface is not machined. A bend is gentle if its cosine is above `gentle`.
    pub fn find(surface: &Surface, gentle: f32) -> Option<Self> {
        let (facets, facet_of) = facets(surface);
        let area = |is_flat| {
            let chosen = facets.iter().filter(|facet| facet.has_several_triangles == is_flat);
            chosen.map(|facet| f64::from(facet.area)).sum::<f64>() as f32
        };
        if area(true) < LEAST_FLAT_SHARE * (area(true) + area(false)) {
            return None;
        }
        let is_on_crease = vec![false; surface.point_count()];
        let fans = (0..surface.corner_count() as u32).collect();
        let mut part = Self { facets, facet_of, bends: Vec::new(), is_on_crease, fans };
        let gentle_edges = || {
            let edges =
                (0..surface.corner_count()).filter_map(|it| Some((it, surface.opposite(it)?)));
            edges.filter(|&(a, b)| {
                a < b && surface.normals[a / 3].dot(surface.normals[b / 3]) > gentle
            })
        };
        let pairs = gentle_edges().map(|(a, b)| (part.facet_of[a / 3], part.facet_of[b / 3]));
        part.bends = pairs.filter(|(a, b)| a != b).flat_map(|(a, b)| [(a, b), (b, a)]).collect();
        part.bends.sort_unstable();
        part.bends.dedup();
        for (a, b) in gentle_edges() {
            let [first, second] = [a, b].map(|side| part.facet_of[side / 3]);
            if part.is_crease(first, second) {
                [a, b].into_iter().for_each(|end| part.is_on_crease[surface.point(end)] = true);
            } else {
                part.note_smooth_bend(first, second);
                part.join(a, next(b));
                part.join(next(a), b);
            }
        }
        // A corner links only to an earlier one, so one pass leads each to the first of its fan.
        (0..part.fans.len()).for_each(|at| part.fans[at] = part.fans[part.fans[at] as usize]);
        Some(part)
    }

    /// A number that is the same for the corners at a point that no shallow crease divides.
    pub fn fan(&self, corner: usize, point: usize) -> u32 {
        if self.is_on_crease[point] { self.fans[corner] } else { 0 }
    }

    /// Whether the triangle is part of a larger plane.
    pub fn is_flat(&self, triangle: usize) -> bool {
        self.facet(self.facet_of[triangle]).has_several_triangles
    }

    /// Whether the triangle is in a flat face, which a fillet beside it must not bend.
    pub fn is_wide(&self, triangle: usize) -> bool {
        let facet = self.facet(self.facet_of[triangle]);
        facet.has_several_triangles && facet.area > WIDE * facet.widest_neighbour
    }

    fn facet(&self, index: u32) -> &Facet {
        &self.facets[index as usize]
    }

    fn note_smooth_bend(&mut self, a: u32, b: u32) {
        for (own, other) in [(a, b), (b, a)].into_iter().filter(|_| a != b) {
            let (area, own) = (self.facet(other).area, &mut self.facets[own as usize]);
            own.widest_neighbour = own.widest_neighbour.max(area);
        }
    }

    fn is_crease(&self, a: u32, b: u32) -> bool {
        let [first, second] = [a, b].map(|at| self.facet(at));
        if first.normal.dot(second.normal) > SHALLOWEST.to_radians().cos()
            || !(first.has_several_triangles || second.has_several_triangles)
        {
            return false;
        }
        match (self.continuation(a, b), self.continuation(b, a)) {
            (Some(_), Some(_)) => false,
            (Some(after), None) => self.continuation(b, after).is_none(),
            (None, Some(before)) => self.continuation(a, before).is_none(),
            (None, None) => true,
        }
    }

    /// The facet beyond `through` that a curve would go on to, coming from `from`.
    fn continuation(&self, from: u32, through: u32) -> Option<u32> {
        let (before, middle) = (self.facet(from), self.facet(through));
        let rest = &self.bends[self.bends.partition_point(|bend| bend.0 < through)..];
        let beyond = rest.iter().take_while(|bend| bend.0 == through).take(MOST_NEIGHBOURS);
        let first = middle.normal - before.normal;
        beyond.map(|bend| bend.1).find(|&after| {
            let after = self.facet(after);
            let second = after.normal - middle.normal;
            let [a, b] = [first, second].map(Vec3::length);
            first.dot(second) > ALIGNED * a * b
                && a.max(b) < BEND_RATIO * a.min(b)
                && middle.area < WIDE * before.area.max(after.area)
        })
    }

    fn join(&mut self, a: usize, b: usize) {
        let [a, b] = [a, b].map(|mut at| {
            while self.fans[at] as usize != at {
                self.fans[at] = self.fans[self.fans[at] as usize];
                at = self.fans[at] as usize;
            }
            at
        });
        self.fans[a.max(b)] = a.min(b) as u32;
    }
}

/// The facets, and the facet of each triangle.
fn facets(surface: &Surface) -> (Vec<Facet>, Vec<u32>) {
    const NONE: u32 = u32::MAX;
    let (mut facets, mut facet_of) = (Vec::new(), vec![NONE; surface.normals.len()]);
    let (mut waiting, flat) = (Vec::new(), FLAT.to_radians().cos());
    for (first, &normal) in surface.normals.iter().enumerate() {
        if facet_of[first] != NONE {
            continue;
        }
        let mut facet =
            Facet { normal, area: 0.0, has_several_triangles: false, widest_neighbour: 0.0 };
        facet_of[first] = facets.len() as u32;
        waiting.push(first);
        while let Some(triangle) = waiting.pop() {
            facet.area += surface.area(triangle).length();
            facet.has_several_triangles |= triangle != first;
            for other in (0..3).filter_map(|side| Some(surface.opposite(3 * triangle + side)? / 3))
            {
                if facet_of[other] == NONE && surface.normals[other].dot(normal) > flat {
                    facet_of[other] = facets.len() as u32;
                    waiting.push(other);
                }
            }
        }
        facets.push(facet);
    }
    (facets, facet_of)
}
