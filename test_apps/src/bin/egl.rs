//! The lit cube in a desktop GL context from EGL.

use test_apps::prelude::*;
use test_apps::report::save_frame;
use test_apps::window::egl::{Api, EglWindow};

fn main() {
    variant::only_default();
    let window = EglWindow::open(Api::Legacy);
    stage::lit_cube();
    save_frame();
    fact("swapped", window.surface.swap());
    fact("terminated", window.surface.terminate());
}
