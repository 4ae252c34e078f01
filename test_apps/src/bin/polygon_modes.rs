//! The lit cube from triangles whose diagonals are flagged as no edges, filled or not.

use test_apps::prelude::*;

const IS_EDGE: [u8; 6] = [1, 1, 0, 0, 1, 1];

fn main() {
    let (face, mode, send) = variant::choose::<(GLenum, GLenum, fn(&[Vertex]))>(&[
        ("filled", (GL_FRONT_AND_BACK, GL_FILL, immediate)),
        ("filled_from_arrays", (GL_FRONT_AND_BACK, GL_FILL, from_arrays)),
        ("culled_backs_as_lines", (GL_BACK, GL_LINE, immediate)),
        ("lines", (GL_FRONT_AND_BACK, GL_LINE, immediate)),
        ("lines_from_arrays", (GL_FRONT, GL_LINE, from_arrays)),
        ("points", (GL_FRONT_AND_BACK, GL_POINT, immediate)),
    ]);
    stage::show_cube(|| {
        glPolygonMode(face, mode);
        send(&shapes::triangles(&shapes::cube()));
    });
}

fn immediate(vertices: &[Vertex]) {
    glBegin(GL_TRIANGLES);
    for (vertex, flag) in vertices.iter().zip(IS_EDGE.into_iter().cycle()) {
        glEdgeFlag(flag);
        draw::with_normal(vertex);
    }
    glEnd();
}

fn from_arrays(vertices: &[Vertex]) {
    let flags = guarded::copy(&IS_EDGE.repeat(vertices.len() / IS_EDGE.len()));
    glEnableClientState(GL_EDGE_FLAG_ARRAY);
    // SAFETY: there is a flag for each vertex, and both outlive the draw.
    unsafe {
        arrays::point_at(vertices.as_ptr());
        glEdgeFlagPointer(0, flags.as_ptr().cast());
        glDrawArrays(GL_TRIANGLES, 0, vertices.len() as i32);
    }
}
