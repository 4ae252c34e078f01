//! The triangles of a draw, in object space.

use std::sync::OnceLock;

use glam::{Vec3, Vec3A, Vec4};
use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed};

use super::attributes::{AttributeMask, Attributes, is_translucent};
use crate::math::Bounds;

#[derive(Clone, Default)]
pub struct Geometry {
    pub positions: Vec<Vec3>,
    /// The index and the `w` of each vertex whose `w`, which has been divided out, was not one.
    pub weights: Vec<(u32, f32)>,
    /// Each vertex's attributes. Only those in `per_vertex` are valid: a draw takes the rest from
    /// the state.
    pub attributes: Vec<Attributes>,
    pub per_vertex: AttributeMask,
    pub triangles: Vec<[u32; 3]>,
    /// Each pair of triangles is a quad that the driver has yet to split.
    pub is_quads: bool,
    /// A hash that is equal only for geometries whose triangles have the same corners, in the same order.
    pub hash: u64,
    /// The bounds of the vertices that triangles use.
    pub bounds: Bounds,
    /// The vertex colours have enough alpha below one to make the geometry translucent.
    pub is_translucent: bool,
    /// Some texture coordinates may have a q other than one, and we keep only s and t.
    pub has_q_coordinates: bool,
    fingerprint: OnceLock<u64>,
}

impl Geometry {
    #[inline]
    pub fn push_position(&mut self, homogeneous: Vec4) {
        if homogeneous.w == 1.0 {
            self.positions.push(homogeneous.truncate());
        } else {
            self.weights.push((self.positions.len() as u32, homogeneous.w));
            self.positions.push(homogeneous.truncate() / homogeneous.w);
        }
    }

    /// Computes the hash, bounds and translucency. `None` if there are no triangles, or if a
    /// triangle's vertex is infinite or not a number.
    pub fn finish(mut self) -> Option<Self> {
        let of_positions = xxh3_64(bytemuck::cast_slice(&self.positions));
        self.hash = xxh3_64(bytemuck::cast_slice(&self.triangles)) ^ of_positions;
        self.is_translucent = self.per_vertex.has(AttributeMask::COLOR) && self.looks_translucent();
        let (mut bounds, mut zeros) = (Bounds::EMPTY, Vec3A::ZERO);
        for triangle in &self.triangles {
            let [a, b, c] = triangle.map(|at| Vec3A::from(self.positions[at as usize]));
            bounds = bounds.union(Bounds { low: a.min(b).min(c), high: a.max(b).max(c) });
            // Zero times an infinity or a NaN is a NaN, which then stays in the sum.
            zeros += a * 0.0 + b * 0.0 + c * 0.0;
        }
        self.bounds = bounds;
        (zeros.is_finite() && !self.triangles.is_empty()).then_some(self)
    }

    /// The same vertices with other triangles.
    pub fn with_triangles(&self, triangles: Vec<[u32; 3]>) -> Option<Self> {
        let (positions, attributes) = (self.positions.clone(), self.attributes.clone());
        Self { positions, attributes, per_vertex: self.per_vertex, triangles, ..Self::default() }
            .finish()
    }

    /// A hash of the whole geometry, including its attributes.
    pub fn fingerprint(&self) -> u64 {
        let seed = self.hash ^ u64::from(self.per_vertex.0) << 1 ^ u64::from(self.is_quads);
        // Geometries with one `hash` may still choose other attributes for their corners.
        let parts = [bytemuck::cast_slice(&self.attributes), bytemuck::cast_slice(&self.triangles)];
        let hash = || parts.iter().fold(seed, |hash, bytes| xxh3_64_with_seed(bytes, hash));
        *self.fingerprint.get_or_init(hash)
    }

    /// Returns a copy of the contents, so that this buffer's capacity can be reused. Very large
    /// contents are moved out instead.
    pub fn take(&mut self) -> Self {
        if self.bytes() > 4 << 20 { std::mem::take(self) } else { self.clone() }
    }

    pub fn clear(&mut self) {
        self.positions.clear();
        self.weights.clear();
        self.attributes.clear();
        self.triangles.clear();
        (self.per_vertex, self.has_q_coordinates) = Default::default();
    }

    #[inline]
    pub fn corners(&self, triangle: usize) -> [Vec3; 3] {
        self.triangles[triangle].map(|vertex| self.positions[vertex as usize])
    }

    /// Whether the vertex alphas make the geometry translucent. Terrain fades one ground texture
    /// into the next within the triangles of its rim, yet is solid. Particles fade too, but each as
    /// a whole.
    fn looks_translucent(&self) -> bool {
        if !self.attributes.iter().any(|vertex| is_translucent(vertex.color)) {
            return false;
        }
        let (mut opaque, mut fades_within) = (0, false);
        for corners in &self.triangles {
            let translucent = corners.map(|at| is_translucent(self.attributes[at as usize].color));
            opaque += usize::from(translucent == [false; 3]);
            fades_within |= translucent != [translucent[0]; 3];
        }
        let count = self.triangles.len();
        opaque < count && !(fades_within && 4 * opaque >= count)
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.positions[..])
            + size_of_val(&self.attributes[..])
            + size_of_val(&self.triangles[..])
    }
}

/// The quad that a pair of triangles stands for, in a geometry that `is_quads`.
pub fn quad<T: Copy>([a, b, d]: [T; 3], [_, c, _]: [T; 3]) -> [T; 4] {
    [a, b, c, d]
}
