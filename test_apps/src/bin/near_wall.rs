//! A wall so near that a texel is 20 pixels wide. Its left half is khaki and its right half is teal,
//! and a dark joint crosses both.

use test_apps::prelude::*;
use test_apps::shader;
use test_apps::texture::{self, Image};

const OLD_SHADER: &std::ffi::CStr = c"#define skin texture
    uniform sampler2D skin;
    void main() { gl_FragColor = texture2D(skin, gl_TexCoord[0].xy) * 0.9; }";
const NEW_SHADER: &std::ffi::CStr = c"#version 130
    #define texture2D texture
    out vec4 color;
    uniform sampler2D skin;
    uniform samplerCube unused;
    vec4 read(sampler2D image) { return texture2D(image, gl_TexCoord[0].xy); }
    vec4 reflection() { return texture(unused, vec3(1.0)); }
    void main() { color = read(skin) * 0.9; }";

/// Taking black from a texture leaves it as it is, but no material stands for that.
fn subtract_black() {
    texture::environment(GL_TEXTURE_ENV_MODE, GL_COMBINE);
    texture::environment(GL_COMBINE_RGB, GL_SUBTRACT);
    draw::color([0; 3]);
}

fn main() {
    let set_up = variant::choose::<fn()>(&[
        ("rebuilt", || {}),
        ("direct", subtract_black),
        ("old_shader", || shader::use_fragment(OLD_SHADER, c"none")),
        ("new_shader", || shader::use_fragment(NEW_SHADER, c"unused")),
    ]);
    stage::show(|| {
        stage::unlit(layout::wall_view());
        let texel = |x: i32, y: i32| {
            let color = if x < 32 { layout::KHAKI } else { layout::TEAL };
            color.map(|level| if y == 32 { level / 4 * 3 } else { level })
        };
        Image::new(64, |x, y| texture::opaque(texel(x, y))).create(GL_RGB);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_REPEAT as i32);
        glEnable(GL_TEXTURE_2D);
        draw::color(layout::WHITE);
        set_up();
        let [left, right] = [Vec3::NEG_X, Vec3::X].map(|it| layout::wall_view().pixel(it).x);
        let span = (right - left) / 20.0 / 64.0;
        glMatrixMode(GL_TEXTURE);
        glLoadIdentity();
        glTranslatef(0.5 - span / 2.0, 32.5 / 64.0 - span / 2.0, 0.0);
        glScalef(span, span, 1.0);
        glMatrixMode(GL_MODELVIEW);
        draw::block(GL_QUADS, &layout::wall(), draw::with_uv);
    });
}
