//! The lit cube and a small lamp, and then the lamp alone on a cleared picture, as in a pass for a glow.

use test_apps::prelude::*;
use test_apps::view::SIZE;

fn main() {
    let draw = variant::choose::<fn()>(&[
        ("kept_depths", || lamp_alone(0)),
        ("cleared_depths", || lamp_alone(GL_DEPTH_BUFFER_BIT)),
        ("without", || {}),
        ("added", || add_glow(|| {})),
        ("added_after_sync", || add_glow(glFinish)),
    ]);
    let window = Window::open();
    for is_last in [false, true] {
        stage::lit_cube();
        glDepthFunc(GL_LEQUAL);
        lamp();
        draw();
        if is_last { window.present() } else { window.swap() }
    }
}

fn lamp() {
    View::from_distance(30.0).with_model(Mat4::from_translation(Vec3::X * 9.0)).load();
    draw::cube();
}

fn lamp_alone(depths: GLenum) {
    glClear(GL_COLOR_BUFFER_BIT | depths);
    lamp();
}

/// Copies the scene and the lamp alone to textures, and then draws their sum.
fn add_glow(before_copy: fn()) {
    let copy_to = |name| {
        glBindTexture(GL_TEXTURE_2D, name);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST as i32);
        glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 0, 0, SIZE, SIZE, 0);
    };
    copy_to(1);
    glClearColor(0.0, 0.0, 0.0, 0.0);
    lamp_alone(0);
    before_copy();
    copy_to(2);
    draw::overlay(|| {
        glBlendFunc(GL_ONE, GL_ONE);
        for name in [1, 2] {
            glBindTexture(GL_TEXTURE_2D, name);
            draw::picture(Rect::WINDOW);
            glEnable(GL_BLEND);
        }
    });
}
