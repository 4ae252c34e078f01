//! A *twin* is our copy of one of the program's GLSL programs, whose positions can be captured. The
//! original is never changed, so its link, its queries and its saved binary are as without us.

use std::ffi::CStr;

use super::Program;
use super::uniforms::{Uniform, Value};
use crate::gl::{self, Gl};

pub struct Twin {
    pub program: Program,
    /// The most triangles that come of each one that is drawn.
    pub growth: usize,
    /// The fragment shader has been given a second output, `inkgl_details`.
    pub has_details: bool,
    original: Program,
    /// Each of the original's uniforms, the twin's, and the value that the twin has been given.
    uniforms: Vec<(Uniform, Uniform, Option<Value>)>,
    /// Each uniform block's index in the original and in the twin.
    blocks: Vec<[u32; 2]>,
}

impl Twin {
    /// `sources` are those that `original` was linked from. The error says what went wrong.
    pub fn new(gl: Gl, original: Program, sources: &[(u32, Vec<u8>)]) -> Result<Self, String> {
        let uniforms = original.uniforms(gl);
        if let Some(uniform) = uniforms.iter().find(|it| !it.can_be_set()) {
            return Err(format!("the uniform {:?} cannot be copied", uniform.name));
        }
        let has_geometry = sources.iter().any(|it| it.0 == gl::GEOMETRY_SHADER);
        let growth = if has_geometry { most_triangles(gl, original)? } else { 1 };
        let program =
            Program::link(gl, sources.iter().map(|(stage, text)| (*stage, text)), |twin| {
                for (name, ..) in original.active(gl, gl::ACTIVE_ATTRIBUTES, Gl::GetActiveAttrib) {
                    // SAFETY: the name is a C string.
                    let location =
                        unsafe { gl.GetAttribLocation(original.0, name.as_ptr().cast()) };
                    if location >= 0 && !name.to_bytes().starts_with(b"gl_") {
                        twin.bind_attribute(gl, location as u32, &name);
                    }
                }
                if gl.profile != gl::Profile::Es {
                    // SAFETY: the name is a C string.
                    unsafe { gl.BindFragDataLocation(twin.0, 1, c"inkgl_details".as_ptr().cast()) };
                }
                // SAFETY: the driver reads one C string.
                unsafe {
                    gl.TransformFeedbackVaryings(
                        twin.0,
                        1,
                        &c"gl_Position".as_ptr().cast(),
                        gl::INTERLEAVED_ATTRIBS,
                    )
                };
            })?;
        let paired = uniforms.into_iter().filter_map(|uniform| {
            let own = program.find_uniform(gl, uniform.name.clone(), uniform.kind)?;
            Some((uniform, own, None))
        });
        let blocks = (0..original.parameter(gl, gl::ACTIVE_UNIFORM_BLOCKS)).filter_map(|at| {
            let mut name = [0; 256];
            // SAFETY: the driver writes one integer, and a name that fits the buffer with its zero.
            unsafe {
                gl.GetActiveUniformBlockName(
                    original.0,
                    at,
                    name.len() as i32,
                    &mut 0,
                    name.as_mut_ptr(),
                )
            };
            let name = CStr::from_bytes_until_nul(&name).ok()?;
            // SAFETY: the name is a C string.
            let own = unsafe { gl.GetUniformBlockIndex(program.0, name.as_ptr().cast()) };
            (own != u32::MAX).then_some([at, own])
        });
        let has_details = program.uniform(gl, c"inkgl_settings") >= 0;
        let (uniforms, blocks) = (paired.collect(), blocks.collect());
        Ok(Self { program, growth, has_details, original, uniforms, blocks })
    }

    /// Gives the twin, which must be in use, the original's uniforms and bindings of blocks.
    pub fn mirror(&mut self, gl: Gl) {
        for (original, own, given) in &mut self.uniforms {
            let value = original.value(gl);
            if given.replace(value) != Some(value) {
                own.set(gl, &value);
            }
        }
        for &[original, own] in &self.blocks {
            gl.UniformBlockBinding(self.program.0, own, self.original.block_binding(gl, original));
        }
    }
}

/// The most triangles that a program's geometry shader makes of one.
fn most_triangles(gl: Gl, program: Program) -> Result<usize, String> {
    let get = |name| program.parameter(gl, name);
    match [gl::GEOMETRY_INPUT_TYPE, gl::GEOMETRY_OUTPUT_TYPE].map(get) {
        [gl::TRIANGLES, gl::TRIANGLE_STRIP] => {
            let in_strip = get(gl::GEOMETRY_VERTICES_OUT).saturating_sub(2).max(1);
            Ok(in_strip as usize * get(gl::GEOMETRY_SHADER_INVOCATIONS).max(1) as usize)
        }
        _ => Err("its geometry shader does not turn triangles into triangles".into()),
    }
}
