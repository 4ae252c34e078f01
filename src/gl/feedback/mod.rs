//! Our buffers for transform feedback, which take the clip positions of triangles.

mod render_mode;

use std::ops::Range;

use glam::Vec4;

pub use render_mode::FedBackLine;

use super::var;
use crate::gl::{self, Gl};
use crate::os::memory;

const TARGET: u32 = gl::TRANSFORM_FEEDBACK_BUFFER;
const POSITION_BYTES: usize = size_of::<Vec4>();
/// A buffer holds this many positions, unless one draw needs more.
const USUAL_POSITIONS: usize = 1 << 15;

/// The place that was set aside for one draw's positions.
#[derive(Clone)]
pub struct FeedbackRange {
    buffer: usize,
    positions: Range<usize>,
}

#[derive(Default)]
pub struct Feedback {
    /// Our transform feedback object, which spares the program's own bindings. Zero until it is made.
    object: u32,
    /// A steady scene needs only the first buffer, and so is read back at once.
    buffers: Vec<Buffer>,
    /// How many positions the next first buffer is to hold.
    first_size: usize,
}

/// A buffer object for captured positions. Those after the first `taken` are zeros.
struct Buffer {
    name: u32,
    size: usize,
    taken: usize,
}

impl Feedback {
    /// Drops what has been captured and not read, and has one buffer replace several.
    pub fn restart(&mut self, gl: Gl) {
        if self.buffers.len() > 1 || self.buffers.iter().any(|it| it.taken > 0) {
            let size = self.buffers.iter().map(|it| it.size).sum();
            self.first_size = if self.buffers.len() > 1 { size + size / 4 } else { size };
            self.delete_buffers(gl);
        }
    }

    /// Captures the triangles that `draw` makes with the program in use, up to `most` positions. The
    /// rest of the place stays zeros, since a query of how many came could clash with the program's.
    pub fn capture(&mut self, gl: Gl, most: usize, draw: impl FnOnce()) -> FeedbackRange {
        let [old_object, old_buffer] =
            [var::TRANSFORM_FEEDBACK_BINDING, var::TRANSFORM_FEEDBACK_BUFFER_BINDING]
                .map(|it| gl.get(it));
        if self.object == 0 {
            // SAFETY: the driver writes one name.
            unsafe { gl.GenTransformFeedbacks(1, &mut self.object) };
        }
        let range = self.set_aside(gl, most);
        gl.BindTransformFeedback(gl::TRANSFORM_FEEDBACK, self.object);
        let [offset, bytes] =
            [range.positions.start, most].map(|it| (it * POSITION_BYTES) as isize);
        gl.BindBufferRange(TARGET, 0, self.buffers[range.buffer].name, offset, bytes);
        gl.BeginTransformFeedback(gl::TRIANGLES);
        draw();
        gl.EndTransformFeedback();
        gl.BindTransformFeedback(gl::TRANSFORM_FEEDBACK, old_object);
        gl.BindBuffer(TARGET, old_buffer);
        range
    }

    fn set_aside(&mut self, gl: Gl, count: usize) -> FeedbackRange {
        if self.buffers.last().is_none_or(|it| it.taken + count > it.size) {
            let size = count.max(USUAL_POSITIONS).max(std::mem::take(&mut self.first_size));
            memory::require(2 * size * POSITION_BYTES);
            let (zeros, mut name) = (vec![0; size * POSITION_BYTES], 0);
            // SAFETY: the driver writes one name, and reads the whole vector.
            unsafe {
                gl.GenBuffers(1, &mut name);
                gl.BindBuffer(TARGET, name);
                gl.BufferData(TARGET, zeros.len() as isize, zeros.as_ptr(), gl::STREAM_READ);
            }
            self.buffers.push(Buffer { name, size, taken: 0 });
        }
        let buffer = self.buffers.len() - 1;
        let start = self.buffers[buffer].taken;
        self.buffers[buffer].taken += count;
        FeedbackRange { buffer, positions: start..start + count }
    }

    /// Takes what has been captured since the last restart.
    pub fn read(&mut self, gl: Gl) -> CapturedPositions {
        let old_buffer = gl.get(var::TRANSFORM_FEEDBACK_BUFFER_BINDING);
        let buffers = self.buffers.iter_mut().map(|buffer| buffer.take(gl)).collect();
        gl.BindBuffer(TARGET, old_buffer);
        CapturedPositions(buffers)
    }

    /// What is left to delete once the context is gone: only buffers are shared.
    pub fn orphaned(self) -> Self {
        Self { object: 0, ..self }
    }

    pub fn delete(mut self, gl: Gl) {
        if self.object != 0 {
            // SAFETY: the driver reads one name.
            unsafe { gl.DeleteTransformFeedbacks(1, &self.object) };
        }
        self.delete_buffers(gl);
    }

    fn delete_buffers(&mut self, gl: Gl) {
        // SAFETY: the driver reads one name.
        self.buffers.drain(..).for_each(|it| unsafe { gl.DeleteBuffers(1, &it.name) });
    }
}

impl Buffer {
    /// Reads the positions that are taken, and leaves zeros in their place.
    fn take(&mut self, gl: Gl) -> Vec<Vec4> {
        let (mut positions, bytes) = (vec![Vec4::ZERO; self.taken], self.taken * POSITION_BYTES);
        if bytes == 0 {
            return positions;
        }
        gl.BindBuffer(TARGET, self.name);
        let mapped =
            gl.MapBufferRange(TARGET, 0, bytes as isize, gl::MAP_READ_BIT | gl::MAP_WRITE_BIT);
        if !mapped.is_null() {
            // SAFETY: the mapping and the vector both have this many bytes.
            unsafe {
                std::ptr::swap_nonoverlapping(
                    mapped.cast::<u8>(),
                    positions.as_mut_ptr().cast(),
                    bytes,
                );
                gl.UnmapBuffer(TARGET);
            }
            self.taken = 0;
        }
        positions
    }
}

pub struct CapturedPositions(Vec<Vec<Vec4>>);

impl CapturedPositions {
    /// A draw's triangles. What the draw left unfilled is zeros.
    pub fn of(&self, range: &FeedbackRange) -> &[[Vec4; 3]] {
        self.0[range.buffer][range.positions.clone()].as_chunks().0
    }
}
