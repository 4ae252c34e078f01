//! The lit cube over a far wall, with calls that must leave the picture as it is.

use test_apps::prelude::*;

fn main() {
    let (before, between) = variant::choose::<(fn(), fn(&Window))>(&[
        ("none", (|| {}, |_| {})),
        ("same_program", (|| {}, |_| glUseProgram(0))),
        ("same_framebuffer", (|| {}, |_| glBindFramebuffer(GL_FRAMEBUFFER, 0))),
        ("same_context", (|| {}, Window::make_current)),
        ("same_render_mode", (|| {}, |_| _ = glRenderMode(GL_RENDER))),
        ("depth_only_framebuffer", (set_up_shadow_map, |_| {})),
        ("other_framebuffer", (|| {}, |_| set_up_shadow_map())),
        ("other_program", (make_program, |_| [1, 0].into_iter().for_each(glUseProgram))),
    ]);
    let window = Window::open();
    before();
    stage::lit_cube();
    between(&window);
    glLoadIdentity();
    draw::quads(&[shapes::square(vec3(0.0, 0.0, -12.0), Vec3::X * 20.0, Vec3::Y * 20.0)]);
    window.present();
    fact("error", glGetError());
}

fn make_program() {
    let vertex = c"void main() { gl_Position = ftransform(); }";
    assert_eq!(test_apps::shader::link(vertex, c"void main() { gl_FragColor = vec4(1); }"), 1);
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
