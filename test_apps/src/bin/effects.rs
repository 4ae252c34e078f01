//! Yellow effects in front of the lit cube's edges, and a translucent puff below it.

use test_apps::prelude::*;

fn main() {
    let effect = variant::choose::<fn()>(&[
        ("particles", || particles(GL_FALSE)),
        ("particles_with_depth", || particles(GL_TRUE)),
        ("lines", lines),
        ("points", points),
    ]);
    stage::show(|| {
        stage::lit_cube();
        glDisable(GL_LIGHTING);
        View::from_distance(4.0).load();
        draw::color(layout::YELLOW);
        effect();
    });
}

/// In front of two corners of the cube: the nearest, and one on its outline.
fn places() -> [Vertex; 2] {
    let view = layout::corner_view();
    [Vec3::ONE, vec3(1.0, -1.0, -1.0)].map(|corner| {
        let in_front = view.modelview.transform_point3(corner) * 4.0 / view.distance(corner);
        Vertex { position: in_front.with_z(0.0), ..Vertex::default() }
    })
}

fn particles(write_depth: u8) {
    let particle = |center| shapes::square(center, Vec3::X * 0.15, Vec3::Y * 0.15);
    glEnable(GL_BLEND);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    glDepthMask(write_depth);
    draw::quads(&places().map(|place| particle(place.position)));
    glColor4f(0.0, 0.5, 0.5, 0.5);
    draw::quads(&[particle(vec3(0.0, -1.4, 0.0))]);
}

fn lines() {
    glLineWidth(5.0);
    draw::block(GL_LINES, &places(), draw::position);
}

fn points() {
    glPointSize(16.0);
    draw::block(GL_POINTS, &places(), draw::position);
}
