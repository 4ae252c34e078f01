//! The lit cube, cut down to the left half of the window. The cut is lifted before the swap.

use test_apps::prelude::*;
use test_apps::report::read_component;

fn main() {
    let (capability, set_up) = variant::choose::<(GLenum, fn())>(&[
        ("scissor", (GL_SCISSOR_TEST, scissor)),
        ("clip_plane", (GL_CLIP_PLANE0, clip_plane)),
        ("stencil", (GL_STENCIL_TEST, stencil)),
    ]);
    stage::show_cube(|| {
        glEnable(capability);
        set_up();
        layout::corner_view().load();
        draw::quads(&shapes::cube());
        glDisable(capability);
        fact("stencil sum", read_component(GL_STENCIL_INDEX).iter().sum::<f32>());
    });
}

fn scissor() {
    let Rect { x, y, width, height } = layout::LEFT_HALF;
    glScissor(x, y, width, height);
}

fn clip_plane() {
    glLoadIdentity();
    // SAFETY: a plane is four doubles.
    unsafe { glClipPlane(GL_CLIP_PLANE0, [-1.0, 0.0, 0.0, 0.0].as_ptr()) };
}

fn stencil() {
    // Left on for the cube, so that anything drawn with it changes the sum.
    glStencilOp(GL_KEEP, GL_KEEP, GL_INCR);
    glColorMask(GL_FALSE, GL_FALSE, GL_FALSE, GL_FALSE);
    draw::overlay(|| draw::rectangle(layout::LEFT_HALF));
    glColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
    glStencilFunc(GL_NOTEQUAL, 0, 0xff);
}
