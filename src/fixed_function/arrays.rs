//! Reads the triangles of a draw from its vertex arrays.

use std::sync::Arc;

use glam::{U8Vec4, Vec2, Vec3, Vec4, Vec4Swizzles};
use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed};

use super::primitives::triangulate;
use super::repeats::Repeats;
use crate::cache::Cache;
use crate::gl::client::ArraySlot;
use crate::gl::table::Scalar;
use crate::gl::{self, ArrayData};
use crate::mesh::{AttributeMask, Attributes, Geometry, VERTEX_UNITS};
use crate::os::memory;
use crate::record::{ArrayDraw, Command};
use crate::scene::Span;

/// The most memory that a vertex takes while its geometry is gathered.
pub const GATHERED_VERTEX_BYTES: usize = 160;
/// A draw with fewer vertices is not searched for repeats.
const VERTICES_TO_SEARCH: usize = 100_000;

/// What tells one command from all others.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Identity {
    /// The serial number of a list, and a position in it.
    Listed(u64, usize),
    /// The hash and the number of its words.
    Sent(u64, usize),
}

pub struct ArrayCache {
    /// By command, and by whether colours come from the GL material. A command that has been sent only once has no
    /// geometry, since most such commands never come again.
    geometries: Cache<(Identity, bool), Option<Arc<Geometry>>>,
    /// By the number of vertices.
    repeats: Cache<usize, Arc<Repeats>>,
}

impl Default for ArrayCache {
    fn default() -> Self {
        Self {
            geometries: Cache::new(memory::cap(128 << 20)),
            repeats: Cache::new(memory::cap(32 << 20)),
        }
    }
}

impl ArrayCache {
    pub fn next_frame(&mut self) {
        self.geometries.next_frame();
        self.repeats.next_frame();
    }

    /// The triangles of the array draw at `span`. `is_compiled` says that the draw is in a display list, where
    /// the driver has split its quads.
    pub fn geometry(
        &mut self,
        command: &Command,
        span: &Span,
        uses_gl_material: bool,
        is_compiled: bool,
    ) -> Option<Arc<Geometry>> {
        let identity = match &span.list {
            Some(list) => Identity::Listed(list.serial, span.range.start),
            None => {
                Identity::Sent(xxh3_64(bytemuck::cast_slice(command.arguments())), span.range.len())
            }
        };
        let key = (identity, uses_gl_material);
        let recurs = match self.geometries.get(&key) {
            Some(Some(geometry)) => return Some(geometry),
            seen => seen.is_some() || span.list.is_some(),
        };
        let draw = ArrayDraw::from_command(command)?;
        log!(Debug, "gathering {} vertices from arrays", draw.vertices);
        memory::require(draw.vertices.saturating_mul(GATHERED_VERTEX_BYTES));
        let mut geometry = match draw.indices.is_none() && draw.vertices >= VERTICES_TO_SEARCH {
            true => self.without_repeats(&draw, uses_gl_material)?,
            false => {
                gathered(draw.mode, draw.arrays(), draw.vertices, draw.indices, uses_gl_material)?
            }
        };
        geometry.is_quads = draw.mode == gl::QUADS && !is_compiled;
        let geometry = Arc::new(geometry);
        self.geometries.insert(
            key,
            recurs.then(|| geometry.clone()),
            if recurs { geometry.bytes() } else { 0 },
        );
        Some(geometry)
    }

    fn without_repeats(&mut self, draw: &ArrayDraw, uses_gl_material: bool) -> Option<Geometry> {
        let sent = Vec::from_iter(draw.arrays());
        let earlier = self
            .repeats
            .get(&draw.vertices)
            .filter(|it| sent.iter().all(|array| it.hold_for(array)));
        let repeats = earlier.unwrap_or_else(|| {
            let repeats = Arc::new(Repeats::find(&sent, draw.vertices));
            self.repeats.insert(
                draw.vertices,
                repeats.clone(),
                2 * size_of_val(&repeats.indices[..]),
            );
            repeats
        });
        let kept = Vec::from_iter(sent.iter().map(|array| repeats.left_out_of(array)));
        let arrays = sent.iter().zip(&kept).map(|(&array, bytes)| ArrayData { bytes, ..array });
        let mut geometry = gathered(
            draw.mode,
            arrays,
            repeats.firsts.len(),
            Some(&repeats.indices),
            uses_gl_material,
        )?;
        // A pass over the same triangles must get the same hash, whichever of its vertices are alike.
        geometry.hash = xxh3_64_with_seed(sent[0].bytes, draw.mode.into());
        Some(geometry)
    }
}

fn gathered<'a>(
    mode: u32,
    arrays: impl Iterator<Item = ArrayData<'a>>,
    vertices: usize,
    indices: Option<&[u32]>,
    uses_gl_material: bool,
) -> Option<Geometry> {
    let mut geometry = Geometry::default();
    geometry.attributes = vec![Attributes::default(); vertices];
    for array in arrays {
        let attributes = geometry.attributes.iter_mut();
        match (array.slot, array.slot.unit()) {
            (ArraySlot::POSITION, _) => {
                geometry.positions.reserve(vertices);
                vectors(array, false).for_each(|position| geometry.push_position(position));
            }
            (ArraySlot::NORMAL, _) => {
                attributes
                    .zip(vectors(array, true))
                    .for_each(|(it, normal)| it.normal = normal.xyz());
                geometry.per_vertex.add(AttributeMask::NORMAL);
            }
            (ArraySlot::COLOR, _) if !uses_gl_material => {
                attributes.zip(vectors(array, true)).for_each(|(it, color)| it.color = color);
                geometry.per_vertex.add(AttributeMask::COLOR);
            }
            (_, Some(unit)) if unit < VERTEX_UNITS => {
                attributes
                    .zip(vectors(array, false))
                    .for_each(|(it, st)| it.coordinates[unit] = st.xy());
                geometry.per_vertex.add(AttributeMask::coordinates(unit));
                geometry.has_q_coordinates |= array.size > 3;
            }
            _ => {}
        }
    }
    let count = indices.map_or(vertices, <[u32]>::len) as u32;
    let vertex = |number: u32| indices.map_or(number, |indices| indices[number as usize]);
    match (mode, indices) {
        (gl::TRIANGLES, Some(indices)) => geometry.triangles = indices.as_chunks().0.to_vec(),
        _ => triangulate(mode, count, |at| geometry.triangles.push(at.map(vertex))),
    }
    geometry.finish()
}

fn vectors(array: ArrayData, normalize: bool) -> impl Iterator<Item = Vec4> {
    let scalar = Scalar::from_gl(array.kind).unwrap_or(Scalar::U8);
    let scale = if normalize { scalar.unit().recip() } else { 1.0 };
    array.bytes.chunks_exact(array.stride).map(move |bytes| {
        // These fast paths cover the formats that nearly every program uses.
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
