//! The lit cube from client memory that is overwritten straight after the draw.

use std::hint::black_box;

use test_apps::prelude::*;

#[derive(Clone, Copy)]
enum Call {
    Arrays,
    ByteElements,
    ShortElements,
    IntElements,
    RangeElements,
    ArrayElement,
}

/// Vertices before the cube's, which are not to be drawn.
const FIRST: u8 = 5;
const COUNT: u8 = 24;

fn main() {
    let call = variant::choose(&[
        ("draw_arrays", Call::Arrays),
        ("byte_elements", Call::ByteElements),
        ("short_elements", Call::ShortElements),
        ("int_elements", Call::IntElements),
        ("range_elements", Call::RangeElements),
        ("array_element", Call::ArrayElement),
    ]);
    let mut vertices = vec![Vertex::default(); FIRST.into()];
    vertices.extend(shapes::cube().as_flattened());
    let mut bytes: Vec<u8> = (FIRST..FIRST + COUNT).collect();
    let mut shorts: Vec<u16> = bytes.iter().map(|&index| index.into()).collect();
    let mut ints: Vec<u32> = bytes.iter().map(|&index| index.into()).collect();
    let (count, last) = (i32::from(COUNT), u32::from(FIRST + COUNT - 1));
    stage::show_cube(|| {
        // SAFETY: the vectors outlive the draw, and each holds `count` indices into `vertices`.
        unsafe {
            arrays::point_at(vertices.as_ptr());
            let elements = |kind, indices| glDrawElements(GL_QUADS, count, kind, indices);
            match call {
                Call::Arrays => glDrawArrays(GL_QUADS, FIRST.into(), count),
                Call::ByteElements => elements(GL_UNSIGNED_BYTE, bytes.as_ptr().cast()),
                Call::ShortElements => elements(GL_UNSIGNED_SHORT, shorts.as_ptr().cast()),
                Call::IntElements => elements(GL_UNSIGNED_INT, ints.as_ptr().cast()),
                Call::RangeElements => {
                    let (first, indices) = (FIRST.into(), ints.as_ptr().cast());
                    glDrawRangeElements(GL_QUADS, first, last, count, GL_UNSIGNED_INT, indices);
                }
                Call::ArrayElement => {
                    glBegin(GL_QUADS);
                    bytes.iter().for_each(|&index| glArrayElement(index.into()));
                    glEnd();
                }
            }
        }
        vertices.fill(Vertex::default());
        bytes.fill(0);
        shorts.fill(0);
        ints.fill(0);
        black_box((&vertices, &bytes, &shorts, &ints));
    });
}
