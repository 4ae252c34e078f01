//! A lit, alpha-tested square with a round hole.

use test_apps::prelude::*;
use test_apps::texture::Image;

fn main() {
    variant::only_default();
    stage::show(|| {
        stage::lit(layout::wall_view());
        let [red, green, blue] = layout::KHAKI;
        let in_hole = |x: i32, y: i32| (x - 32).pow(2) + (y - 32).pow(2) < 256;
        Image::new(64, |x, y| [red, green, blue, if in_hole(x, y) { 0 } else { 255 }])
            .create(GL_RGBA);
        glEnable(GL_TEXTURE_2D);
        glEnable(GL_ALPHA_TEST);
        glAlphaFunc(GL_GREATER, 0.5);
        draw::color(layout::WHITE);
        // Turned from the light, which puts the square in shadow.
        glNormal3f(-0.6, 0.0, 0.8);
        draw::block(GL_QUADS, &layout::wall(), draw::with_uv);
    });
}
