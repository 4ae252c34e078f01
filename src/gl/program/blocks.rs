//! Reads the matrices in a GLSL program's uniform blocks.

use glam::Mat4;

use super::Program;
use crate::gl::{self, Gl, Profile, var};

const MATRIX_BYTES: usize = size_of::<Mat4>();

/// A 4x4 matrix in a uniform block, or the first of an array of them.
pub struct BlockMatrix {
    pub name: String,
    program: Program,
    block: u32,
    offset: i64,
    is_row_major: bool,
}

impl Program {
    pub fn block_matrices(self, gl: Gl) -> Vec<BlockMatrix> {
        let uniforms = (0..).zip(self.active(gl, gl::ACTIVE_UNIFORMS, Gl::GetActiveUniform));
        let matrices = uniforms.filter(|(_, (.., kind))| *kind == gl::FLOAT_MAT4);
        let describe = |(index, (name, ..)): (u32, (std::ffi::CString, _, _))| {
            let get = |property| {
                let mut value = -1;
                // SAFETY: the driver reads one index and writes one integer.
                unsafe { gl.GetActiveUniformsiv(self.0, 1, &index, property, &mut value) };
                value
            };
            Some(BlockMatrix {
                name: name.to_string_lossy().into(),
                program: self,
                block: get(gl::UNIFORM_BLOCK_INDEX).try_into().ok()?,
                offset: get(gl::UNIFORM_OFFSET).into(),
                is_row_major: get(gl::UNIFORM_IS_ROW_MAJOR) != 0,
            })
        };
        matrices.filter(|_| self.has_uniform_blocks(gl)).filter_map(describe).collect()
    }

    /// The binding point of a uniform block.
    pub(super) fn block_binding(self, gl: Gl, block: u32) -> u32 {
        let mut binding = 0;
        // SAFETY: the driver writes one integer.
        unsafe {
            gl.GetActiveUniformBlockiv(self.0, block, gl::UNIFORM_BLOCK_BINDING, &mut binding)
        };
        binding as u32
    }
}

impl BlockMatrix {
    /// `None` if no buffer that we may read holds the matrix.
    pub fn read(&self, gl: Gl) -> Option<Mat4> {
        let (binding, mut buffer, mut start) = (self.program.block_binding(gl, self.block), 0, 0);
        // SAFETY: each call writes one integer.
        unsafe {
            gl.GetIntegeri_v(gl::UNIFORM_BUFFER_BINDING, binding, &mut buffer);
            gl.GetIntegeri_v(gl::UNIFORM_BUFFER_START, binding, &mut start);
        }
        let old = (buffer != 0).then(|| gl.get(var::COPY_READ_BUFFER_BINDING))?;
        gl.BindBuffer(gl::COPY_READ_BUFFER, buffer as u32);
        let numbers = read_bound(gl, i64::from(start) + self.offset);
        gl.BindBuffer(gl::COPY_READ_BUFFER, old);
        let matrix = Mat4::from_cols_array(&numbers?);
        Some(if self.is_row_major { matrix.transpose() } else { matrix })
    }
}

/// Reads a matrix from the buffer that is bound for copying, unless that would be a GL error.
fn read_bound(gl: Gl, offset: i64) -> Option<[f32; 16]> {
    const TARGET: u32 = gl::COPY_READ_BUFFER;
    let get = |name| gl.buffer_parameter(TARGET, name);
    let is_lasting = || get(gl::BUFFER_ACCESS_FLAGS) as u32 & gl::MAP_PERSISTENT_BIT != 0;
    let is_free = get(gl::BUFFER_MAPPED) == 0 || (gl.profile != Profile::Es && is_lasting());
    if !is_free || offset < 0 || offset + MATRIX_BYTES as i64 > get(gl::BUFFER_SIZE).into() {
        return None;
    }
    let mut numbers = [0.0; 16];
    if gl.profile != Profile::Es {
        gl.read_buffer_object(TARGET, offset as usize, bytemuck::cast_slice_mut(&mut numbers));
        return Some(numbers);
    }
    // ES reads only by mapping, which the program's buffer may not allow.
    let (old, mut own) = (gl.get(var::COPY_WRITE_BUFFER_BINDING), 0);
    let bytes = MATRIX_BYTES as isize;
    // SAFETY: the driver writes and reads one name, and a mapping is as long as a matrix.
    unsafe {
        gl.GenBuffers(1, &mut own);
        gl.BindBuffer(gl::COPY_WRITE_BUFFER, own);
        gl.BufferData(gl::COPY_WRITE_BUFFER, bytes, std::ptr::null(), gl::STREAM_READ);
        gl.CopyBufferSubData(TARGET, gl::COPY_WRITE_BUFFER, offset as isize, 0, bytes);
        let mapped = gl.MapBufferRange(gl::COPY_WRITE_BUFFER, 0, bytes, gl::MAP_READ_BIT);
        let numbers = (!mapped.is_null()).then(|| mapped.cast::<[f32; 16]>().read_unaligned());
        gl.BindBuffer(gl::COPY_WRITE_BUFFER, old);
        gl.DeleteBuffers(1, &own);
        numbers
    }
}
