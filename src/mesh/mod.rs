//! Welded triangles, with their normals and the neighbour across each edge. Nothing here knows of
//! OpenGL or of styles.

#![forbid(unsafe_code)]

mod adjacency;
mod attributes;
mod charts;
mod creases;
mod crossings;
mod curvature;
mod memo;
mod normals;
mod orientation;
mod poses;
mod smooth;
mod triangles;
mod union_find;
mod weld;

use std::sync::{Arc, OnceLock};

use glam::{Vec3, Vec3A};

pub use adjacency::Corner;
pub use attributes::{AttributeMask, Attributes, VERTEX_UNITS, is_translucent};
pub use charts::{Charts, flat_chart};
pub use creases::EdgeShape;
pub use crossings::{Crossing, CrossingSearch, crossing_budget};
pub use poses::Poses;
pub use smooth::{SmoothSurface, gradients};
pub use triangles::{Geometry, quad};
pub use union_find::UnionFind;
pub use weld::Welder;

use crate::math::Bounds;
use adjacency::Adjacency;
use crossings::CrossingIndex;
use memo::Memo;

/// The welding tolerance, relative to the largest coordinate: about a hundred times the precision
/// of a float.
const TOLERANCE: f32 = 1e-5;

pub struct Mesh {
    pub points: Vec<Vec3>,
    /// Every triangle of the geometries that were welded, in order, as indices into `points`.
    pub triangles: Arc<Vec<[u32; 3]>>,
    /// Each triangle's normal, whose length is twice its area. A sliver has a zero normal and no
    /// edges.
    pub normals: Vec<Vec3>,
    /// The two sides of each edge that has exactly two faces.
    pub edges: Arc<[[Corner; 2]]>,
    /// The sides that are not in `edges`: at borders, at T-junctions, and where three or more faces
    /// meet, up to a limit for each edge.
    pub loose: Arc<[Corner]>,
    /// The lowest corner of the bounding box.
    pub low: Vec3,
    /// The size of the bounding box.
    pub extent: Vec3,
    /// Each triangle's corner normals, cached by crease angle.
    smooth_normals: Memo<f32, [[Vec3; 3]]>,
    /// Each triangle's charts, cached by crease angle and by whether they follow curvature.
    charts: Memo<(f32, bool), [Charts]>,
    edge_shapes: Memo<f32, [EdgeShape]>,
    smooth_surface: Memo<f32, SmoothSurface>,
    outward: OnceLock<Vec<Option<bool>>>,
    grain: OnceLock<f32>,
    is_fine: OnceLock<bool>,
    adjacency: Arc<Adjacency>,
    crossing_index: CrossingIndex,
}

impl Mesh {
    pub fn new<'a>(parts: impl Iterator<Item = &'a Geometry> + Clone) -> Self {
        Self::posed(parts, &Poses::default())
    }

    /// A mesh that shares its edges with the last pose of the same model.
    pub fn posed<'a>(parts: impl Iterator<Item = &'a Geometry> + Clone, poses: &Poses) -> Self {
        let bounds = parts.clone().fold(Bounds::EMPTY, |all, part| all.union(part.bounds));
        let (low, high) = (Vec3::from(bounds.low), Vec3::from(bounds.high));
        let tolerance =
            (low.abs().max(high.abs()).max_element() * TOLERANCE).max(f32::MIN_POSITIVE);
        let earlier = poses.earlier_welding(parts.clone(), tolerance);
        let is_new = earlier.is_none();
        let (welding, points) = earlier.unwrap_or_else(|| {
            let (welding, points) = weld::weld(parts.clone(), tolerance);
            (welding.into(), points)
        });
        let normal = |&[a, b, c]: &[u32; 3]| {
            face_normal([points[a as usize], points[b as usize], points[c as usize]], tolerance)
        };
        let normals: Vec<_> = welding.triangles.iter().map(normal).collect();
        let (triangles, adjacency) =
            (welding.triangles.clone(), poses.adjacency(&welding, &normals));
        if is_new {
            poses.keep_welding(parts, welding, &adjacency);
        }
        Self {
            points,
            triangles,
            normals,
            edges: adjacency.edges.clone(),
            loose: adjacency.loose.clone(),
            low,
            extent: high - low,
            smooth_normals: Memo::new(),
            charts: Memo::new(),
            edge_shapes: Memo::new(),
            smooth_surface: Memo::new(),
            outward: OnceLock::new(),
            grain: OnceLock::new(),
            is_fine: OnceLock::new(),
            adjacency,
            crossing_index: CrossingIndex::default(),
        }
    }

    /// The indices of the triangles that are not slivers.
    fn solid_triangles(&self) -> impl Iterator<Item = u32> {
        (0..).zip(&self.normals).filter(|it| *it.1 != Vec3::ZERO).map(|it| it.0)
    }

    /// The shell of each point, as its lowest point. A *shell* is the triangles that hang together by
    /// their points.
    fn shells(&self) -> &[u32] {
        self.adjacency.shells.get_or_init(|| {
            let mut shells = UnionFind::new(self.points.len());
            for &[a, b, c] in self.triangles.iter() {
                shells.join(a, b);
                shells.join(a, c);
            }
            shells.into_roots()
        })
    }

    #[inline]
    fn bounds_of(&self, triangle: u32) -> Bounds {
        let [a, b, c] =
            self.triangles[triangle as usize].map(|at| Vec3A::from(self.points[at as usize]));
        Bounds { low: a.min(b).min(c), high: a.max(b).max(c) }
    }

    /// The bounding box, with room for rounding.
    pub fn bounds(&self) -> Bounds {
        Bounds { low: self.low.into(), high: (self.low + self.extent).into() }.grown(self.slack())
    }

    /// A point that is no farther than this from a plane lies in it.
    #[inline]
    fn slack(&self) -> f32 {
        self.low.abs().max((self.low + self.extent).abs()).max_element() * TOLERANCE
    }

    /// The indices of the points at the start and end of a side, and of the point opposite.
    #[inline]
    pub fn side(&self, corner: Corner) -> [usize; 3] {
        let [a, b, c] = self.triangles[corner.triangle()].map(|point| point as usize);
        [[a, b, c], [b, c, a], [c, a, b]][corner.index()]
    }

    /// Whether the two faces of an edge are wound alike, and so run along it in opposite
    /// directions.
    #[inline]
    pub fn are_wound_alike(&self, sides: [Corner; 2]) -> bool {
        let [a, b] = sides.map(|side| self.triangles.as_flattened()[side.0 as usize]);
        a != b
    }

    /// Whether the mesh is nearly closed, as a creature or a prop is, and walls in view are not.
    pub fn is_model(&self) -> bool {
        self.loose.len() * 4 < self.edges.len()
    }

    /// Whether a point is inside the bounding box.
    pub fn surrounds(&self, point: Vec3) -> bool {
        point.cmpgt(self.low).all() && point.cmplt(self.low + self.extent).all()
    }

    /// About how much memory a mesh takes, with all that is derived from it.
    pub fn bytes_for(triangles: usize) -> usize {
        let topology = size_of::<[u32; 3]>() + size_of::<[Corner; 3]>();
        // A triangle has one point at most, as a rule, and four normals. Its charts take about as much
        // as its share of the box tree and the smooth surface, and few styles need all three.
        triangles * (topology + size_of::<[Vec3; 5]>() + size_of::<Charts>())
    }
}

/// A triangle's normal, or zero for a sliver. A polygon with a vertex in the middle of a side
/// splits into slivers whose normals are noise.
#[inline]
fn face_normal([a, b, c]: [Vec3; 3], tolerance: f32) -> Vec3 {
    let normal = (b - a).cross(c - a);
    let longest = a.distance_squared(b).max(b.distance_squared(c)).max(c.distance_squared(a));
    if normal.length_squared() > longest * tolerance * tolerance { normal } else { Vec3::ZERO }
}
