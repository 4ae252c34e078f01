//! The lit cube from buffer objects. An updated buffer held a smaller cube a frame earlier.

use std::ptr;

use test_apps::prelude::*;

const COUNT: i32 = 24;

type Update = fn(&[Vertex]);

fn main() {
    let (indexed, update) = variant::choose::<(bool, Option<Update>)>(&[
        ("arrays", (false, None)),
        ("elements", (true, None)),
        ("sub_data", (false, Some(sub_data))),
        ("mapped", (true, Some(mapped))),
    ]);
    let window = Window::open();
    let cube = shapes::cube().into_flattened();
    buffers::create(GL_ELEMENT_ARRAY_BUFFER, &Vec::from_iter(0..COUNT as u16));
    if let Some(update) = update {
        let shrink = |vertex: &Vertex| Vertex { position: vertex.position / 2.0, ..*vertex };
        buffers::create(GL_ARRAY_BUFFER, &Vec::from_iter(cube.iter().map(shrink)));
        draw_frame(indexed);
        window.swap();
        update(&cube);
        draw_frame(indexed);
        // Too late to change this frame.
        update(&vec![Vertex::default(); cube.len()]);
    } else {
        buffers::create(GL_ARRAY_BUFFER, &cube);
        draw_frame(indexed);
    }
    window.present();
}

fn draw_frame(indexed: bool) {
    stage::lit(layout::corner_view());
    // SAFETY: the pointers are offsets into bound buffers of `COUNT` vertices and indices.
    unsafe {
        arrays::point_at(ptr::null());
        if indexed {
            glDrawElements(GL_QUADS, COUNT, GL_UNSIGNED_SHORT, ptr::null());
        } else {
            glDrawArrays(GL_QUADS, 0, COUNT);
        }
    }
}

fn sub_data(vertices: &[Vertex]) {
    for (index, part) in vertices.chunks_exact(8).enumerate() {
        let size = size_of_val(part) as isize;
        // SAFETY: the size is that of the slice.
        unsafe {
            glBufferSubData(GL_ARRAY_BUFFER, index as isize * size, size, part.as_ptr().cast())
        };
    }
}

fn mapped(vertices: &[Vertex]) {
    assert_eq!(vertices.len(), COUNT as usize);
    // SAFETY: the buffer holds `COUNT` vertices, and is written only while it is mapped.
    unsafe {
        let memory = glMapBuffer(GL_ARRAY_BUFFER, GL_WRITE_ONLY).cast::<Vertex>();
        assert!(!memory.is_null());
        memory.copy_from(vertices.as_ptr(), vertices.len());
        fact("unmapped", glUnmapBuffer(GL_ARRAY_BUFFER));
    }
}
