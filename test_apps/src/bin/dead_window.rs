//! Shows the lit cube, draws it again, and destroys the window while its context is current.

use test_apps::prelude::*;

fn main() {
    let by_xcb = variant::choose(&[("xlib", false), ("xcb", true)]);
    let window = Window::open();
    stage::lit_cube();
    window.present();
    stage::lit_cube();
    window.destroy(by_xcb);
    fact("list", glGenLists(1));
    window.close();
}
