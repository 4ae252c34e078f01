//! The lit cube with a colour for each axis. Only the vertex that GL takes a face's colour and
//! normal from has the right ones.

use test_apps::prelude::*;

fn main() {
    // The corners of a face in the order sent, and the places in that order that count.
    let (mode, order, provoking) = variant::choose::<(GLenum, &[usize], &[usize])>(&[
        ("quads", (GL_QUADS, &[0, 1, 2, 3], &[3])),
        ("polygon", (GL_POLYGON, &[0, 1, 2, 3], &[0])),
        ("triangles", (GL_TRIANGLES, &[0, 1, 2, 0, 2, 3], &[2, 5])),
        ("fan", (GL_TRIANGLE_FAN, &[0, 1, 2, 3], &[2, 3])),
        ("triangle_strip", (GL_TRIANGLE_STRIP, &[0, 1, 3, 2], &[2, 3])),
        ("quad_strip", (GL_QUAD_STRIP, &[0, 1, 3, 2], &[3])),
    ]);
    stage::show_cube(|| {
        glShadeModel(GL_FLAT);
        for face in shapes::cube() {
            glBegin(mode);
            for (place, &corner) in order.iter().enumerate() {
                let vertex = face[corner];
                if provoking.contains(&place) {
                    draw::color(layout::face_color(vertex.normal));
                    draw::with_normal(&vertex);
                } else {
                    draw::color(layout::YELLOW);
                    draw::with_normal(&Vertex { normal: -vertex.normal, ..vertex });
                }
            }
            glEnd();
        }
    });
}
