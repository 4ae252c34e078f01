//! A wall so near that a texel is 20 pixels wide. Its left half is khaki and its right half is teal,
//! and a dark joint crosses both.

use test_apps::prelude::*;
use test_apps::texture::{self, Image};

fn main() {
    let is_direct = variant::choose(&[("rebuilt", false), ("direct", true)]);
    stage::show(|| {
        stage::unlit(layout::wall_view());
        let texel = |x: i32, y: i32| {
            let color = if x < 32 { layout::KHAKI } else { layout::TEAL };
            color.map(|level| if y == 32 { level / 4 * 3 } else { level })
        };
        Image::new(64, |x, y| texture::opaque(texel(x, y))).create(GL_RGB);
        glEnable(GL_TEXTURE_2D);
        draw::color(layout::WHITE);
        if is_direct {
            // Taking black from a texture leaves it as it is, but no material stands for that.
            texture::environment(GL_TEXTURE_ENV_MODE, GL_COMBINE);
            texture::environment(GL_COMBINE_RGB, GL_SUBTRACT);
            draw::color([0; 3]);
        }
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
