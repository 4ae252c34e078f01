//! GLSL programs of our own.

use std::ffi::CStr;

use glam::{Mat4, Vec4};

use super::var;
use crate::gl::{self, Gl};

#[derive(Clone, Copy, PartialEq)]
pub struct Program(pub u32);

type GetParameter = unsafe fn(Gl, u32, u32, *mut i32);
type InfoLog = unsafe fn(Gl, u32, i32, *mut i32, *mut u8);

impl Program {
    /// Compiles and links a program, with `preamble` before both sources. With no vertex source, that
    /// stage stays fixed-function. The error is the driver's log.
    pub fn build(
        gl: Gl,
        preamble: &str,
        vertex: Option<&str>,
        fragment: &str,
    ) -> Result<Self, String> {
        let program = gl.CreateProgram();
        let vertex = vertex.map(|source| (gl::VERTEX_SHADER, source));
        let mut stages = vertex.into_iter().chain([(gl::FRAGMENT_SHADER, fragment)]);
        let built = stages
            .try_for_each(|(stage, source)| {
                attach(gl, program, stage, &format!("#version 120\n{preamble}{source}"))
            })
            .and_then(|()| {
                gl.LinkProgram(program);
                check(gl, program, gl::LINK_STATUS, Gl::GetProgramiv, Gl::GetProgramInfoLog)
            });
        built.map(|()| Self(program)).inspect_err(|_| gl.DeleteProgram(program))
    }

    pub fn uniform(self, gl: Gl, name: &CStr) -> i32 {
        // SAFETY: the name is a C string.
        unsafe { gl.GetUniformLocation(self.0, name.as_ptr().cast()) }
    }
}

impl Gl {
    pub fn uniform_vectors(self, location: i32, vectors: &[Vec4]) {
        // SAFETY: the driver reads `vectors.len()` vectors of four floats.
        unsafe { self.Uniform4fv(location, vectors.len() as i32, vectors.as_ptr().cast()) }
    }

    /// The value of each 4 by 4 matrix among the uniforms of one of the program's own GLSL programs.
    /// `program` is zero or the current program.
    pub fn uniform_matrices(self, program: u32) -> impl Iterator<Item = Mat4> {
        let (mut is_linked, mut count) = (0, 0);
        if program != 0 {
            // SAFETY: each call writes one integer.
            unsafe {
                self.GetProgramiv(program, gl::LINK_STATUS, &mut is_linked);
                self.GetProgramiv(program, gl::ACTIVE_UNIFORMS, &mut count);
            }
        }
        (0..count as u32).take_while(move |_| is_linked != 0).filter_map(move |at| {
            let (mut name, mut size, mut kind, mut matrix) = ([0; 128], 0, 0, [0.0; 16]);
            // SAFETY: the driver writes two integers, and a name that fits the buffer with its zero.
            unsafe {
                self.GetActiveUniform(
                    program,
                    at,
                    name.len() as i32,
                    &mut 0,
                    &mut size,
                    &mut kind,
                    name.as_mut_ptr(),
                )
            };
            let name = CStr::from_bytes_until_nul(&name).ok().filter(|_| kind == gl::FLOAT_MAT4)?;
            let location = Some(Program(program).uniform(self, name)).filter(|&it| it >= 0)?;
            // SAFETY: the uniform at this location is one matrix of 16 floats.
            unsafe { self.GetUniformfv(program, location, matrix.as_mut_ptr()) };
            Some(Mat4::from_cols_array(&matrix))
        })
    }

    /// The source of each shader that is attached to one of the program's own GLSL programs.
    pub fn attached_sources(self, program: u32) -> Vec<Vec<u8>> {
        let (mut shaders, mut count) = ([0; 32], 0);
        if self.IsProgram(program) != 0 {
            // SAFETY: the driver writes one integer, and no more names than the array holds.
            unsafe {
                self.GetAttachedShaders(
                    program,
                    shaders.len() as i32,
                    &mut count,
                    shaders.as_mut_ptr(),
                )
            };
        }
        let source = |&shader: &u32| {
            let mut length = 0;
            // SAFETY: the driver writes one integer.
            unsafe { self.GetShaderiv(shader, gl::SHADER_SOURCE_LENGTH, &mut length) };
            let mut text = vec![0; length.max(1) as usize];
            // SAFETY: the driver writes one integer, and no more text than the buffer holds.
            unsafe {
                self.GetShaderSource(shader, text.len() as i32, &mut length, text.as_mut_ptr())
            };
            text.truncate(length.max(0) as usize);
            text
        };
        shaders.iter().take(count.max(0) as usize).map(source).collect()
    }

    /// Whether we may use another GLSL program and then switch back. A current program that has
    /// been deleted would be destroyed as soon as we left it.
    pub fn can_swap_program(self) -> bool {
        let (program, mut is_deleted) = (self.get(var::CURRENT_PROGRAM), 0);
        if program != 0 {
            // SAFETY: the driver writes one integer.
            unsafe { self.GetProgramiv(program, gl::DELETE_STATUS, &mut is_deleted) };
        }
        is_deleted == 0
    }
}

fn attach(gl: Gl, program: u32, stage: u32, source: &str) -> Result<(), String> {
    let shader = gl.CreateShader(stage);
    // SAFETY: one string is passed, with its length.
    unsafe { gl.ShaderSource(shader, 1, &source.as_ptr(), &(source.len() as i32)) };
    gl.CompileShader(shader);
    let compiled = check(gl, shader, gl::COMPILE_STATUS, Gl::GetShaderiv, Gl::GetShaderInfoLog);
    gl.AttachShader(program, shader);
    gl.DeleteShader(shader);
    compiled
}

fn check(gl: Gl, object: u32, status: u32, get: GetParameter, log: InfoLog) -> Result<(), String> {
    let (mut passed, mut length, mut text) = (0, 0, [0; 1024]);
    // SAFETY: each call writes one integer, and `log` writes no more text than the buffer holds.
    unsafe {
        get(gl, object, status, &mut passed);
        log(gl, object, text.len() as i32, &mut length, text.as_mut_ptr());
    }
    match passed {
        0 => Err(String::from_utf8_lossy(&text[..length as usize]).trim().replace('\n', "; ")),
        _ => Ok(()),
    }
}
