//! The lit cube in each polygon mode. Faces are cut in four, so that strips and fans have length.

use test_apps::prelude::*;

fn main() {
    // Blocks of indices into this grid:  6 7 8
    //                                    3 4 5
    //                                    0 1 2
    const QUARTERS: &[&[usize]] = &[&[0, 1, 4, 3], &[1, 2, 5, 4], &[3, 4, 7, 6], &[4, 5, 8, 7]];
    const ROWS: &[&[usize]] = &[&[3, 0, 4, 1, 5, 2], &[6, 3, 7, 4, 8, 5]];
    let quads = QUARTERS.concat();
    let triangles: Vec<_> =
        QUARTERS.iter().flat_map(|q| [0, 1, 2, 0, 2, 3].map(|i| q[i])).collect();
    let (triangles, quads) = ([&triangles[..]], [&quads[..]]);
    let (mode, blocks) = variant::choose::<(GLenum, &[&[usize]])>(&[
        ("quads", (GL_QUADS, &quads)),
        ("quad_strip", (GL_QUAD_STRIP, ROWS)),
        ("triangles", (GL_TRIANGLES, &triangles)),
        ("triangle_strip", (GL_TRIANGLE_STRIP, ROWS)),
        ("triangle_fan", (GL_TRIANGLE_FAN, &[&[4, 0, 1, 2, 5, 8, 7, 6, 3, 0]])),
        ("polygon", (GL_POLYGON, QUARTERS)),
    ]);
    stage::show_cube(|| {
        for face in shapes::cube() {
            let vertex = |&index: &usize| {
                let at = vec2((index % 3) as f32, (index / 3) as f32) / 2.0;
                Vertex { position: shapes::point_on(&face, at), ..face[0] }
            };
            for block in blocks {
                draw::block(mode, &Vec::from_iter(block.iter().map(vertex)), draw::with_normal);
            }
        }
    });
}
