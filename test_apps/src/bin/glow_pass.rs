//! The lit cube, and then a small lamp alone on a cleared picture, as a pass for a glow has it.

use test_apps::prelude::*;

fn main() {
    let depths = variant::choose(&[("kept_depths", 0), ("cleared_depths", GL_DEPTH_BUFFER_BIT)]);
    stage::show(|| {
        stage::lit_cube();
        glClear(GL_COLOR_BUFFER_BIT | depths);
        View::from_distance(30.0).with_model(Mat4::from_translation(Vec3::X * 9.0)).load();
        draw::quads(&shapes::sphere(layout::COARSE));
    });
}
