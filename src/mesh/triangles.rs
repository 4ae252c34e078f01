//! The triangles of a draw, in object space.

use std::sync::OnceLock;

use glam::{BVec3, U8Vec4, Vec2, Vec3, Vec3A, Vec4, Vec4Swizzles};
use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed};

use crate::fixed_function::triangulate;
use crate::gl::client::ArraySlot;
use crate::gl::table::Scalar;
use crate::gl::{self, ArrayData};
use crate::record::ArrayDraw;
use crate::state::{Attributes, VERTEX_UNITS};

/// A set of vertex attributes.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct AttributeMask(pub u8);

impl AttributeMask {
    pub const COLOR: Self = Self(1);
    pub const NORMAL: Self = Self(2);

    pub fn coordinates(unit: usize) -> Self {
        Self(if unit < VERTEX_UNITS { 4 << unit } else { 0 })
    }

    pub fn has(self, attribute: Self) -> bool {
        self.0 & attribute.0 != 0
    }

    pub fn add(&mut self, attribute: Self) {
        self.0 |= attribute.0;
    }
}

/// A box along the axes.
#[derive(Clone, Copy, Default)]
pub struct Bounds {
    pub low: Vec3A,
    pub high: Vec3A,
}

impl Bounds {
    pub const EMPTY: Self = Self { low: Vec3A::MAX, high: Vec3A::MIN };

    #[inline]
    pub fn union(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    pub fn meet(self, other: Self) -> bool {
        (self.low.cmple(other.high) & other.low.cmple(self.high)).all()
    }

    pub fn corners(self) -> [Vec3; 8] {
        let is_high = |at: usize| BVec3::new(at & 1 != 0, at & 2 != 0, at & 4 != 0);
        std::array::from_fn(|at| Vec3::select(is_high(at), self.high.into(), self.low.into()))
    }
}

#[derive(Clone, Default)]
pub struct Geometry {
    pub positions: Vec<Vec3>,
    /// Those that are not `given` mean nothing: a draw takes them from the state.
    pub attributes: Vec<Attributes>,
    pub given: AttributeMask,
    pub triangles: Vec<[u32; 3]>,
    /// Each pair of triangles is a quad that the driver has yet to split.
    pub is_quads: bool,
    /// Of positions and triangles.
    pub hash: u64,
    /// Of the vertices that triangles use.
    pub bounds: Bounds,
    pub is_translucent: bool,
    /// Some texture coordinates have an r or a q, which we do not keep.
    pub has_long_coordinates: bool,
    fingerprint: OnceLock<u64>,
}

impl Geometry {
    /// `None` if a vertex is at infinity or not a number.
    pub fn finish(mut self) -> Option<Self> {
        let of_positions = xxh3_64(bytemuck::cast_slice(&self.positions));
        self.hash = xxh3_64(bytemuck::cast_slice(&self.triangles)) ^ of_positions;
        self.is_translucent = self.given.has(AttributeMask::COLOR) && self.looks_translucent();
        let (mut bounds, mut zeros) = (Bounds::EMPTY, Vec3A::ZERO);
        for triangle in &self.triangles {
            let [a, b, c] = triangle.map(|at| Vec3A::from(self.positions[at as usize]));
            bounds = bounds.union(Bounds { low: a.min(b).min(c), high: a.max(b).max(c) });
            zeros += a * 0.0 + b * 0.0 + c * 0.0;
        }
        self.bounds = bounds;
        (zeros.is_finite() && !self.triangles.is_empty()).then_some(self)
    }

    /// A hash of all of it.
    pub fn fingerprint(&self) -> u64 {
        let seed = self.hash ^ u64::from(self.given.0) << 1 ^ u64::from(self.is_quads);
        let attributes = bytemuck::cast_slice(&self.attributes);
        *self.fingerprint.get_or_init(|| xxh3_64_with_seed(attributes, seed))
    }

    /// Moves the contents to a geometry of just their size, and keeps the room unless it is huge.
    pub fn take(&mut self) -> Self {
        if self.bytes() > 4 << 20 { std::mem::take(self) } else { self.clone() }
    }

    pub fn clear(&mut self) {
        self.positions.clear();
        self.attributes.clear();
        self.triangles.clear();
        (self.given, self.has_long_coordinates) = Default::default();
    }

    pub fn from_arrays(draw: &ArrayDraw, uses_material: bool, is_compiled: bool) -> Option<Self> {
        let mut geometry =
            Self { attributes: vec![Attributes::default(); draw.vertices], ..Self::default() };
        for array in draw.arrays() {
            let attributes = geometry.attributes.iter_mut();
            match (array.slot, array.slot.unit()) {
                (ArraySlot::POSITION, _) => {
                    geometry.positions.extend(vectors(array, false).map(position))
                }
                (ArraySlot::NORMAL, _) => {
                    attributes
                        .zip(vectors(array, true))
                        .for_each(|(it, normal)| it.normal = normal.xyz());
                    geometry.given.add(AttributeMask::NORMAL);
                }
                (ArraySlot::COLOR, _) if !uses_material => {
                    attributes.zip(vectors(array, true)).for_each(|(it, color)| it.color = color);
                    geometry.given.add(AttributeMask::COLOR);
                }
                (_, Some(unit)) if unit < VERTEX_UNITS => {
                    attributes
                        .zip(vectors(array, false))
                        .for_each(|(it, st)| it.coordinates[unit] = st.xy());
                    geometry.given.add(AttributeMask::coordinates(unit));
                    geometry.has_long_coordinates |= array.size > 3;
                }
                _ => {}
            }
        }
        let count = draw.indices.map_or(draw.vertices, <[u32]>::len) as u32;
        let vertex = |number: u32| draw.indices.map_or(number, |indices| indices[number as usize]);
        geometry.is_quads = draw.mode == gl::QUADS && !is_compiled;
        match (draw.mode, draw.indices) {
            (gl::TRIANGLES, Some(indices)) => geometry.triangles = indices.as_chunks().0.to_vec(),
            _ => triangulate(draw.mode, count, |at| geometry.triangles.push(at.map(vertex))),
        }
        geometry.finish()
    }

    #[inline]
    pub fn corners(&self, triangle: usize) -> [Vec3; 3] {
        self.triangles[triangle].map(|vertex| self.positions[vertex as usize])
    }

    /// Terrain fades one ground into the next across the triangles of its rim, and is solid for
    /// all that. Particles fade too, but each as a whole.
    fn looks_translucent(&self) -> bool {
        if !self.attributes.iter().any(|vertex| is_translucent(vertex.color)) {
            return false;
        }
        let (mut opaque, mut fades_within) = (0, false);
        for corners in &self.triangles {
            let clear = corners.map(|at| is_translucent(self.attributes[at as usize].color));
            opaque += usize::from(clear == [false; 3]);
            fades_within |= clear != [clear[0]; 3];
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

pub fn is_translucent(color: Vec4) -> bool {
    color.w < 0.998
}

#[inline]
pub fn position(homogeneous: Vec4) -> Vec3 {
    match homogeneous.w {
        1.0 => homogeneous.xyz(),
        w => homogeneous.xyz() / w.max(0.0),
    }
}

fn vectors(array: ArrayData, normalize: bool) -> impl Iterator<Item = Vec4> {
    let scalar = Scalar::from_gl(array.kind).unwrap_or(Scalar::U8);
    let scale = if normalize { scalar.unit().recip() } else { 1.0 };
    array.bytes.chunks_exact(array.stride).map(move |bytes| {
        // What nearly every program uses.
        match (scalar, array.size) {
            (Scalar::F32, 2) => {
                return bytemuck::pod_read_unaligned::<Vec2>(&bytes[..8]).extend(0.0).extend(1.0);
            }
            (Scalar::F32, 3) => {
                return bytemuck::pod_read_unaligned::<Vec3>(&bytes[..12]).extend(1.0);
            }
            (Scalar::U8, 4) => return U8Vec4::from_slice(bytes).as_vec4() * scale,
            _ => {}
        }
        let component = |i: usize| match scalar {
            _ if i >= array.size => Vec4::W[i],
            Scalar::F32 => bytemuck::pod_read_unaligned(&bytes[4 * i..][..4]),
            Scalar::U8 => f32::from(bytes[i]) * scale,
            _ => scalar.read(&bytes[i * scalar.bytes()..]) as f32 * scale,
        };
        Vec4::new(component(0), component(1), component(2), component(3))
    })
}
