//! The lit cube from display lists.

use std::hint::black_box;

use test_apps::lists::compile;
use test_apps::prelude::*;

fn main() {
    stage::show_cube(variant::choose::<fn()>(&[
        ("plain", || glCallList(compile(GL_COMPILE, cube))),
        ("compile_and_execute", || _ = compile(GL_COMPILE_AND_EXECUTE, cube)),
        ("nested", nested),
        ("redefined", redefined),
        ("from_arrays", from_arrays),
    ]));
}

fn cube() {
    draw::quads(&shapes::cube());
}

fn nested() {
    let face = |&quad: &Quad| compile(GL_COMPILE, || draw::quads(&[quad]));
    let faces: Vec<_> = shapes::cube().iter().map(face).collect();
    glCallList(compile(GL_COMPILE, || faces.into_iter().for_each(glCallList)));
}

/// A list calls what its inner list holds when it runs, not when it was compiled.
fn redefined() {
    let inner = compile(GL_COMPILE, || draw::quads(&shapes::sphere(layout::COARSE)));
    let outer = compile(GL_COMPILE, || glCallList(inner));
    glNewList(inner, GL_COMPILE);
    cube();
    glEndList();
    glCallList(outer);
    glDeleteLists(inner, 1);
}

/// A list keeps what the arrays held when it was compiled.
fn from_arrays() {
    let mut vertices = shapes::cube().into_flattened();
    // SAFETY: exactly the vertices of the vector are drawn, while it lives.
    let list = compile(GL_COMPILE, || unsafe {
        arrays::point_at(vertices.as_ptr());
        glDrawArrays(GL_QUADS, 0, vertices.len() as i32);
    });
    vertices.fill(Vertex::default());
    black_box(&vertices);
    glCallList(list);
}
