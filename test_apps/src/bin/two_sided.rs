//! The lit cube turned inside out, so that it shows back faces, which have their own material.

use test_apps::prelude::*;

fn main() {
    variant::only_default();
    stage::show_cube(|| {
        glDisable(GL_CULL_FACE);
        glDisable(GL_COLOR_MATERIAL);
        glLightModeli(GL_LIGHT_MODEL_TWO_SIDE, 1);
        stage::material(GL_FRONT, layout::YELLOW);
        stage::material(GL_BACK, layout::GREY);
        draw::block(GL_QUADS, shapes::clockwise(&shapes::cube()).as_flattened(), |vertex| {
            draw::with_normal(&Vertex { normal: -vertex.normal, ..*vertex });
        });
    });
}
