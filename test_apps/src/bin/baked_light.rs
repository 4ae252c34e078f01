//! A textured sphere that carries its light in vertex colours.

use test_apps::prelude::*;
use test_apps::texture::Image;

fn main() {
    variant::only_default();
    stage::show(|| {
        stage::unlit(View::from_distance(layout::NEAR_SPHERE));
        Image::plain(layout::KHAKI).create(GL_RGB);
        glEnable(GL_TEXTURE_2D);
        draw::block(GL_QUADS, shapes::sphere(layout::FINE).as_flattened(), draw::with_baked_light);
    });
}
