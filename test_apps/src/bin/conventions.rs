//! The lit cube under other conventions for winding, depth and projection.

use test_apps::prelude::*;

fn main() {
    let scene = variant::choose::<fn()>(&[
        ("clockwise", clockwise),
        ("cull_front", cull_front),
        ("mirrored", mirrored),
        ("mirrored_unculled", mirrored_unculled),
        ("reversed_depth", reversed_depth),
        ("depths_from_zero", depths_from_zero),
        ("orthographic", orthographic),
    ]);
    stage::show_cube(scene);
}

fn clockwise() {
    glFrontFace(GL_CW);
    draw::quads(&shapes::clockwise(&shapes::cube()));
}

fn cull_front() {
    glCullFace(GL_FRONT);
    draw::quads(&shapes::clockwise(&shapes::cube()));
}

fn mirrored() {
    glFrontFace(GL_CW);
    draw_mirror_image();
}

/// With no culling, a program has no reason to mend the winding.
fn mirrored_unculled() {
    glDisable(GL_CULL_FACE);
    draw_mirror_image();
}

fn draw_mirror_image() {
    glScalef(-1.0, 1.0, 1.0);
    draw::quads(&shapes::cube());
}

fn reversed_depth() {
    glClearDepth(0.0);
    glClear(GL_DEPTH_BUFFER_BIT);
    glDepthRange(1.0, 0.0);
    glDepthFunc(GL_GEQUAL);
    // So that depth alone decides what is hidden.
    glDisable(GL_CULL_FACE);
    draw::quads(&shapes::cube());
}

fn depths_from_zero() {
    stage::clip_at_zero();
    draw::quads(&shapes::cube());
}

fn orthographic() {
    layout::corner_view().orthographic().load();
    draw::quads(&shapes::cube());
}
