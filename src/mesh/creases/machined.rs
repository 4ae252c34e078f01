//! Finds the shallow edges of a machined part.
//!
//! A *facet* is the neighbouring triangles that lie in one plane. A curved face is a row of facets, so
//! each edge within it has a *partner* beside it: another edge that runs and bends much as it does. A
//! real edge stands alone, and ends at other real edges.

use glam::Vec3;

use super::bends::{Bend, runs};
use crate::mesh::{Corner, Mesh, UnionFind};

/// Triangles that bend by fewer degrees than this lie in one plane.
const FLAT: f32 = 0.3;
/// An edge that bends by fewer degrees than this is never drawn.
const SHALLOWEST: f32 = 7.0;
/// At least this share of a machined part's area is in facets of several triangles. A scan has none.
const LEAST_FLAT_SHARE: f32 = 0.3;
/// The greatest ratio between the bends of partners. A fillet's first edge bends half as much as its next.
const BEND_RATIO: f32 = 2.4;
/// The cosine of the greatest angle between partners.
const PARALLEL: f32 = 0.8;
/// A facet with more points than this is no part of a curved face, and so is a point with more edges.
const MOST_SEARCHED: usize = 64;
/// A run of this many edges is real even if it fades out.
const LONG_RUN: u32 = 8;

struct Part<'a> {
    mesh: &'a Mesh,
    scale: Vec3,
    bends: &'a [Bend],
    /// The facet of each triangle, and the number of triangles in each facet.
    facets: (Vec<u32>, Vec<u32>),
    /// Each facet with each of its points, sorted.
    facet_points: Vec<(u32, u32)>,
    /// Each point with each of its edges that bend by less than a crease, sorted.
    gentle_edges: Vec<(u32, u32)>,
}

/// The indices of the real edges that bend by less than `crease_degrees`.
pub(super) fn shallow_edges(
    mesh: &Mesh,
    scale: Vec3,
    bends: &[Bend],
    crease_degrees: f32,
) -> Vec<usize> {
    let is_shallow = |&at: &usize| (SHALLOWEST..crease_degrees).contains(&bends[at].degrees);
    let shallow: Vec<_> = (0..bends.len()).filter(is_shallow).collect();
    let Some(part) = (!shallow.is_empty() && mesh.is_model())
        .then(|| Part::new(mesh, scale, bends, crease_degrees))
        .flatten()
    else {
        return Vec::new();
    };
    let lone: Vec<_> = shallow.into_iter().filter(|&at| !part.is_in_curved_face(at)).collect();

    let mut meeting = vec![0u32; mesh.points.len()];
    let sharp = bends.iter().filter(|bend| bend.degrees >= crease_degrees);
    let edges = sharp.chain(lone.iter().map(|&at| &bends[at])).flat_map(|bend| bend.points);
    edges.chain(mesh.loose.iter().map(|&side| mesh.side(side)[0])).for_each(|at| meeting[at] += 1);
    let (runs, mut is_doubtful) = (runs(bends, &lone), vec![mesh.is_fine(); lone.len()]);
    for (&at, run) in lone.iter().zip(&runs) {
        is_doubtful[run.id] |= bends[at].points.iter().any(|&point| meeting[point] < 2)
            || !mesh.edges[at].iter().any(|side| part.is_in_wide_facet(side.triangle()));
    }
    let real = lone.iter().zip(runs).filter(|(_, it)| it.edges >= LONG_RUN || !is_doubtful[it.id]);
    real.map(|(&at, _)| at).collect()
}

impl<'a> Part<'a> {
    /// `None` if the mesh is not machined.
    fn new(mesh: &'a Mesh, scale: Vec3, bends: &'a [Bend], crease_degrees: f32) -> Option<Self> {
        let mut facets = UnionFind::new(mesh.triangles.len());
        for (&[a, b], _) in mesh.edges.iter().zip(bends).filter(|it| it.1.degrees < FLAT) {
            facets.join(a.triangle() as u32, b.triangle() as u32);
        }
        let (facets, mut sizes) = (facets.into_roots(), vec![0; mesh.triangles.len()]);
        facets.iter().for_each(|&facet| sizes[facet as usize] += 1);
        let (facet_points, gentle_edges) = Default::default();
        let mut part =
            Self { mesh, scale, bends, facets: (facets, sizes), facet_points, gentle_edges };
        let areas = mesh.normals.iter().map(|normal| normal.length()).enumerate();
        let flat: f32 = areas.clone().filter(|it| part.is_in_wide_facet(it.0)).map(|it| it.1).sum();
        if flat < LEAST_FLAT_SHARE * areas.map(|it| it.1).sum::<f32>() {
            return None;
        }
        let corners = part.facets.0.iter().zip(mesh.triangles.iter());
        part.facet_points = corners.flat_map(|(&facet, it)| it.map(|at| (facet, at))).collect();
        let gentle = (0..).zip(bends).filter(|it| (FLAT..crease_degrees).contains(&it.1.degrees));
        part.gentle_edges =
            gentle.flat_map(|(at, bend)| bend.points.map(|point| (point as u32, at))).collect();
        part.facet_points.sort_unstable();
        part.facet_points.dedup();
        part.gentle_edges.sort_unstable();
        Some(part)
    }

    fn is_in_wide_facet(&self, triangle: usize) -> bool {
        self.facets.1[self.facets.0[triangle] as usize] > 1
    }

    /// Whether an edge is one of three or more in a row. Two alone are the sides of a chamfer.
    fn is_in_curved_face(&self, edge: usize) -> bool {
        let partners = |edge: usize| self.mesh.edges[edge].map(|side| self.partner(edge, side));
        match partners(edge) {
            [Some(_), Some(_)] => true,
            [Some(only), None] | [None, Some(only)] => partners(only).iter().all(Option::is_some),
            [None, None] => false,
        }
    }

    /// An edge's partner across the facet of one of its sides.
    fn partner(&self, edge: usize, side: Corner) -> Option<usize> {
        let (mesh, bend) = (self.mesh, &self.bends[edge]);
        let (way_in, start) = (mesh.way_into_face(side, self.scale), mesh.points[bend.points[0]]);
        let is_partner = |&other: &usize| {
            let it = &self.bends[other];
            let is_beside = match it.points.into_iter().find(|at| bend.points.contains(at)) {
                // The edges of a cone meet at its tip.
                Some(tip) => it.away_from(tip).dot(bend.away_from(tip)) > PARALLEL,
                None => it.span.normalize().dot(bend.span.normalize()).abs() > PARALLEL,
            };
            let middle = mesh.points[it.points[0]].midpoint(mesh.points[it.points[1]]);
            is_beside
                && ((middle - start) * self.scale).dot(way_in) > 0.2 * way_in.length_squared()
                && it.folds_like(bend)
                && (it.degrees / bend.degrees).max(bend.degrees / it.degrees) < BEND_RATIO
        };
        let points = paired_with(&self.facet_points, self.facets.0[side.triangle()]);
        let points = points.chain([mesh.side(side)[2] as u32]);
        let edges = points.flat_map(|point| paired_with(&self.gentle_edges, point));
        edges.map(|at| at as usize).find(is_partner)
    }
}

/// The second halves of the sorted pairs that start with `first`. None, if they are too many to search.
fn paired_with(pairs: &[(u32, u32)], first: u32) -> impl Iterator<Item = u32> {
    let rest = &pairs[pairs.partition_point(|it| it.0 < first)..];
    let count = rest.partition_point(|it| it.0 == first);
    rest[..if count > MOST_SEARCHED { 0 } else { count }].iter().map(|it| it.1)
}
