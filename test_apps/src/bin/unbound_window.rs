//! Draws the lit cube in the window, and swaps while a framebuffer object is bound.

use test_apps::prelude::*;

fn main() {
    variant::only_default();
    let window = Window::open();
    stage::lit_cube();
    let mut name = 0;
    // SAFETY: there is room for one name.
    unsafe { glGenFramebuffers(1, &mut name) };
    glBindFramebuffer(GL_FRAMEBUFFER, name);
    window.swap();
    fact("binding", stage::read_integer(GL_FRAMEBUFFER_BINDING));
    fact("error", glGetError());
    window.save_screen();
}
