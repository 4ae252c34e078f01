//! The lit cube behind a finely textured banner, with a translucent panel below.

use test_apps::prelude::*;
use test_apps::texture::Image;

fn main() {
    variant::only_default();
    stage::show(|| {
        stage::lit_cube();
        draw::overlay(|| {
            Image::speckled().create(GL_RGB);
            draw::picture(layout::BANNER);
            glEnable(GL_BLEND);
            glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
            glColor4f(0.0, 0.5, 0.5, 0.5);
            draw::rectangle(layout::FOOTER);
        });
    });
}
