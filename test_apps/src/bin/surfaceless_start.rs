//! The lit cube, in the default viewport of a context that is first made current with no surface.

use test_apps::prelude::*;
use test_apps::report::save_frame;
use test_apps::window::egl::{Api, EglWindow};

fn main() {
    variant::only_default();
    let window = EglWindow::open(Api::Legacy);
    window.surface.start_again_with_no_surface();
    glPushAttrib(GL_VIEWPORT_BIT);
    stage::lit(layout::corner_view());
    glPopAttrib();
    draw::cube();
    save_frame();
}
