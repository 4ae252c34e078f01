//! The lit cube and the near sphere in contexts that share nothing, switching in mid-frame.

use test_apps::prelude::*;

fn main() {
    variant::only_default();
    let scenes = [
        (Window::open(), layout::corner_view(), shapes::cube()),
        (Window::open(), View::from_distance(layout::NEAR_SPHERE), shapes::sphere(layout::FINE)),
    ];
    for (window, view, quads) in &scenes {
        window.make_current();
        stage::lit(*view);
        // The same name in both contexts.
        glNewList(1, GL_COMPILE);
        draw::quads(quads);
        glEndList();
    }
    for (window, ..) in &scenes {
        window.make_current();
        glCallList(1);
        window.present();
    }
}
