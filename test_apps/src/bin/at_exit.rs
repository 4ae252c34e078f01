//! Draws the lit cube once more from an exit handler, after thread-local destructors have run.

use test_apps::prelude::*;
use test_apps::report::save_frame;

extern "C" fn last_frame() {
    stage::clear(layout::KHAKI);
    stage::lit_cube();
    save_frame();
}

fn main() {
    variant::only_default();
    stage::show(stage::lit_cube);
    // Only now, so that it runs before the handlers with which the driver tears itself down.
    // SAFETY: the handler is a plain function.
    unsafe { libc::atexit(last_frame) };
}
