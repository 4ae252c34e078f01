//! Reads one pixel of the lit cube in each frame, and then shows the frame.

use test_apps::prelude::*;

fn main() {
    variant::only_default();
    let window = Window::open();
    for _ in 0..2 {
        stage::lit_cube();
        let mut color = 0u32;
        // SAFETY: there are four bytes for the pixel.
        unsafe { glReadPixels(160, 160, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, (&raw mut color).cast()) };
        window.present();
    }
}
