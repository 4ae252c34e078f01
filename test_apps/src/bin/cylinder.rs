//! A lit tube whose axis is upright or aslant in the window.

use std::f32::consts::TAU;

use test_apps::prelude::*;

fn main() {
    let tilt = variant::choose(&[("upright", 0.0), ("aslant", layout::TUBE_TILT)]);
    stage::show(|| {
        stage::lit(View::from_distance(10.0).with_model(Mat4::from_rotation_z(tilt)));
        let rim = |side: u8, y: f32| {
            let (x, z) = (TAU * f32::from(side) / 48.0).sin_cos();
            Vertex { position: vec3(2.0 * x, y, 2.0 * z), normal: vec3(x, 0.0, z), uv: Vec2::ZERO }
        };
        let strip = Vec::from_iter((0..=48).flat_map(|side| [rim(side, 3.0), rim(side, -3.0)]));
        draw::block(GL_QUAD_STRIP, &strip, draw::with_normal);
    });
}
