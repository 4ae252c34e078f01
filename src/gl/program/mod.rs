//! GLSL programs: our own, and what we read of the program's.

mod blocks;
mod twin;
mod uniforms;

use std::ffi::CStr;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use glam::Vec4;

pub use blocks::BlockMatrix;
pub use twin::Twin;
pub use uniforms::Uniform;

use super::{modern, var};
use crate::gl::{self, Gl};

#[derive(Clone, Copy, PartialEq)]
pub struct Program(pub u32);

/// How many programs we have linked, in any context. Each may have got the name of a deleted one.
static LINKS: AtomicU32 = AtomicU32::new(0);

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
        let vertex = vertex.map(|source| (gl::VERTEX_SHADER, source));
        let stages = vertex.into_iter().chain([(gl::FRAGMENT_SHADER, fragment)]);
        let with_header = |header: &&str| {
            let sources = stages.clone().map(|(stage, source)| {
                (
                    stage,
                    [*header, &modern::translate(gl, stage, &[preamble, source].concat())].concat(),
                )
            });
            Self::link(gl, sources, |program| {
                for (location, (.., name)) in
                    (0..).zip(modern::ATTRIBUTES).filter(|_| !gl.has_fixed_function())
                {
                    program.bind_attribute(gl, location, name);
                }
            })
        };
        let headers = modern::headers(gl);
        with_header(&headers[0])
            .or_else(|log| headers[1..].iter().find_map(|it| with_header(it).ok()).ok_or(log))
    }

    /// Compiles each stage's source, and links them once `prepare` has run. The error is the driver's log.
    pub fn link(
        gl: Gl,
        mut sources: impl Iterator<Item = (u32, impl AsRef<[u8]>)>,
        prepare: impl FnOnce(Self),
    ) -> Result<Self, String> {
        let program = gl.CreateProgram();
        LINKS.fetch_add(1, Relaxed);
        let built = sources
            .try_for_each(|(stage, source)| attach(gl, program, stage, source.as_ref()))
            .and_then(|()| {
                prepare(Self(program));
                gl.LinkProgram(program);
                check(gl, program, gl::LINK_STATUS, Gl::GetProgramiv, Gl::GetProgramInfoLog)
            });
        built.map(|()| Self(program)).inspect_err(|_| gl.DeleteProgram(program))
    }

    fn parameter(self, gl: Gl, name: u32) -> u32 {
        let mut values = [0; 4];
        // SAFETY: no parameter of a program has more than three values.
        unsafe { gl.GetProgramiv(self.0, name, values.as_mut_ptr()) };
        values[0] as u32
    }

    /// Whether the program has a choice of subroutines, which is lost each time that it is made current.
    fn has_subroutines(self, gl: Gl) -> bool {
        gl.has(40, u8::MAX)
            && [gl::VERTEX_SHADER, gl::FRAGMENT_SHADER].into_iter().any(|stage| {
                let mut count = 0;
                // SAFETY: the driver writes one integer.
                unsafe {
                    gl.GetProgramStageiv(self.0, stage, gl::ACTIVE_SUBROUTINE_UNIFORMS, &mut count)
                };
                count > 0
            })
    }

    pub fn has_uniform_blocks(self, gl: Gl) -> bool {
        gl.has(31, 30) && self.parameter(gl, gl::ACTIVE_UNIFORM_BLOCKS) > 0
    }

    pub fn bind_attribute(self, gl: Gl, location: u32, name: &CStr) {
        // SAFETY: the name is a C string.
        unsafe { gl.BindAttribLocation(self.0, location, name.as_ptr().cast()) }
    }

    /// The location of a uniform in a program that we have linked. The driver is asked only once.
    pub fn uniform(self, gl: Gl, name: &'static CStr) -> i32 {
        gl.remembered_location((self.0, name), LINKS.load(Relaxed), || self.locate(gl, name))
    }

    pub fn locate(self, gl: Gl, name: &CStr) -> i32 {
        // SAFETY: the name is a C string.
        unsafe { gl.GetUniformLocation(self.0, name.as_ptr().cast()) }
    }
}

impl Gl {
    pub fn uniform_vectors(self, location: i32, vectors: &[Vec4]) {
        // SAFETY: the driver reads `vectors.len()` vectors of four floats.
        unsafe { self.Uniform4fv(location, vectors.len() as i32, vectors.as_ptr().cast()) }
    }

    /// The stage and the source of each shader that is attached to one of the program's own GLSL programs.
    pub fn attached_sources(self, program: u32) -> Vec<(u32, Vec<u8>)> {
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
            let (mut stage, mut length) = (0, 0);
            // SAFETY: each call writes one integer.
            unsafe {
                self.GetShaderiv(shader, gl::SHADER_TYPE, &mut stage);
                self.GetShaderiv(shader, gl::SHADER_SOURCE_LENGTH, &mut length);
            }
            let mut text = vec![0; length.max(1) as usize];
            // SAFETY: the driver writes one integer, and no more text than the buffer holds.
            unsafe {
                self.GetShaderSource(shader, text.len() as i32, &mut length, text.as_mut_ptr())
            };
            text.truncate(length.max(0) as usize);
            (stage as u32, text)
        };
        shaders.iter().take(count.max(0) as usize).map(source).collect()
    }

    /// Whether we may use another GLSL program and then switch back. A current program that has
    /// been deleted would be destroyed as soon as we left it, and transform feedback holds on to its own.
    pub fn can_swap_program(self) -> bool {
        let program = Program(self.get(var::CURRENT_PROGRAM));
        // A program whose last link failed goes on working, but cannot be made current again.
        let can_return = || {
            program.parameter(self, gl::DELETE_STATUS) == 0
                && program.parameter(self, gl::LINK_STATUS) != 0
                && !program.has_subroutines(self)
        };
        (program.0 == 0 || can_return())
            && !(self.has(40, 30) && self.get(var::TRANSFORM_FEEDBACK_ACTIVE) != 0)
    }
}

fn attach(gl: Gl, program: u32, stage: u32, source: &[u8]) -> Result<(), String> {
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
