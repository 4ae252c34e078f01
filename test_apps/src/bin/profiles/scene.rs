//! The shapes, and the window and the shaders that draw them.

use std::ffi::CString;
use std::{env, ptr};

use test_apps::prelude::*;
use test_apps::texture::Image;
use test_apps::window::egl::{Api, EglWindow};
use test_apps::{input, shader};

pub const VERTEX_SHADER: &str = "
    uniform mat4 projection, modelview; attribute vec3 position, normal; attribute vec2 uv;
    varying float light; varying vec2 at;
    void main() {
        light = max(dot((modelview * vec4(normal, 0.0)).xyz, vec3(0.48, 0.36, 0.8)), 0.0);
        at = uv;
        gl_Position = projection * modelview * vec4(position, 1.0);
    }";
const ES_HEADER: &str = "#version 100\nprecision highp float;\n";

pub fn shapes() -> [(View, Vec<Quad>); 2] {
    let ball = View::from_distance(14.0).with_model(Mat4::from_translation(vec3(4.2, 4.2, 0.0)));
    [(layout::corner_view(), shapes::cube()), (ball, shapes::sphere(layout::COARSE))]
}

pub fn link_es(vertex: &str, fragment: &str) -> u32 {
    let [vertex, fragment] =
        [vertex, fragment].map(|it| CString::new([ES_HEADER, it].concat()).unwrap());
    shader::link(&vertex, &fragment)
}

pub fn use_program(program: u32) {
    glUseProgram(program);
    let offsets = [(c"position", 3, 0), (c"normal", 3, 12), (c"uv", 2, 24)];
    for (name, size, offset) in offsets {
        // SAFETY: the name ends in a zero, and the pointer is an offset into the bound buffer.
        unsafe {
            let Ok(at) = u32::try_from(glGetAttribLocation(program, name.as_ptr())) else {
                continue;
            };
            glEnableVertexAttribArray(at);
            glVertexAttribPointer(
                at,
                size,
                GL_FLOAT,
                GL_FALSE,
                32,
                ptr::without_provenance(offset),
            );
        }
    }
}

pub fn show(api: Api, link: impl FnOnce() -> u32, draw: fn(u32)) {
    let window = EglWindow::open(api);
    let (program, mut array) = (link(), 0);
    // SAFETY: there is room for one name.
    unsafe { glGenVertexArrays(1, &mut array) };
    glBindVertexArray(array);
    buffers::create(GL_ARRAY_BUFFER, &[0u8]);
    use_program(program);
    Image::new(64, |_, y| texture::opaque([if y < 32 { 90 } else { 200 }; 3])).create(GL_RGBA);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_REPEAT as i32);
    [GL_DEPTH_TEST, GL_CULL_FACE].into_iter().for_each(glEnable);
    let frame = || {
        stage::clear(layout::WHITE);
        draw(program);
        window.surface.swap();
    };
    (0..env::var("FRAMES").map_or(4, |it| it.parse().unwrap())).for_each(|_| frame());
    window.save_screen();
    report_state(program);
    if env::var_os("WAITS").is_some() {
        input::until_it_ends(frame);
    }
}

fn report_state(program: u32) {
    const FEEDBACK_VARYINGS: GLenum = 0x8c83;
    const BINARY_LENGTH: GLenum = 0x8741;
    const FEEDBACK_BINDINGS: [GLenum; 2] = [0x8e25, 0x8c8f];
    const SWIZZLE_RED: GLenum = 0x8e42;
    #[rustfmt::skip]
    let state = [
        GL_CURRENT_PROGRAM, GL_VERTEX_ARRAY_BINDING, GL_ARRAY_BUFFER_BINDING, GL_TEXTURE_BINDING_2D,
        GL_ACTIVE_TEXTURE, GL_DRAW_FRAMEBUFFER_BINDING, GL_READ_FRAMEBUFFER_BINDING, GL_RENDERBUFFER_BINDING,
        GL_DEPTH_FUNC, GL_DEPTH_WRITEMASK, GL_BLEND, GL_BLEND_SRC_ALPHA, GL_UNPACK_ALIGNMENT,
    ];
    // Our own objects take up names, so only whether something is bound can be compared.
    let values = state.into_iter().chain(FEEDBACK_BINDINGS).map(stage::read_integer);
    fact("state", Vec::from_iter(values.map(|it| if it < 100 { it.min(1) } else { it })));
    let mut values = [0; 4];
    // SAFETY: each of these is one integer.
    unsafe {
        glGetProgramiv(program, FEEDBACK_VARYINGS, &mut values[0]);
        glGetProgramiv(program, BINARY_LENGTH, &mut values[1]);
        glGetProgramiv(program, GL_ATTACHED_SHADERS, &mut values[2]);
        glGetTexParameteriv(GL_TEXTURE_2D, SWIZZLE_RED, &mut values[3]);
    }
    fact("objects", values);
    fact("error", glGetError());
}

/// Returns the number of vertices.
pub fn load_shape(program: u32, view: View, quads: &[Quad]) -> i32 {
    let numbers = |it: &Vertex| {
        [&it.position.to_array()[..], &it.normal.to_array(), &it.uv.to_array()].concat()
    };
    let vertices = Vec::from_iter(shapes::triangles(quads).iter().flat_map(numbers));
    buffers::fill(GL_ARRAY_BUFFER, stage::read_integer(GL_ARRAY_BUFFER_BINDING) as u32, &vertices);
    // SAFETY: the names end in a zero, and a matrix is 16 floats.
    unsafe {
        for (name, matrix) in [(c"projection", view.projection), (c"modelview", view.modelview)] {
            glUniformMatrix4fv(
                glGetUniformLocation(program, name.as_ptr()),
                1,
                GL_FALSE,
                matrix.as_ref().as_ptr(),
            );
        }
    }
    vertices.len() as i32 / 8
}

pub fn draw_shape(program: u32, view: View, quads: &[Quad]) {
    let vertices = load_shape(program, view, quads);
    // SAFETY: the buffer holds the vertices.
    unsafe { glDrawArrays(GL_TRIANGLES, 0, vertices) };
}

pub fn draw_shapes(program: u32) {
    shapes().iter().for_each(|(view, quads)| draw_shape(program, *view, quads));
}

pub fn bar(program: u32) {
    let bar = shapes::square(vec3(160.0, 20.0, 0.0), Vec3::X * 160.0, Vec3::Y * 20.0);
    draw_shape(program, View::flat(), &[bar]);
}
