//! The lit cube over a far wall, with calls that must leave the picture as it is.

use test_apps::prelude::*;

fn main() {
    let (before, between) = variant::choose::<(fn(), fn())>(&[
        ("none", (|| {}, || {})),
        ("same_program", (|| {}, || glUseProgram(0))),
        ("same_framebuffer", (|| {}, || glBindFramebuffer(GL_FRAMEBUFFER, 0))),
        ("depth_only_framebuffer", (set_up_shadow_map, || {})),
    ]);
    stage::show(|| {
        before();
        stage::lit_cube();
        between();
        glLoadIdentity();
        draw::quads(&[shapes::square(vec3(0.0, 0.0, -12.0), Vec3::X * 20.0, Vec3::Y * 20.0)]);
    });
    fact("error", glGetError());
}

fn set_up_shadow_map() {
    let mut name = 0;
    // SAFETY: there is room for one name.
    unsafe { glGenFramebuffers(1, &mut name) };
    glBindFramebuffer(GL_FRAMEBUFFER, name);
    glDrawBuffer(GL_NONE);
    glReadBuffer(GL_NONE);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
}
