//! The lit cube, after calls past OpenGL 1.5 that change no pixel. Between them they have arguments
//! of each size, and more integers and more floats than fit in registers.

use test_apps::loader::as_function;
use test_apps::prelude::*;
use test_apps::window::glx;

type DrawTexture = extern "C" fn(u32, u32, f32, f32, f32, f32, f32, f32, f32, f32, f32);

fn main() {
    variant::only_default();
    stage::show(|| {
        glVertexAttrib4s(1, -1, 2, -3, 4);
        glVertexAttrib3d(2, 0.1, -2.5, 1e300);
        glStencilOpSeparate(GL_BACK, GL_ZERO, GL_KEEP, GL_INCR);
        let mut sampler = 0;
        // SAFETY: there is room for one name.
        unsafe { glGenSamplers(1, &mut sampler) };
        glSamplerParameteri(sampler, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE as i32);
        glBlitFramebuffer(1, 2, 3, 4, -5, -6, -7, -8, GL_COLOR_BUFFER_BIT, GL_NEAREST);
        // SAFETY: this is the function's type. GLX gives a stub for one that the driver lacks.
        let draw: DrawTexture = unsafe { as_function(glx::proc_address(c"glDrawTextureNV")) };
        draw(0, 0, 1.5, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0, 9.5);
        // There is no texture 0 to draw.
        glGetError();
        stage::lit_cube();
    });
}
