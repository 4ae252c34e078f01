//! The lit cube from a buffer that is mapped straight after the draw, and stays so past the swap.

use std::ptr;

use test_apps::prelude::*;

fn main() {
    variant::only_default();
    let window = Window::open();
    let cube = shapes::cube().into_flattened();
    buffers::create(GL_ARRAY_BUFFER, &cube);
    for _ in 0..2 {
        stage::lit(layout::corner_view());
        // SAFETY: the buffer holds as many vertices as the cube, and is written only while mapped.
        unsafe {
            arrays::point_at(ptr::null());
            glDrawArrays(GL_QUADS, 0, cube.len() as i32);
            let memory = glMapBuffer(GL_ARRAY_BUFFER, GL_WRITE_ONLY).cast::<Vertex>();
            assert!(!memory.is_null());
            memory.write_bytes(0, cube.len());
            window.present();
            memory.copy_from(cube.as_ptr(), cube.len());
            fact("unmapped", glUnmapBuffer(GL_ARRAY_BUFFER));
        }
    }
    fact("error", glGetError());
}
