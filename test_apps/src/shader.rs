//! The apps' own GLSL programs.

use std::ffi::CStr;
use std::ptr;

use crate::gl::*;

pub fn link(vertex: &CStr, fragment: &CStr) -> u32 {
    link_stages(&[(GL_VERTEX_SHADER, vertex), (GL_FRAGMENT_SHADER, fragment)])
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
