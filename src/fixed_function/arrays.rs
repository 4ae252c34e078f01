//! Reads the triangles of a draw from its vertex arrays.

use glam::{U8Vec4, Vec2, Vec3, Vec4, Vec4Swizzles};

use super::primitives::triangulate;
use crate::gl::client::ArraySlot;
use crate::gl::table::Scalar;
use crate::gl::{self, ArrayData};
use crate::mesh::{AttributeMask, Attributes, Geometry, VERTEX_UNITS};
use crate::record::ArrayDraw;

/// The triangles of an array draw. `is_compiled` says that the draw is in a display list, where the
/// driver has split its quads.
pub fn geometry(draw: &ArrayDraw, uses_gl_material: bool, is_compiled: bool) -> Option<Geometry> {
    let mut geometry = Geometry::default();
    geometry.attributes = vec![Attributes::default(); draw.vertices];
    for array in draw.arrays() {
        let attributes = geometry.attributes.iter_mut();
        match (array.slot, array.slot.unit()) {
            (ArraySlot::POSITION, _) => {
                geometry.positions.reserve(draw.vertices);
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
    let count = draw.indices.map_or(draw.vertices, <[u32]>::len) as u32;
    let vertex = |number: u32| draw.indices.map_or(number, |indices| indices[number as usize]);
    geometry.is_quads = draw.mode == gl::QUADS && !is_compiled;
    match (draw.mode, draw.indices) {
        (gl::TRIANGLES, Some(indices)) => geometry.triangles = indices.as_chunks().0.to_vec(),
        _ => triangulate(draw.mode, count, |at| geometry.triangles.push(at.map(vertex))),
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
