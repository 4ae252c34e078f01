//! The scene of the reference pictures: a smooth ring, hard-edged steps and a textured cube, on a
//! floor before a wall.

use std::f32::consts::TAU;

use test_apps::layout::{KHAKI, Rgb};
use test_apps::prelude::*;
use test_apps::texture::{Image, opaque};

const SKY: Rgb = [190, 215, 235];
const CLAY: Rgb = [225, 120, 80];
const SLATE: Rgb = [110, 150, 210];
const PLASTER: Rgb = [225, 215, 195];
const TIMBER: Rgb = [130, 85, 50];

fn main() {
    variant::only_default();
    stage::show(|| {
        let tilt = Mat4::from_rotation_x(0.38) * Mat4::from_rotation_y(-0.3);
        let camera = View::from_distance(10.8)
            .within(layout::SHOWCASE)
            .with_model(tilt * translation(0.0, -1.15, 0.0));
        stage::light();
        stage::clear(SKY);
        stage::solid(camera);

        draw::color(PLASTER);
        draw::quads(&[
            shapes::square(Vec3::ZERO, Vec3::X * 2.6, Vec3::NEG_Z * 2.2),
            shapes::square(vec3(0.0, 1.7, -2.2), Vec3::X * 2.6, Vec3::Y * 1.7),
        ]);

        camera.with_model(translation(-1.0, 1.7, -0.1) * Mat4::from_rotation_x(-0.9)).load();
        draw::color(CLAY);
        draw::quads(&ring());

        camera.with_model(translation(1.3, 0.0, -0.5) * Mat4::from_rotation_y(-0.3)).load();
        draw::color(SLATE);
        draw::quads(&steps());

        let place = translation(0.2, 0.62, 1.5) * Mat4::from_rotation_y(0.8);
        camera.with_model(place * Mat4::from_scale(Vec3::splat(0.6))).load();
        checks().create(GL_RGB);
        draw::textured_cube();
    });
}

fn translation(x: f32, y: f32, z: f32) -> Mat4 {
    Mat4::from_translation(vec3(x, y, z))
}

/// A torus, which hides a part of itself and has every tone.
fn ring() -> Vec<Quad> {
    const SEGMENTS: usize = 32;
    const SIDES: usize = 16;
    let vertex = |segment: usize, side: usize| {
        let turn =
            |index: usize, count| Vec2::from_angle((index % count) as f32 / count as f32 * TAU);
        let (outward, across) = (turn(segment, SEGMENTS).extend(0.0), turn(side, SIDES));
        let normal = outward * across.x + Vec3::Z * across.y;
        Vertex { position: outward * 1.05 + normal * 0.5, normal, uv: Vec2::ZERO }
    };
    let quad = |a, b| [vertex(a, b), vertex(a + 1, b), vertex(a + 1, b + 1), vertex(a, b + 1)];
    (0..SEGMENTS * SIDES).map(|index| quad(index / SIDES, index % SIDES)).collect()
}

/// Two steps as one closed mesh, with both ridges and a valley.
fn steps() -> Vec<Quad> {
    const CELLS: [Vec3; 3] = [Vec3::ZERO, Vec3::NEG_Z, vec3(0.0, 1.0, -1.0)];
    let mut quads = Vec::new();
    for cell in CELLS {
        let is_outside = |face: &Quad| !CELLS.contains(&(cell + face[0].normal));
        let moved = |vertex: Vertex| {
            let position = vertex.position / 2.0 + cell + vec3(0.0, 0.52, 0.3);
            Vertex { position: position * vec3(1.3, 1.0, 0.9), ..vertex }
        };
        quads.extend(shapes::cube().into_iter().filter(is_outside).map(|face| face.map(moved)));
    }
    quads
}

/// Large checks, which a style should keep, under a fine grain that it may smooth away.
fn checks() -> Image {
    Image::new(48, |x, y| {
        let color = if (x / 16 + y / 16) % 2 == 0 { KHAKI } else { TIMBER };
        opaque(color.map(|channel| channel + 30 + ((x * 7 + y * 13) % 11 * 3) as u8))
    })
}
