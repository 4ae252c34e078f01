//! An unlit grey cube under each texture function.

use test_apps::prelude::*;
use test_apps::texture::{Image, environment};

fn main() {
    let set_up = variant::choose::<fn()>(&[
        ("replace", || mode(GL_REPLACE)),
        ("modulate", || mode(GL_MODULATE)),
        ("decal", || mode(GL_DECAL)),
        ("blend", || mode(GL_BLEND)),
        ("add", || mode(GL_ADD)),
        ("add_signed", || combine(GL_ADD_SIGNED)),
        ("subtract", || combine(GL_SUBTRACT)),
        ("interpolate", || combine(GL_INTERPOLATE)),
        ("dot3", || combine(GL_DOT3_RGB)),
        ("inverted_operand", || {
            combine(GL_MODULATE);
            environment(GL_OPERAND0_RGB, GL_ONE_MINUS_SRC_COLOR);
        }),
        ("added_on_unit_1", || {
            glActiveTexture(GL_TEXTURE1);
            glEnable(GL_TEXTURE_2D);
            Image::plain([40; 3]).create(GL_RGB);
            mode(GL_ADD);
        }),
    ]);
    stage::show(|| {
        stage::unlit(layout::corner_view());
        draw::color([80; 3]);
        glEnable(GL_TEXTURE_2D);
        Image::two_colors().create(GL_RGB);
        // SAFETY: a colour is four floats.
        unsafe { glTexEnvfv(GL_TEXTURE_ENV, GL_TEXTURE_ENV_COLOR, [0.8, 0.8, 0.8, 0.4].as_ptr()) };
        set_up();
        draw::block(GL_QUADS, shapes::cube().as_flattened(), draw::with_uv);
    });
}

fn mode(mode: GLenum) {
    environment(GL_TEXTURE_ENV_MODE, mode);
}

fn combine(function: GLenum) {
    mode(GL_COMBINE);
    environment(GL_COMBINE_RGB, function);
}
