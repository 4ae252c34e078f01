//! Two frames of the lit cube, each put together in the accumulation buffer.

use test_apps::prelude::*;

fn main() {
    let (open, draw) = variant::choose::<(fn() -> Window, fn())>(&[
        ("averaged", (Window::open_with_accumulation, averaged)),
        ("in_part", (Window::open_with_accumulation, in_part)),
        ("from_lists", (Window::open_with_accumulation, from_lists)),
        ("no_buffer", (Window::open, no_buffer)),
    ]);
    let window = open();
    for _ in 0..2 {
        draw();
        window.present();
    }
}

fn moved_cube(step: i32) {
    stage::lit(layout::corner_view());
    glTranslatef(0.1 * step as f32, 0.0, 0.0);
    draw::cube();
}

fn averaged() {
    for step in 0..4 {
        moved_cube(step);
        glAccum(if step == 0 { GL_LOAD } else { GL_ACCUM }, 0.25);
    }
    glClear(GL_COLOR_BUFFER_BIT);
    glAccum(GL_RETURN, 1.0);
}

/// Each operation has a scissor box of its own. Blending must not act on the result.
fn in_part() {
    glClearAccum(0.1, 0.2, 0.0, 0.0);
    glClear(GL_ACCUM_BUFFER_BIT);
    moved_cube(0);
    glAccum(GL_ACCUM, 0.6);
    glPushAttrib(GL_ALL_ATTRIB_BITS);
    glEnable(GL_SCISSOR_TEST);
    glScissor(0, 0, 150, 200);
    glAccum(GL_MULT, 0.5);
    glScissor(100, 120, 150, 150);
    glAccum(GL_ADD, -0.15);
    glScissor(200, 20, 60, 40);
    glClearAccum(0.5, 0.0, 0.5, 0.0);
    glClear(GL_ACCUM_BUFFER_BIT);
    glScissor(30, 10, 270, 280);
    glColorMask(GL_TRUE, GL_TRUE, GL_FALSE, GL_TRUE);
    glEnable(GL_BLEND);
    glBlendFunc(GL_ZERO, GL_ONE);
    glAccum(GL_RETURN, 1.2);
    glPopAttrib();
}

fn from_lists() {
    let add = lists::compile(GL_COMPILE, || glAccum(GL_ACCUM, 0.5));
    let both = lists::compile(GL_COMPILE, || {
        glClear(GL_ACCUM_BUFFER_BIT);
        for step in [0, 3] {
            moved_cube(step);
            glCallList(add);
        }
    });
    glCallList(both);
    glAccum(GL_RETURN, 1.0);
}

/// Both calls are errors.
fn no_buffer() {
    moved_cube(0);
    glAccum(GL_LOAD, 0.5);
    glAccum(GL_RETURN, 1.0);
}
