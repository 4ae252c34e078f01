//! Where triangles pass through each other.

use glam::{Affine3A, Vec3};

use super::Mesh;
use crate::math::{Bounds, BoxTree};

/// A search may compare this many boxes for each triangle. Only a heap of large triangles needs more,
/// and its crossings would be a blot.
const COMPARISONS_PER_TRIANGLE: usize = 60;
const SPARE_COMPARISONS: usize = 20_000;

/// A segment that lies on two triangles.
#[derive(Clone, Copy)]
pub struct Crossing {
    pub ends: [Vec3; 2],
    pub triangles: [u32; 2],
}

/// What it takes to find a mesh's crossings.
pub(super) struct CrossingIndex {
    tree: BoxTree,
    /// For each side of each triangle, the far point of the neighbour across it.
    far_points: Vec<Option<u32>>,
}

/// A triangle in the space of a search.
#[derive(Clone, Copy)]
struct Placed<'a> {
    mesh: &'a Mesh,
    to_search: &'a Affine3A,
    triangle: u32,
    corners: [Vec3; 3],
    normal: Vec3,
}

/// How many boxes a search among this many triangles may compare.
pub fn crossing_budget(triangles: usize) -> usize {
    triangles.saturating_mul(COMPARISONS_PER_TRIANGLE).saturating_add(SPARE_COMPARISONS)
}

impl Mesh {
    /// Where the mesh's shells cross each other, in its own space.
    pub fn crossings_of_shells(&self) -> &[Crossing] {
        self.crossings.get_or_init(|| {
            let shells = self.shells();
            let shell_of = |triangle: u32| shells[self.triangles[triangle as usize][0] as usize];
            match self.solid_triangles().map(shell_of).all(|shell| shell == 0) {
                true => Vec::new(),
                false => self.crossings_within(&self.crossing_index().tree, shell_of),
            }
        })
    }

    /// As [`Self::crossings_of_shells`], and also where a shell passes through itself. That takes far
    /// longer to find.
    pub fn all_crossings(&self) -> Vec<Crossing> {
        self.crossings_within(&self.box_tree(|triangle| triangle), |triangle| triangle)
    }

    /// Adds the crossings with another mesh, in this mesh's space, into which `to_own` takes the other.
    pub fn cross(
        &self,
        other: &Self,
        to_own: &Affine3A,
        budget: &mut usize,
        found: &mut Vec<Crossing>,
    ) {
        let (tree, slack) = (&self.crossing_index().tree, self.slack());
        tree.close_to(&other.crossing_index().tree, to_own, budget, |own, others| {
            for b in others.iter().map(|&at| Placed::new(other, to_own, at)) {
                let reach = Bounds::around(b.corners).grown(2.0 * slack);
                let near = own.iter().filter(|&&at| self.bounds_of(at).intersects(reach));
                let own = near.map(|&at| Placed::new(self, &Affine3A::IDENTITY, at));
                found.extend(own.filter_map(|a| crossing([a, b], slack)));
            }
        });
    }

    /// For each side of a triangle, the far point of the neighbour across it.
    pub fn far_points(&self, triangle: u32) -> &[Option<u32>] {
        &self.crossing_index().far_points[3 * triangle as usize..][..3]
    }

    fn box_tree(&self, group: impl Fn(u32) -> u32) -> BoxTree {
        let slack = self.slack();
        BoxTree::new(self.solid_triangles(), |at| self.bounds_of(at).grown(slack), group)
    }

    fn crossings_within(&self, tree: &BoxTree, group: impl Fn(u32) -> u32) -> Vec<Crossing> {
        let (mut found, slack) = (Vec::new(), self.slack());
        let points = |triangle: u32| self.triangles[triangle as usize];
        tree.close_within(&mut crossing_budget(self.triangles.len()), |first, second| {
            let pairs = first.iter().flat_map(|&a| second.iter().map(move |&b| [a, b]));
            let may_cross = |&[a, b]: &[u32; 2]| {
                (first[0] != second[0] || a < b)
                    && group(a) != group(b)
                    && self.bounds_of(a).grown(slack).intersects(self.bounds_of(b))
                    && points(a).iter().all(|point| !points(b).contains(point))
            };
            found.extend(pairs.filter(may_cross).filter_map(|pair| {
                crossing(pair.map(|at| Placed::new(self, &Affine3A::IDENTITY, at)), slack)
            }));
        });
        found
    }

    fn crossing_index(&self) -> &CrossingIndex {
        self.crossing_index.get_or_init(|| {
            let mut far_points = vec![None; 3 * self.triangles.len()];
            for &[a, b] in self.edges.iter() {
                far_points[a.0 as usize] = Some(self.side(b)[2] as u32);
                far_points[b.0 as usize] = Some(self.side(a)[2] as u32);
            }
            let shells = self.shells();
            let tree = self.box_tree(|at| shells[self.triangles[at as usize][0] as usize]);
            CrossingIndex { tree, far_points }
        })
    }
}

fn crossing([a, b]: [Placed; 2], slack: f32) -> Option<Crossing> {
    let (on_b, on_a) = (b.section(&a, slack)?, a.section(&b, slack)?);
    let along = a.normal.cross(b.normal);
    let [on_a, on_b] =
        [on_a, on_b].map(|[p, q]| if (q - p).dot(along) > 0.0 { [p, q] } else { [q, p] });
    let start = if (on_a[0] - on_b[0]).dot(along) > 0.0 { on_a[0] } else { on_b[0] };
    let end = if (on_a[1] - on_b[1]).dot(along) < 0.0 { on_a[1] } else { on_b[1] };
    let triangles = [a.triangle, b.triangle];
    ((end - start).dot(along) > 0.0).then_some(Crossing { ends: [start, end], triangles })
}

impl<'a> Placed<'a> {
    #[inline]
    fn new(mesh: &'a Mesh, to_search: &'a Affine3A, triangle: u32) -> Self {
        let corners @ [a, b, c] = mesh.triangles[triangle as usize]
            .map(|point| to_search.transform_point3(mesh.points[point as usize]));
        let normal = (b - a).cross(c - a).normalize_or_zero();
        Self { mesh, to_search, triangle, corners, normal }
    }

    /// The segment in which the triangle passes through another's plane. A side that lies in the plane
    /// counts if the surface goes on beyond it, and then only for the triangle above the plane.
    fn section(&self, other: &Self, slack: f32) -> Option<[Vec3; 2]> {
        let height = |point: Vec3| {
            let height = other.normal.dot(point - other.corners[0]);
            if height.abs() > slack { height } else { 0.0 }
        };
        let (corners, heights) = (self.corners, self.corners.map(height));
        let above = (0..3).find(|&at| heights[at] > 0.0)?;
        if heights.iter().all(|&it| it >= 0.0) {
            let side = [(above + 1) % 3, (above + 2) % 3];
            let far = self.mesh.far_points(self.triangle)[side[0]]?;
            let far = self.to_search.transform_point3(self.mesh.points[far as usize]);
            let passes = side.iter().all(|&at| heights[at] == 0.0) && height(far) < 0.0;
            return passes.then(|| side.map(|at| corners[at]));
        }
        // Each cut starts from its upper corner, so that the neighbour finds the very same point.
        let sides = [(0, 1), (1, 0), (1, 2), (2, 1), (2, 0), (0, 2)].into_iter();
        let mut cuts = sides
            .filter(|&(a, b)| heights[a] >= 0.0 && heights[b] < 0.0)
            .map(|(a, b)| corners[a].lerp(corners[b], heights[a] / (heights[a] - heights[b])));
        Some([cuts.next()?, cuts.next()?])
    }
}
