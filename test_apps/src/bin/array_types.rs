//! The lit cube from separate, tightly packed arrays, with byte normals and byte colours.

use test_apps::prelude::*;

fn main() {
    stage::show_cube(variant::choose::<fn()>(&[
        ("short", || draw_cube(GL_SHORT, |value| value as i16)),
        ("int", || draw_cube(GL_INT, |value| value as i32)),
        ("double", || draw_cube(GL_DOUBLE, f64::from)),
    ]));
}

fn draw_cube<T>(kind: GLenum, convert: fn(f32) -> T) {
    let cube = shapes::cube().into_flattened();
    let positions: Vec<_> = cube.iter().map(|v| v.position.to_array().map(convert)).collect();
    let normals: Vec<_> = cube.iter().map(|v| (v.normal * 127.0).as_i8vec3().to_array()).collect();
    let colors = vec![texture::opaque(layout::GREY); cube.len()];
    // Shows if the colour array is ignored.
    draw::color(layout::YELLOW);
    [GL_VERTEX_ARRAY, GL_NORMAL_ARRAY, GL_COLOR_ARRAY].into_iter().for_each(glEnableClientState);
    // SAFETY: `kind` names `T`, and each vector has an entry for every vertex drawn.
    unsafe {
        glVertexPointer(3, kind, 0, positions.as_ptr().cast());
        glNormalPointer(GL_BYTE, 0, normals.as_ptr().cast());
        glColorPointer(4, GL_UNSIGNED_BYTE, 0, colors.as_ptr().cast());
        glDrawArrays(GL_QUADS, 0, cube.len() as i32);
    }
}
