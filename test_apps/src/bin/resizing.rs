//! Changes the size of its window between frames that come quickly, and ends at the usual size.

use std::thread;
use std::time::Duration;

use test_apps::prelude::*;
use test_apps::view::SIZE;

fn main() {
    variant::only_default();
    let window = Window::open();
    for side in [SIZE, SIZE, 100, 100, 150] {
        window.resize(side);
        glViewport(0, 0, side, side);
        stage::clear(layout::WHITE);
        window.swap();
    }
    // Nothing in this frame tells of the change.
    window.resize(120);
    thread::sleep(Duration::from_millis(200));
    glViewport(0, 0, 150, 150);
    window.swap();

    window.resize(SIZE);
    glViewport(0, 0, SIZE, SIZE);
    window.swap();
    stage::lit_cube();
    window.present();
}
