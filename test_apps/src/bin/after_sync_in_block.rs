//! A `glBegin` block with a call in it that cannot be deferred, and then the lit cube by way of
//! calls that are errors inside a block.

use test_apps::prelude::*;

fn main() {
    let send = variant::choose::<fn(&[Vertex])>(&[
        ("client_arrays", client_arrays),
        ("elements", elements),
    ]);
    stage::show_cube(|| {
        glBegin(GL_POINTS);
        glVertexAttrib3f(1, 1.0, 0.0, 0.0);
        glEnd();
        send(&shapes::cube().into_flattened());
    });
    fact("error", glGetError());
}

fn client_arrays(cube: &[Vertex]) {
    // SAFETY: the slice holds every vertex that is drawn.
    unsafe {
        arrays::point_at(cube.as_ptr());
        glDrawArrays(GL_QUADS, 0, cube.len() as i32);
    }
}

fn elements(cube: &[Vertex]) {
    // SAFETY: the slice holds every vertex that is drawn.
    unsafe {
        arrays::point_at(cube.as_ptr());
        glBegin(GL_QUADS);
        (0..cube.len() as i32).for_each(|index| glArrayElement(index));
        glEnd();
    }
}
