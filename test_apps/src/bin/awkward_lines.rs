//! Scenes in which a line is easily left out, or drawn where none belongs.

use test_apps::prelude::*;

fn main() {
    let scene = variant::choose::<fn()>(&[
        ("half_sunk", || sunk_sphere(0.0)),
        ("deeply_sunk", || sunk_sphere(0.55)),
        ("tile", tile),
        ("letters", letters),
        ("stick", stick),
    ]);
    stage::show(scene);
}

fn floor_quad() -> Quad {
    shapes::square(Vec3::ZERO, Vec3::X * 5.0, Vec3::NEG_Z * 5.0)
}

fn from_above() -> View {
    View::from_distance(7.0).with_model(Mat4::from_rotation_x(0.9))
}

fn sunk_sphere(depth: f32) {
    stage::lit(from_above());
    draw::quads(&[floor_quad()]);
    from_above().with_model(Mat4::from_translation(Vec3::NEG_Y * depth)).load();
    draw::quads(&shapes::sphere(layout::FINE));
}

/// One tile of a picture that is larger than the window. The floor fills the tile.
fn tile() {
    let near = Mat4::from_translation(Vec3::Z * 4.0) * from_above().modelview;
    stage::lit(View::perspective(Rect::new(-100, -100, 500, 500), near));
    // A dark corner gives the picture something to show.
    draw::block(GL_QUADS, &floor_quad(), |vertex| {
        draw::color(if vertex.uv == Vec2::ZERO { layout::BLACK } else { layout::GREY });
        draw::with_normal(vertex);
    });
}

/// Bars of 4 by 24 pixels that face the eye before a wall, as the strokes of large letters do.
fn letters() {
    stage::lit(View::from_distance(8.0));
    draw::quads(&[shapes::square(Vec3::ZERO, Vec3::X * 5.0, Vec3::Y * 5.0)]);
    layout::wall_view().load();
    draw::color(layout::WHITE);
    let bar = |x: f32| shapes::square(Vec3::X * x, Vec3::X * 0.025, Vec3::Y * 0.15);
    draw::quads(&[-0.2, 0.0, 0.2].map(bar));
}

/// A flat stick that lies across a ball's rim, ten pixels' worth of depth before it.
fn stick() {
    stage::lit(layout::wall_view());
    draw::quads(&shapes::sphere(layout::FINE));
    draw::quads(&[shapes::square(vec3(1.0, 0.0, 0.33), Vec3::X * 0.5, Vec3::Y * 0.15)]);
}
