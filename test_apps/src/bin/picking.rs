//! Asks GL about the lit cube in each way that it offers, and shows it.

use test_apps::prelude::*;
use test_apps::report::read_component;

fn main() {
    stage::show_cube(variant::choose::<fn()>(&[
        ("select", select),
        ("feedback", feedback),
        ("counted_draw", counted_draw),
        ("counted_proxy", counted_proxy),
        ("stencil", stencil),
    ]));
}

fn select() {
    let mut hits = [0u32; 64];
    draw::cube();
    // SAFETY: the buffer outlives the mode.
    unsafe { glSelectBuffer(hits.len() as i32, hits.as_mut_ptr()) };
    glRenderMode(GL_SELECT);
    glInitNames();
    for (name, face) in (1..).zip(shapes::cube()) {
        let list = lists::compile(GL_COMPILE, || {
            glPushName(name);
            draw::quads(&[face]);
            glPopName();
        });
        glCallList(list);
    }
    fact("count", glRenderMode(GL_RENDER));
    fact("hits", hits);
}

fn feedback() {
    let mut values = [0.0f32; 256];
    // SAFETY: the buffer outlives the mode.
    unsafe { glFeedbackBuffer(values.len() as i32, GL_3D_COLOR, values.as_mut_ptr()) };
    glRenderMode(GL_FEEDBACK);
    glPassThrough(7.0);
    draw::cube();
    fact("count", glRenderMode(GL_RENDER));
    fact("values", values);
    draw::cube();
}

/// An unseen copy of the cube, which ink that had written depth would hide in part.
fn counted_proxy() {
    draw::cube();
    glDepthFunc(GL_LEQUAL);
    glColorMask(GL_FALSE, GL_FALSE, GL_FALSE, GL_FALSE);
    counted_draw();
}

fn counted_draw() {
    let mut samples = 0;
    glBeginQuery(GL_SAMPLES_PASSED, 1);
    draw::cube();
    glEndQuery(GL_SAMPLES_PASSED);
    // SAFETY: the result is one integer.
    unsafe { glGetQueryObjectuiv(1, GL_QUERY_RESULT, &mut samples) };
    fact("count", samples);
}

/// Counts how often each pixel is drawn, hidden faces too.
fn stencil() {
    glDisable(GL_CULL_FACE);
    glEnable(GL_STENCIL_TEST);
    glStencilOp(GL_KEEP, GL_INCR, GL_INCR);
    draw::cube();
    let counts = read_component(GL_STENCIL_INDEX);
    fact("count", counts.iter().sum::<f32>());
    fact("stencil", counts);
}
