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
    names: Vec<u32>,
    /// For each buffer in use, how many positions are taken and how many it holds.
    used: Vec<[usize; 2]>,
}

impl Feedback {
    /// Makes all the buffers free again.
    pub fn restart(&mut self) {
        self.used.clear();
    }

    /// Captures the triangles that `draw` makes with the program in use, up to `most` positions. The
    /// place is filled with zeros first, since a query of how many came could clash with the program's.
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
        gl.BindBufferRange(TARGET, 0, self.names[range.buffer], offset, bytes);
        gl.BeginTransformFeedback(gl::TRIANGLES);
        draw();
        gl.EndTransformFeedback();
        gl.BindTransformFeedback(gl::TRANSFORM_FEEDBACK, old_object);
        gl.BindBuffer(TARGET, old_buffer);
        range
    }

    fn set_aside(&mut self, gl: Gl, count: usize) -> FeedbackRange {
        if self.used.last().is_none_or(|[taken, size]| taken + count > *size) {
            let size = count.max(USUAL_POSITIONS);
            memory::require(2 * size * POSITION_BYTES);
            let zeros = vec![0; size * POSITION_BYTES];
            if self.names.len() == self.used.len() {
                self.names.push(0);
                // SAFETY: the driver writes one name.
                unsafe { gl.GenBuffers(1, &mut self.names[self.used.len()]) };
            }
            gl.BindBuffer(TARGET, self.names[self.used.len()]);
            // SAFETY: the driver reads the whole vector.
            unsafe { gl.BufferData(TARGET, zeros.len() as isize, zeros.as_ptr(), gl::STREAM_READ) };
            self.used.push([0, size]);
        }
        let buffer = self.used.len() - 1;
        let start = self.used[buffer][0];
        self.used[buffer][0] += count;
        FeedbackRange { buffer, positions: start..start + count }
    }

    /// Reads back what has been captured since the last restart.
    pub fn read(&self, gl: Gl) -> CapturedPositions {
        let old_buffer = gl.get(var::TRANSFORM_FEEDBACK_BUFFER_BINDING);
        let read = |(&name, &[count, _]): (&u32, &[usize; 2])| {
            let (mut positions, bytes) = (vec![Vec4::ZERO; count], count * POSITION_BYTES);
            gl.BindBuffer(TARGET, name);
            let mapped = gl.MapBufferRange(TARGET, 0, bytes as isize, gl::MAP_READ_BIT);
            if !mapped.is_null() {
                // SAFETY: the mapping and the vector both have this many bytes.
                unsafe {
                    std::ptr::copy_nonoverlapping(
                        mapped.cast::<u8>(),
                        positions.as_mut_ptr().cast(),
                        bytes,
                    );
                    gl.UnmapBuffer(TARGET);
                }
            }
            positions
        };
        let buffers = self.names.iter().zip(&self.used).map(read).collect();
        gl.BindBuffer(TARGET, old_buffer);
        CapturedPositions(buffers)
    }

    /// What is left to delete once the context is gone: only buffers are shared.
    pub fn orphaned(self) -> Self {
        Self { object: 0, ..self }
    }

    pub fn delete(self, gl: Gl) {
        if !self.names.is_empty() {
            // SAFETY: each call reads as many names as it is told of.
            unsafe {
                gl.DeleteTransformFeedbacks(1, &self.object);
                gl.DeleteBuffers(self.names.len() as i32, self.names.as_ptr());
            }
        }
    }
}

pub struct CapturedPositions(Vec<Vec<Vec4>>);

impl CapturedPositions {
    /// A draw's triangles. What the draw left unfilled is zeros.
    pub fn of(&self, range: &FeedbackRange) -> &[[Vec4; 3]] {
        self.0[range.buffer][range.positions.clone()].as_chunks().0
    }
}
