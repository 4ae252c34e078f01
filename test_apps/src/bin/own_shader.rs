//! Cards drawn with the program's own GLSL below the lit cube, each overlapping the one before.

use std::ffi::CStr;

use test_apps::prelude::*;
use test_apps::shader;

const VERTEX_SHADER: &CStr = c"void main() { gl_Position = ftransform(); }";
const FRAGMENT_SHADER: &CStr = c"uniform vec3 tint; void main() { gl_FragColor = vec4(tint, 1); }";

fn main() {
    let shader_first = variant::choose(&[("after_cube", false), ("before_cube", true)]);
    stage::show(|| {
        stage::lit(layout::corner_view());
        let mut steps: [fn(); 2] = [cube, cards];
        if shader_first {
            steps.reverse();
        }
        steps.iter().for_each(|step| step());
        draw::overlay(|| draw::rectangle(Rect::new(170, 10, 40, 20)));
    });
}

fn cube() {
    layout::corner_view().load();
    draw::quads(&shapes::cube());
}

fn cards() {
    let program = shader::link(VERTEX_SHADER, FRAGMENT_SHADER);
    // SAFETY: the name ends in a zero.
    let tint = unsafe { glGetUniformLocation(program, c"tint".as_ptr()) };
    View::from_distance(4.0).load();
    // At equal depth the later card wins, so the picture shows the order.
    glDepthFunc(GL_LEQUAL);
    glUseProgram(program);
    for (x, color) in [(-0.3, vec3(0.0, 1.0, 1.0)), (0.0, vec3(1.0, 1.0, 0.0))] {
        glUniform3f(tint, color.x, color.y, color.z);
        draw::quads(&[shapes::square(vec3(x, -1.4, 0.0), Vec3::X * 0.3, Vec3::Y * 0.15)]);
    }
    glUseProgram(0);
}
