//! Where triangles pass through each other.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use glam::{Affine3A, Vec3};

use super::Mesh;
use crate::math::{Bounds, BoxTree};

/// A search may compare this many boxes for each triangle. Only a heap of large triangles needs more,
/// and its crossings would be a blot.
const COMPARISONS_PER_TRIANGLE: usize = 60;
const SPARE_COMPARISONS: usize = 20_000;
/// A mesh that has been searched this often is likely to stay, and all its crossings are then found and kept.
const SEARCHES_IN_PART: u32 = 3;

/// A segment that lies on two triangles.
#[derive(Clone, Copy)]
pub struct Crossing {
    pub ends: [Vec3; 2],
    pub triangles: [u32; 2],
}

/// What a mesh keeps for finding crossings.
#[derive(Default)]
pub(super) struct CrossingIndex {
    searches: AtomicU32,
    tree: OnceLock<BoxTree>,
    of_shells: OnceLock<Vec<Crossing>>,
    /// For each side of each triangle, the far point of the neighbour across it.
    far_points: OnceLock<Vec<Option<u32>>>,
}

/// A search of a mesh's triangles. It finds at least the crossings of those that are wanted, in an order that
/// does not depend on the others.
pub struct CrossingSearch<'a> {
    pub mesh: &'a Mesh,
    /// `None` if the whole mesh is searched.
    part: Option<Box<dyn Fn(u32) -> bool + 'a>>,
    tree_of_part: OnceCell<BoxTree>,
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

impl<'a> CrossingSearch<'a> {
    pub fn new(mesh: &'a Mesh, is_wanted: impl Fn(u32) -> bool + 'a) -> Self {
        let searches = &mesh.crossing_index.searches;
        let is_new = searches.load(Relaxed) < SEARCHES_IN_PART;
        searches.fetch_add(is_new.into(), Relaxed);
        Self { mesh, part: is_new.then(|| Box::new(is_wanted) as _), tree_of_part: OnceCell::new() }
    }

    /// Where the mesh's shells cross each other, in its own space.
    pub fn of_shells(&self) -> Cow<'a, [Crossing]> {
        let find = || match self.mesh.shells().iter().all(|&shell| shell == 0) {
            true => Vec::new(),
            false => self.within(self.tree(), |at| self.shell_of(at)),
        };
        match self.part {
            Some(_) => find().into(),
            None => self.mesh.crossing_index.of_shells.get_or_init(find).into(),
        }
    }

    /// As [`Self::of_shells`], and also where a shell passes through itself. That takes far longer to find.
    pub fn all(&self) -> Vec<Crossing> {
        self.within(&self.new_tree(|triangle| triangle), |triangle| triangle)
    }

    /// The crossings with another mesh, in this mesh's space, into which `to_own` takes the other.
    pub fn with(&self, other: &Self, to_own: &Affine3A, budget: &mut usize) -> Vec<Crossing> {
        let (mesh, slack, mut found) = (self.mesh, self.mesh.slack(), Vec::new());
        self.tree().close_to(other.tree(), to_own, budget, |own, others| {
            for b in others.iter().map(|&at| Placed::new(other.mesh, to_own, at)) {
                let reach = Bounds::around(b.corners).grown(2.0 * slack);
                for &at in own.iter().filter(|&&at| mesh.bounds_of(at).intersects(reach)) {
                    found.extend(crossing([Placed::new(mesh, &Affine3A::IDENTITY, at), b], slack));
                }
            }
        });
        found.sort_unstable_by_key(|it| it.triangles);
        found
    }

    fn shell_of(&self, triangle: u32) -> u32 {
        self.mesh.shells()[self.mesh.triangles[triangle as usize][0] as usize]
    }

    fn tree(&self) -> &BoxTree {
        let make = || self.new_tree(|at| self.shell_of(at));
        match self.part {
            Some(_) => self.tree_of_part.get_or_init(make),
            None => self.mesh.crossing_index.tree.get_or_init(make),
        }
    }

    fn new_tree(&self, group: impl Fn(u32) -> u32) -> BoxTree {
        let (mesh, slack) = (self.mesh, self.mesh.slack());
        let searched =
            mesh.solid_triangles().filter(|&at| self.part.as_ref().is_none_or(|has| has(at)));
        BoxTree::new(searched, |at| mesh.bounds_of(at).grown(slack), group)
    }

    fn within(&self, tree: &BoxTree, group: impl Fn(u32) -> u32) -> Vec<Crossing> {
        let (mesh, slack, mut found) = (self.mesh, self.mesh.slack(), Vec::new());
        let points = |triangle: u32| mesh.triangles[triangle as usize];
        let placed = |at| Placed::new(mesh, &Affine3A::IDENTITY, at);
        tree.close_within(&mut crossing_budget(mesh.triangles.len()), |first, second| {
            for &a in first {
                let (reach, own_group) = (mesh.bounds_of(a).grown(slack), group(a));
                let may_cross = |&&b: &&u32| {
                    (first[0] != second[0] || a < b)
                        && own_group != group(b)
                        && reach.intersects(mesh.bounds_of(b))
                        && points(a).iter().all(|point| !points(b).contains(point))
                };
                for &b in second.iter().filter(may_cross) {
                    found.extend(crossing([placed(a.min(b)), placed(a.max(b))], slack));
                }
            }
        });
        found.sort_unstable_by_key(|it| it.triangles);
        found
    }
}

impl Mesh {
    /// For each side of a triangle, the far point of the neighbour across it.
    pub fn far_points(&self, triangle: u32) -> &[Option<u32>] {
        let all = self.crossing_index.far_points.get_or_init(|| {
            let mut far_points = vec![None; 3 * self.triangles.len()];
            for &[a, b] in self.edges.iter() {
                far_points[a.0 as usize] = Some(self.side(b)[2] as u32);
                far_points[b.0 as usize] = Some(self.side(a)[2] as u32);
            }
            far_points
        });
        &all[3 * triangle as usize..][..3]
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
