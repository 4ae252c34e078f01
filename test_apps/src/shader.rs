//! The apps' own GLSL programs.

use std::ffi::CStr;
use std::ptr;

use crate::gl::*;

pub fn link(vertex: &CStr, fragment: &CStr) -> u32 {
    link_stages(&[(GL_VERTEX_SHADER, vertex), (GL_FRAGMENT_SHADER, fragment)])
}

/// Uses a program that takes GL's own vertices and two sets of coordinates. The sampler that `second`
/// names reads from the second unit.
pub fn use_fragment(fragment: &CStr, second: &CStr) {
    let vertex = c"void main() {
        gl_Position = ftransform();
        gl_TexCoord[0] = gl_TextureMatrix[0] * gl_MultiTexCoord0;
        gl_TexCoord[1] = gl_MultiTexCoord1;
    }";
    let program = link(vertex, fragment);
    glUseProgram(program);
    // SAFETY: the name ends in a zero.
    glUniform1i(unsafe { glGetUniformLocation(program, second.as_ptr()) }, 1);
}

pub fn link_stages(stages: &[(u32, &CStr)]) -> u32 {
    let program = glCreateProgram();
    for &(kind, source) in stages {
        let shader = glCreateShader(kind);
        // SAFETY: there is one string, and it ends in a zero.
        unsafe { glShaderSource(shader, 1, &source.as_ptr(), ptr::null()) };
        glCompileShader(shader);
        glAttachShader(program, shader);
    }
    glLinkProgram(program);
    program
}
