//! Less usual ways for the scene's matrices and triangles to reach the rasteriser.

use std::ffi::{CStr, CString};

use test_apps::prelude::*;
use test_apps::shader;
use test_apps::window::egl::Api;

use crate::function;
use crate::scene::{self, draw_shape, draw_shapes};

const UNIFORM_BUFFER: GLenum = 0x8a11;
const GEOMETRY_SHADER: GLenum = 0x8dd9;

const WITH_MATRICES: &str = "#version 150\nuniform mat4 projection, modelview;";
const VERTEX: &str = "in vec3 position, normal; out float light;
    void main() {
        light = max(dot((modelview * vec4(normal, 0.0)).xyz, vec3(0.48, 0.36, 0.8)), 0.0);
        gl_Position = projection * modelview * vec4(position, 1.0);
    }";
const FRAGMENT: &str = "in float light; out vec4 color;
    void main() { color = vec4(vec3(0.1 + 0.8 * light), 1.0); }";
/// Gives each triangle twice, the first time shrunk to a point.
const DOUBLING: &CStr = c"#version 150
    layout(triangles) in; layout(triangle_strip, max_vertices = 6) out;
    void emit(vec4 position) { gl_Position = position; EmitVertex(); }
    void main() {
        for (int at = 0; at < 2; at++) {
            emit(gl_in[0].gl_Position); emit(gl_in[at].gl_Position); emit(gl_in[2 * at].gl_Position);
            EndPrimitive();
        }
    }";

fn joined(parts: &[&str]) -> CString {
    CString::new(parts.concat()).unwrap()
}

pub fn uniform_block(api: Api) {
    let header = "#version 300 es\nprecision highp float;\n";
    let block = "layout(std140) uniform Camera { vec4 unused; mat4 projection, modelview; };";
    let link = || shader::link(&joined(&[header, block, VERTEX]), &joined(&[header, FRAGMENT]));
    scene::show(api, link, |program| {
        for (view, quads) in scene::shapes() {
            let matrices = [view.projection, view.modelview].map(|it| it.to_cols_array());
            let numbers = [&[0.0; 64 + 4][..], matrices.as_flattened()].concat();
            let buffer = buffers::create(UNIFORM_BUFFER, &numbers);
            // SAFETY: this is the function's type.
            let bind: extern "C" fn(GLenum, u32, u32, isize, isize) =
                unsafe { function(c"glBindBufferRange") };
            bind(UNIFORM_BUFFER, 0, buffer, 256, 144);
            draw_shape(program, view, &quads);
        }
    });
}

pub fn geometry_shader() {
    let link = || {
        shader::link_stages(&[
            (GL_VERTEX_SHADER, &joined(&[WITH_MATRICES, VERTEX])),
            (GEOMETRY_SHADER, DOUBLING),
            (
                GL_FRAGMENT_SHADER,
                c"#version 150\nout vec4 color; void main() { color = vec4(0.6); }",
            ),
        ])
    };
    scene::show(Api::Core, link, draw_shapes);
}

/// The shader writes depths, as one for impostors does, so its triangles are not taken for its shape.
pub fn own_depths() {
    let fragment =
        c"#version 150\nout vec4 color; void main() { color = vec4(0.6); gl_FragDepth = gl_FragCoord.z; }";
    scene::show(
        Api::Core,
        || shader::link(&joined(&[WITH_MATRICES, VERTEX]), fragment),
        draw_shapes,
    );
}

pub fn indirect(program: u32) {
    for (view, quads) in scene::shapes() {
        let vertices = scene::load_shape(program, view, &quads);
        buffers::create(GL_DRAW_INDIRECT_BUFFER, &[vertices as u32, 1, 0, 0]);
        // SAFETY: the buffers hold the description and its vertices.
        unsafe { glDrawArraysIndirect(GL_TRIANGLES, std::ptr::null()) };
    }
}
