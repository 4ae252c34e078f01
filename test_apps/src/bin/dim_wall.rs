//! A wall that fills the window, under a coarse lightmap that shares its atlas with bright texels.

use test_apps::prelude::*;
use test_apps::texture::{Image, opaque};

/// The wall has the texels from 4 to 11 of 16, along each side.
const BLOCK: std::ops::Range<i32> = 4..12;

fn main() {
    let (light, frames) = variant::choose::<(fn(Vec2) -> f32, u8)>(&[
        ("pool", (|at| 0.75 / (1.0 + at.distance_squared(Vec2::splat(7.5))), 1)),
        ("cellar", (|at| 0.04 + 0.005 * at.x, 1)),
        ("dimming", (|at| 0.35 + 0.02 * at.x, 14)),
    ]);
    let window = Window::open();
    glEnable(GL_TEXTURE_2D);
    Image::plain(layout::GREY).create(GL_RGB);
    glActiveTexture(GL_TEXTURE1);
    glEnable(GL_TEXTURE_2D);
    let lightmaps = [1.0, 0.2].map(|factor| {
        let texel = |x, y| match BLOCK.contains(&x) && BLOCK.contains(&y) {
            true => opaque([(light(vec2(x as f32, y as f32)) * factor * 255.0) as u8; 3]),
            false => opaque(layout::WHITE),
        };
        Image::new(16, texel).create(GL_RGB)
    });
    for frame in 0..frames {
        glBindTexture(GL_TEXTURE_2D, lightmaps[usize::from(frame > 0)]);
        stage::unlit(View::from_distance(2.5));
        draw::color(layout::WHITE);
        draw::block(GL_POLYGON, &layout::wall(), |vertex| {
            let at = (vertex.uv * 7.0 + 4.5) / 16.0;
            glMultiTexCoord2f(GL_TEXTURE1, at.x, at.y);
            glTexCoord2f(vertex.uv.x * 4.0, vertex.uv.y * 4.0);
            draw::position(vertex);
        });
        window.present();
    }
}
