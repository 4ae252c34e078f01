//! The lit cube from interleaved arrays, and from one call for many draws.

use test_apps::prelude::*;

const GREY: [f32; 4] = [0.6, 0.6, 0.6, 1.0];

fn main() {
    stage::show_cube(variant::choose::<fn()>(&[
        ("n3f_v3f", || interleaved(GL_N3F_V3F, &[], &[])),
        ("t2f_n3f_v3f", || interleaved(GL_T2F_N3F_V3F, &[&[0.0; 2]], &[])),
        ("c4f_n3f_v3f", || colored(GL_C4F_N3F_V3F, &[], &[])),
        ("t4f_c4f_n3f_v4f", || colored(GL_T4F_C4F_N3F_V4F, &[0.0; 4], &[1.0])),
        ("multi_draw_arrays", multi_draw_arrays),
        ("multi_draw_elements", multi_draw_elements),
        ("multi_draw_in_list", || glCallList(lists::compile(GL_COMPILE, multi_draw_elements))),
    ]));
}

fn colored(format: GLenum, coordinates: &[f32], w: &[f32]) {
    draw::color(layout::YELLOW);
    interleaved(format, &[coordinates, &GREY], w);
}

/// Each record has these floats before and after its normal and position.
fn interleaved(format: GLenum, before: &[&[f32]], after: &[f32]) {
    let vertices = shapes::cube().into_flattened();
    let record = |vertex: &Vertex| {
        [&before.concat()[..], &vertex.normal.to_array(), &vertex.position.to_array(), after]
            .concat()
    };
    let floats = guarded::copy(&Vec::from_iter(vertices.iter().flat_map(record)));
    // SAFETY: there is a record of this format for each vertex.
    unsafe {
        glInterleavedArrays(format, 0, floats.as_ptr().cast());
        glDrawArrays(GL_QUADS, 0, vertices.len() as i32);
    }
    floats.fill(0.0);
}

fn point_at_cube() {
    // SAFETY: the copy is never freed, and callers draw only its vertices.
    unsafe { arrays::point_at(guarded::copy(shapes::cube().as_flattened()).as_ptr()) };
}

fn multi_draw_arrays() {
    let (firsts, counts) = ([0, 4, 8, 12, 16, 20], [4; 6]);
    point_at_cube();
    // SAFETY: each of the six draws is a face.
    unsafe { glMultiDrawArrays(GL_TRIANGLE_FAN, firsts.as_ptr(), counts.as_ptr(), 6) };
}

fn multi_draw_elements() {
    let face = |first: u8| guarded::copy(&[0, 1, 2, 3].map(|i| first + i)).as_ptr().cast();
    let (indices, counts) = ([0, 4, 8, 12, 16, 20].map(face), [4; 6]);
    point_at_cube();
    // SAFETY: each of the six draws is a face.
    unsafe {
        glMultiDrawElements(GL_TRIANGLE_FAN, counts.as_ptr(), GL_UNSIGNED_BYTE, indices.as_ptr(), 6)
    };
}
