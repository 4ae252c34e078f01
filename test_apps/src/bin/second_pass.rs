//! A bent surface, and then all of it again in a pass that tests for equal depth and adds cyan.

use test_apps::prelude::*;

fn main() {
    let send =
        variant::choose::<fn()>(&[("quads", quads), ("strip", strip), ("arrays", from_arrays)]);
    stage::show(|| {
        stage::unlit(layout::wall_view());
        draw::color([90, 0, 0]);
        send();
        glDepthFunc(GL_EQUAL);
        glEnable(GL_BLEND);
        glBlendFunc(GL_ONE, GL_ONE);
        draw::color(layout::CYAN);
        send();
    });
}

/// The wall, with one corner out of its plane.
fn bent() -> Quad {
    let mut quad = layout::wall();
    quad[0].position.z += 0.2;
    quad
}

fn quads() {
    draw::block(GL_QUADS, &bent(), draw::position);
}

fn strip() {
    draw::block(GL_QUAD_STRIP, &[0, 1, 3, 2].map(|at| bent()[at]), draw::position);
}

fn from_arrays() {
    let positions = bent().map(|vertex| vertex.position.to_array());
    glEnableClientState(GL_VERTEX_ARRAY);
    // SAFETY: the array holds four positions, and outlives the draw.
    unsafe {
        glVertexPointer(3, GL_FLOAT, 0, positions.as_ptr().cast());
        glDrawArrays(GL_QUADS, 0, 4);
    }
}
