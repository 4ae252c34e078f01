//! Vertex arrays over [`Vertex`] records.

use std::mem::offset_of;

use crate::gl::*;
use crate::shapes::Vertex;

/// Enables positions and normals, from client memory or from an offset into the bound buffer.
///
/// # Safety
/// Until the arrays change, every vertex that is drawn must be readable from `first`.
pub unsafe fn point_at(first: *const Vertex) {
    let stride = size_of::<Vertex>() as i32;
    let field = |offset| first.wrapping_byte_add(offset).cast();
    glEnableClientState(GL_VERTEX_ARRAY);
    glEnableClientState(GL_NORMAL_ARRAY);
    // SAFETY: the caller keeps the vertices readable.
    unsafe {
        glVertexPointer(3, GL_FLOAT, stride, field(offset_of!(Vertex, position)));
        glNormalPointer(GL_FLOAT, stride, field(offset_of!(Vertex, normal)));
    }
}
