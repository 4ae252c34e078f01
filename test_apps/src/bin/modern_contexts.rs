//! Many frames of a cube in core and ES contexts. The last is saved.

use std::ffi::CStr;
use std::ptr;

use test_apps::prelude::*;
use test_apps::shader;
use test_apps::window::egl::{Api, EglWindow};

const FRAMES: usize = 40;

const VERTEX_SHADER: &CStr = c"#version 100
    uniform mat4 transform; attribute vec3 position; varying vec3 color;
    void main() { color = vec3(0.5 + 0.3 * position.y); gl_Position = transform * vec4(position, 1); }";
const FRAGMENT_SHADER: &CStr = c"#version 100
    varying mediump vec3 color; void main() { gl_FragColor = vec4(color, 1); }";

fn main() {
    variant::run(&[
        ("core_glx", core_glx),
        ("core_egl", || with_egl(Api::Core, use_shaders)),
        ("es2", || with_egl(Api::Es2, use_shaders)),
        ("es1", || with_egl(Api::Es1, use_fixed_function)),
    ]);
}

fn core_glx() {
    let mut window = Window::open();
    window.exchange_context(window.create_core_context());
    animate(use_shaders, || window.swap());
    window.save_screen();
}

fn with_egl(api: Api, set_up: fn()) {
    let window = EglWindow::open(api);
    animate(set_up, || _ = window.surface.swap());
    window.save_screen();
}

fn animate(set_up: fn(), swap: impl Fn()) {
    let vertices = shapes::triangles(&shapes::cube());
    buffers::create(GL_ARRAY_BUFFER, &vertices);
    glEnable(GL_DEPTH_TEST);
    set_up();
    for _ in 0..FRAMES {
        stage::clear(layout::WHITE);
        // SAFETY: the buffer holds these vertices.
        unsafe { glDrawArrays(GL_TRIANGLES, 0, vertices.len() as i32) };
        swap();
    }
    fact("error", glGetError());
    fact("version", stage::read_string(GL_VERSION));
}

fn use_shaders() {
    let (program, view) = (shader::link(VERTEX_SHADER, FRAGMENT_SHADER), layout::corner_view());
    let (transform, mut array) = ((view.projection * view.modelview).to_cols_array(), 0);
    glUseProgram(program);
    // SAFETY: the names end in a zero, and the pointer is an offset into the bound buffer.
    unsafe {
        let uniform = glGetUniformLocation(program, c"transform".as_ptr());
        glUniformMatrix4fv(uniform, 1, GL_FALSE, transform.as_ptr());
        glGenVertexArrays(1, &mut array);
        glBindVertexArray(array);
        let position = glGetAttribLocation(program, c"position".as_ptr()) as u32;
        glEnableVertexAttribArray(position);
        glVertexAttribPointer(
            position,
            3,
            GL_FLOAT,
            GL_FALSE,
            size_of::<Vertex>() as i32,
            ptr::null(),
        );
    }
}

fn use_fixed_function() {
    glEnable(GL_LIGHTING);
    glEnable(GL_LIGHT0);
    layout::corner_view().load();
    // SAFETY: the pointers are offsets into the bound buffer.
    unsafe { arrays::point_at(ptr::null()) };
}
