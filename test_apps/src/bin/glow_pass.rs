//! The lit cube and a small lamp, and then the lamp alone on a cleared picture, as in a pass for a glow.

use test_apps::prelude::*;

fn main() {
    let depths = variant::choose(&[("kept_depths", 0), ("cleared_depths", GL_DEPTH_BUFFER_BIT)]);
    stage::show(|| {
        stage::lit_cube();
        glDepthFunc(GL_LEQUAL);
        lamp();
        glClear(GL_COLOR_BUFFER_BIT | depths);
        lamp();
    });
}

fn lamp() {
    View::from_distance(30.0).with_model(Mat4::from_translation(Vec3::X * 9.0)).load();
    draw::cube();
}
