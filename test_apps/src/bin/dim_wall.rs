//! A wall that fills the window, under a coarse lightmap that shares its atlas with bright texels.

use test_apps::prelude::*;
use test_apps::shader;
use test_apps::texture::{Image, opaque};

/// The wall has the texels from 4 to 11 of 16, along each side.
const BLOCK: std::ops::Range<i32> = 4..12;

/// A shader that seems to write to memory is not drawn twice, so its light is not known.
const UNCAPTURED: &std::ffi::CStr = c"uniform sampler2D skin, lightmap;
    void main() {
        vec4 atomic_light = texture2D(lightmap, gl_TexCoord[1].xy);
        gl_FragColor = texture2D(skin, gl_TexCoord[0].xy) * atomic_light;
    }";
const LIGHTMAPPED: &std::ffi::CStr = c"uniform sampler2D skin, lightmap;
    void main() {
        gl_FragColor = texture2D(skin, gl_TexCoord[0].xy) * texture2D(lightmap, gl_TexCoord[1].xy);
    }";

fn main() {
    let (light, frames, fragment) = variant::choose::<(fn(Vec2) -> f32, u8, _)>(&[
        ("pool", (|at| 0.75 / (1.0 + at.distance_squared(Vec2::splat(7.5))), 1, None)),
        ("cellar", (|at| 0.04 + 0.005 * at.x, 1, None)),
        ("dimming", (|at| 0.35 + 0.02 * at.x, 14, None)),
        ("slope_in_shader", (|at| (4.5 + 2.0 * at.x + at.y) / 255.0, 1, Some(LIGHTMAPPED))),
        ("cellar_in_uncaptured_shader", (|at| 0.02 * at.x, 1, Some(UNCAPTURED))),
    ]);
    let window = Window::open();
    glEnable(GL_TEXTURE_2D);
    Image::plain(layout::GREY).create(GL_RGB);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_REPEAT as i32);
    glActiveTexture(GL_TEXTURE1);
    glEnable(GL_TEXTURE_2D);
    let lightmaps = [1.0, 0.2].map(|factor| {
        let texel = |x, y| match BLOCK.contains(&x) && BLOCK.contains(&y) {
            true => opaque([(light(vec2(x as f32, y as f32)) * factor * 255.0) as u8; 3]),
            false => opaque(layout::WHITE),
        };
        Image::new(16, texel).create(GL_RGB)
    });
    fragment.inspect(|it| shader::use_fragment(it, c"lightmap"));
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
