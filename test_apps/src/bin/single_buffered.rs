//! Two frames of the lit cube in a window that is never swapped or read.

use test_apps::prelude::*;

fn main() {
    let flush = variant::choose::<fn()>(&[("flush", glFlush), ("finish", glFinish)]);
    let window = Window::open_single_buffered();
    fact("double-buffered", stage::read_integer(GL_DOUBLEBUFFER));
    for _ in 0..2 {
        stage::lit_cube();
        flush();
        window.save_screen();
    }
}
