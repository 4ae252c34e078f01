//! The lit cube from arrays that lie against guard pages.

use test_apps::prelude::*;

const COUNT: i32 = 24;

fn main() {
    stage::show_cube(variant::choose::<fn()>(&[
        ("exact", draw_exact),
        ("no_count", no_count),
        ("lock_large_draw_small", lock_large_draw_small),
        ("sparse_array_element", sparse_array_element),
        ("sparse_indices", sparse_indices),
        ("wide_range", wide_range),
        ("disabled_array", || dangling_texture_coordinates(GL_TEXTURE0, false)),
        ("unused_array", || dangling_texture_coordinates(GL_TEXTURE0, true)),
        ("unused_array_on_unit_1", || dangling_texture_coordinates(GL_TEXTURE1, true)),
        ("while_compiling", || _ = lists::compile(GL_COMPILE_AND_EXECUTE, draw_exact)),
        ("list_then_gone", list_then_gone),
    ]));
    fact("error", glGetError());
}

fn cube() -> Vec<Vertex> {
    shapes::cube().into_flattened()
}

fn draw_from(vertices: &[Vertex]) {
    let indices = guarded::copy(&Vec::from_iter(0..COUNT as u8));
    assert!(vertices.len() >= indices.len());
    // SAFETY: every index is that of a vertex.
    unsafe {
        arrays::point_at(vertices.as_ptr());
        glDrawElements(GL_QUADS, COUNT, GL_UNSIGNED_BYTE, indices.as_ptr().cast());
    }
}

fn draw_exact() {
    draw_from(guarded::copy(&cube()));
}

fn no_count() {
    for count in [0, -1, i32::MIN] {
        let nothing = guarded::unreadable();
        // SAFETY: with such a count, GL reads nothing.
        unsafe {
            arrays::point_at(guarded::unreadable());
            glDrawArrays(GL_QUADS, 7, count);
            glDrawElements(GL_QUADS, count, GL_UNSIGNED_INT, nothing);
            glDrawRangeElements(GL_QUADS, 0, 99, count, GL_UNSIGNED_INT, nothing);
            glMultiDrawArrays(GL_QUADS, &0, &count, 1);
            glMultiDrawElements(GL_QUADS, &count, GL_UNSIGNED_INT, &nothing, 1);
            glCallLists(count, GL_UNSIGNED_INT, nothing);
        }
    }
    draw_exact();
}

fn lock_large_draw_small() {
    let large = vec![Vertex::default(); 1000];
    // SAFETY: the locked range is the vector's, which outlives the lock.
    unsafe {
        arrays::point_at(large.as_ptr());
        glLockArraysEXT(0, large.len() as i32);
        glDrawArrays(GL_QUADS, 0, large.len() as i32);
    }
    glUnlockArraysEXT();
    draw_exact();
}

fn point_at_sparse_cube() -> Vec<u32> {
    let (start, indices) = guarded::sparse(&cube());
    // SAFETY: callers draw only the vertices at these indices.
    unsafe { arrays::point_at(start) };
    indices
}

fn sparse_array_element() {
    let indices = point_at_sparse_cube();
    glBegin(GL_QUADS);
    // SAFETY: there is a vertex at each index.
    indices.iter().for_each(|&index| unsafe { glArrayElement(index as i32) });
    glEnd();
}

fn sparse_indices() {
    let indices = point_at_sparse_cube();
    // SAFETY: there is a vertex at each index.
    unsafe { glDrawElements(GL_QUADS, COUNT, GL_UNSIGNED_INT, indices.as_ptr().cast()) };
}

/// The range is only a promise about the indices.
fn wide_range() {
    let indices = point_at_sparse_cube();
    // SAFETY: there is a vertex at each index.
    unsafe {
        glDrawRangeElements(GL_QUADS, 0, 60_000, COUNT, GL_UNSIGNED_INT, indices.as_ptr().cast())
    };
}

fn dangling_texture_coordinates(unit: GLenum, is_enabled: bool) {
    glClientActiveTexture(unit);
    // SAFETY: texturing is off, so the driver has no use for the array.
    unsafe { glTexCoordPointer(2, GL_FLOAT, 0, guarded::unreadable()) };
    if is_enabled {
        glEnableClientState(GL_TEXTURE_COORD_ARRAY);
    }
    draw_exact();
}

fn list_then_gone() {
    let vertices = guarded::copy(&cube());
    let list = lists::compile(GL_COMPILE, || draw_from(vertices));
    vertices.fill(Vertex::default());
    // SAFETY: a list has its own copy of what it draws.
    unsafe { arrays::point_at(guarded::unreadable()) };
    glCallList(list);
}
