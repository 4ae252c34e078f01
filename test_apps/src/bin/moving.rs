//! A lumpy ball that turns or changes shape, by a fraction of a pixel in each frame.

use test_apps::prelude::*;

const FRAMES: u8 = 12;

fn main() {
    let (turn, ripple) = variant::choose(&[("turning", (0.003, 0.0)), ("animated", (0.0, 0.02))]);
    let window = Window::open();
    for time in (0..FRAMES).map(f32::from) {
        stage::lit(layout::corner_view().with_model(Mat4::from_rotation_y(turn * time)));
        let lumpy = |vertex: Vertex| {
            let point = vertex.position;
            let lump = (4.0 * point.x + ripple * time).sin() * (4.0 * point.y).cos();
            Vertex { position: point * (1.7 + 0.3 * lump), ..vertex }
        };
        let quads = shapes::sphere(layout::FINE).into_iter().map(|quad| quad.map(lumpy));
        draw::quads(&quads.collect::<Vec<_>>());
        window.present();
    }
}
