//! Draws from our memory by way of generic attributes and a buffer.

use std::ffi::CStr;

use crate::gl::client::ArraySlot;
use crate::gl::{self, DrawCall, Gl, var};

/// Each array that can be drawn, with its name in GLSL 1.20 and the name of the attribute that stands
/// in. An attribute's location is its index here.
pub const ATTRIBUTES: [(ArraySlot, &str, &CStr); 4] = [
    (ArraySlot::POSITION, "gl_Vertex", c"inkgl_position"),
    (ArraySlot::COLOR, "gl_Color", c"inkgl_vertex_color"),
    (ArraySlot::coordinates(0), "gl_MultiTexCoord0", c"inkgl_coordinates0"),
    (ArraySlot::coordinates(1), "gl_MultiTexCoord1", c"inkgl_coordinates1"),
];

/// Makes a draw of interleaved vertices that start with their positions, and have no indices. Its
/// objects last only for the draw, so the program cannot meet their names.
pub fn draw(gl: Gl, call: &DrawCall) {
    let Some(positions) = call.arrays[ArraySlot::POSITION.index()] else { return };
    let stride = positions.stride;
    let given = &positions.bytes[..call.vertices * stride];
    let split = (call.mode == gl::QUADS).then(|| {
        let quads = given.chunks_exact(4 * stride);
        Vec::from_iter(
            quads.flat_map(|quad| [0, 1, 3, 1, 2, 3].map(|at| &quad[at * stride..][..stride])),
        )
        .concat()
    });
    let (mode, bytes) = split.as_deref().map_or((call.mode, given), |bytes| (gl::TRIANGLES, bytes));
    let [old_array, old_buffer] =
        [var::VERTEX_ARRAY_BINDING, var::ARRAY_BUFFER_BINDING].map(|it| gl.get(it));
    let (mut array, mut buffer) = (0, 0);
    // SAFETY: each call reads or writes one name, or reads `bytes`. Every enabled array is in the buffer,
    // and the assertion keeps it inside its vertex.
    unsafe {
        gl.GenVertexArrays(1, &mut array);
        gl.GenBuffers(1, &mut buffer);
        gl.BindVertexArray(array);
        gl.BindBuffer(gl::ARRAY_BUFFER, buffer);
        gl.BufferData(gl::ARRAY_BUFFER, bytes.len() as isize, bytes.as_ptr(), gl::STREAM_DRAW);
        for (location, (slot, ..)) in (0..).zip(ATTRIBUTES) {
            let Some(data) = call.arrays[slot.index()] else { continue };
            let offset = positions.bytes.len() - data.bytes.len();
            assert!(data.stride == stride && offset + data.element_bytes() <= stride);
            let pointer = std::ptr::without_provenance(offset);
            gl.VertexAttribPointer(
                location,
                data.size as i32,
                data.kind,
                0,
                stride as i32,
                pointer,
            );
            gl.EnableVertexAttribArray(location);
        }
        gl.DrawArrays(mode, 0, (bytes.len() / stride) as i32);
        gl.BindVertexArray(old_array);
        gl.BindBuffer(gl::ARRAY_BUFFER, old_buffer);
        gl.DeleteVertexArrays(1, &array);
        gl.DeleteBuffers(1, &buffer);
    }
}
