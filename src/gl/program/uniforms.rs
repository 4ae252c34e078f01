//! Lists, reads and sets the uniforms of a GLSL program.

use std::ffi::{CStr, CString};

use glam::Mat4;

use super::Program;
use crate::gl::{self, Gl};

/// One uniform, or one element of an array of them.
#[derive(Clone)]
pub struct Uniform {
    pub name: CString,
    pub kind: u32,
    location: i32,
    program: Program,
}

/// The bits of a uniform's numbers. The largest type is a matrix.
pub(super) type Value = [u32; 16];

type GetActive = unsafe fn(Gl, u32, u32, i32, *mut i32, *mut i32, *mut u32, *mut u8);
type SetVector<T> = unsafe fn(Gl, i32, i32, *const T);

#[derive(Clone, Copy)]
enum Setter {
    Floats(SetVector<f32>),
    Integers(SetVector<i32>),
    Unsigned(SetVector<u32>),
    Matrix(unsafe fn(Gl, i32, i32, u8, *const f32)),
}

/// How a type is set. `None` for doubles, images and anything that we do not know.
#[expect(non_upper_case_globals, reason = "the names are GL's")]
fn setter(kind: u32) -> Option<Setter> {
    use Setter::*;
    use gl::*;
    Some(match kind {
        FLOAT => Floats(Gl::Uniform1fv),
        FLOAT_VEC2 => Floats(Gl::Uniform2fv),
        FLOAT_VEC3 => Floats(Gl::Uniform3fv),
        FLOAT_VEC4 => Floats(Gl::Uniform4fv),
        INT_VEC2 | BOOL_VEC2 => Integers(Gl::Uniform2iv),
        INT_VEC3 | BOOL_VEC3 => Integers(Gl::Uniform3iv),
        INT_VEC4 | BOOL_VEC4 => Integers(Gl::Uniform4iv),
        UNSIGNED_INT => Unsigned(Gl::Uniform1uiv),
        UNSIGNED_INT_VEC2 => Unsigned(Gl::Uniform2uiv),
        UNSIGNED_INT_VEC3 => Unsigned(Gl::Uniform3uiv),
        UNSIGNED_INT_VEC4 => Unsigned(Gl::Uniform4uiv),
        FLOAT_MAT2 => Matrix(Gl::UniformMatrix2fv),
        FLOAT_MAT3 => Matrix(Gl::UniformMatrix3fv),
        FLOAT_MAT4 => Matrix(Gl::UniformMatrix4fv),
        FLOAT_MAT2x3 => Matrix(Gl::UniformMatrix2x3fv),
        FLOAT_MAT2x4 => Matrix(Gl::UniformMatrix2x4fv),
        FLOAT_MAT3x2 => Matrix(Gl::UniformMatrix3x2fv),
        FLOAT_MAT3x4 => Matrix(Gl::UniformMatrix3x4fv),
        FLOAT_MAT4x2 => Matrix(Gl::UniformMatrix4x2fv),
        FLOAT_MAT4x3 => Matrix(Gl::UniformMatrix4x3fv),
        INT
        | BOOL
        | SAMPLER_1D..=SAMPLER_2D_RECT_SHADOW
        | SAMPLER_1D_ARRAY..=UNSIGNED_INT_SAMPLER_BUFFER
        | SAMPLER_CUBE_MAP_ARRAY..=UNSIGNED_INT_SAMPLER_CUBE_MAP_ARRAY
        | SAMPLER_2D_MULTISAMPLE..=UNSIGNED_INT_SAMPLER_2D_MULTISAMPLE_ARRAY => {
            Integers(Gl::Uniform1iv)
        }
        _ => return None,
    })
}

impl Program {
    /// The name, the length and the type of each active uniform or attribute, as `count` and `get` say.
    pub(super) fn active(self, gl: Gl, count: u32, get: GetActive) -> Vec<(CString, i32, u32)> {
        let count =
            if self.parameter(gl, gl::LINK_STATUS) == 0 { 0 } else { self.parameter(gl, count) };
        let describe = |at| {
            let (mut name, mut size, mut kind) = ([0; 256], 0, 0);
            // SAFETY: the driver writes three integers, and a name that fits the buffer with its zero.
            unsafe {
                get(
                    gl,
                    self.0,
                    at,
                    name.len() as i32,
                    &mut 0,
                    &mut size,
                    &mut kind,
                    name.as_mut_ptr(),
                )
            };
            Some((CStr::from_bytes_until_nul(&name).ok()?.into(), size, kind))
        };
        (0..count).filter_map(describe).collect()
    }

    /// The uniforms that are not built in or in a block. They hold until the program is linked again.
    pub fn uniforms(self, gl: Gl) -> Vec<Uniform> {
        let mut uniforms = Vec::new();
        for (name, size, kind) in self.active(gl, gl::ACTIVE_UNIFORMS, Gl::GetActiveUniform) {
            let stem = name.to_string_lossy().trim_end_matches("[0]").to_owned();
            let names =
                (0..size).map(|at| if size == 1 { stem.clone() } else { format!("{stem}[{at}]") });
            uniforms.extend(
                names.filter_map(|name| self.find_uniform(gl, CString::new(name).ok()?, kind)),
            );
        }
        uniforms
    }

    pub(super) fn find_uniform(self, gl: Gl, name: CString, kind: u32) -> Option<Uniform> {
        let location = self.locate(gl, &name);
        (location >= 0).then_some(Uniform { name, kind, location, program: self })
    }
}

impl Uniform {
    pub(super) fn can_be_set(&self) -> bool {
        setter(self.kind).is_some()
    }

    pub(super) fn value(&self, gl: Gl) -> Value {
        // A program that is linked behind our back may have a matrix of doubles here.
        let (mut words, program) = ([0; 32], self.program.0);
        let first = words.as_mut_ptr();
        // SAFETY: the array holds the largest uniform that there is.
        unsafe {
            match setter(self.kind) {
                Some(Setter::Integers(_)) => {
                    gl.GetUniformiv(program, self.location, first as *mut i32)
                }
                Some(Setter::Unsigned(_)) => gl.GetUniformuiv(program, self.location, first),
                Some(_) => gl.GetUniformfv(program, self.location, first as *mut f32),
                None => {}
            }
        }
        std::array::from_fn(|at| words[at])
    }

    /// The uniform's program must be in use.
    pub(super) fn set(&self, gl: Gl, value: &Value) {
        let (at, first) = (self.location, value.as_ptr());
        // SAFETY: the driver reads one vector or matrix, of at most 16 words.
        unsafe {
            match setter(self.kind) {
                Some(Setter::Floats(set)) => set(gl, at, 1, first.cast()),
                Some(Setter::Integers(set)) => set(gl, at, 1, first.cast()),
                Some(Setter::Unsigned(set)) => set(gl, at, 1, first),
                Some(Setter::Matrix(set)) => set(gl, at, 1, 0, first.cast()),
                None => {}
            }
        }
    }

    pub fn matrix(&self, gl: Gl) -> Mat4 {
        Mat4::from_cols_array(&self.value(gl).map(f32::from_bits))
    }

    /// Whether the vertex shader reads the uniform. An old driver cannot say, and then this is false.
    pub fn is_read_for_vertices(&self, gl: Gl) -> bool {
        let (program, mut is_read) = (self.program.0, 0);
        if gl.has(43, 31) {
            // SAFETY: the name is a C string, and the driver reads one property and writes one integer.
            unsafe {
                let index =
                    gl.GetProgramResourceIndex(program, gl::UNIFORM, self.name.as_ptr().cast());
                if index != u32::MAX {
                    gl.GetProgramResourceiv(
                        program,
                        gl::UNIFORM,
                        index,
                        1,
                        &gl::REFERENCED_BY_VERTEX_SHADER,
                        1,
                        &mut 0,
                        &mut is_read,
                    );
                }
            }
        }
        is_read != 0
    }

    /// The texture unit of a sampler.
    pub fn unit(&self, gl: Gl) -> u32 {
        self.value(gl)[0]
    }
}
