//! The static vertex cache: draws that do not change, kept in the driver so that they are uploaded
//! only once.
//!
//! All the draws are in one buffer object, so only one name can clash with the program's. A full
//! buffer is emptied, and the draws that are still in use are uploaded again.

use rustc_hash::FxHashMap;

use super::bindings::Gl;
use super::client::{Array, ArraySlot};
use super::client_guard::{CheckedElements, ClientGuard};
use super::draw_call::DrawCall;
use crate::gl;
use crate::os::memory;

const SMALLEST_BYTES: usize = 4 << 20;
const LARGEST_BYTES: usize = memory::cap(256 << 20);

#[derive(Default)]
pub struct VertexCache {
    /// The buffer object's name, or zero until the first draw is inserted.
    name: u32,
    /// The buffer's capacity in bytes.
    size: usize,
    /// The offset in bytes at which the next draw is stored.
    filled: usize,
    draws: FxHashMap<u64, CachedDraw>,
    /// The total size of the cached draws that were used in the last frame, and so far in this
    /// frame.
    bytes_drawn: [usize; 2],
    frame: u64,
    /// The buffer has been found to be ours, in this frame and since the last call that we do not track.
    is_checked: bool,
}

struct CachedDraw {
    mode: u32,
    arrays: Vec<(ArraySlot, Array)>,
    elements: CheckedElements,
    bytes: usize,
    /// The last frame in which the draw was used.
    drawn_in: Option<u64>,
}

impl VertexCache {
    pub fn owns(&self, name: u32) -> bool {
        name != 0 && name == self.name
    }

    pub fn delete(&mut self, gl: Gl) {
        let name = std::mem::take(self).name;
        if name != 0 {
            // SAFETY: the driver reads one name.
            unsafe { gl.DeleteBuffers(1, &name) };
        }
    }

    pub fn clear(&mut self) {
        self.draws.clear();
        self.filled = self.size;
    }

    pub fn next_frame(&mut self) {
        (self.bytes_drawn, self.frame) = ([self.bytes_drawn[1], 0], self.frame + 1);
        self.is_checked = false;
    }

    /// Call this at a call that may give the buffer's name to the program.
    pub fn doubt_name(&mut self) {
        self.is_checked = false;
    }

    /// Whether the cache has the draw. Call this before [`Self::draw`], since it also checks that
    /// the buffer is still ours.
    pub fn has(&mut self, guard: &mut ClientGuard, key: u64) -> bool {
        self.draws.contains_key(&key) && self.bind(guard)
    }

    /// Makes a cached draw. Returns false if the cache has no such draw.
    pub fn draw(&mut self, guard: &mut ClientGuard, key: u64) -> bool {
        let Some(cached) = self.draws.get_mut(&key) else { return false };
        if cached.drawn_in.replace(self.frame) != Some(self.frame) {
            self.bytes_drawn[1] += cached.bytes;
        }
        guard.save_attributes(cached.arrays.iter().map(|&(slot, _)| slot));
        // SAFETY: `insert` checked the draw, and the buffer has not been emptied since.
        unsafe {
            guard.draw_from(self.name, cached.mode, cached.arrays.iter().copied(), cached.elements)
        };
        true
    }

    /// Uploads a draw, unless it is empty or too large.
    pub fn insert(&mut self, guard: &mut ClientGuard, key: u64, call: &DrawCall) {
        let Some(mut elements) = call.check() else { return };
        let stride: usize =
            call.arrays().map(|array| array.element_bytes().next_multiple_of(4)).sum();
        let indices: &[u8] = bytemuck::cast_slice(call.indices.unwrap_or_default());
        let (first_index, gl) = (stride * call.vertices, guard.gl);
        let bytes = (first_index + indices.len()).next_multiple_of(64);
        if bytes > LARGEST_BYTES / 2 || !self.reserve(guard, bytes) {
            return;
        }
        let (mut packed, mut arrays, mut offset) = (vec![0; bytes], Vec::new(), 0);
        for data in call.arrays() {
            let size = data.element_bytes();
            let vertices = packed[..first_index].chunks_exact_mut(stride);
            for (to, from) in vertices.zip(data.bytes.chunks(data.stride)) {
                to[offset..][..size].copy_from_slice(&from[..size]);
            }
            let address = self.filled + offset;
            arrays.push((data.slot, Array { stride: stride as i32, address, ..data.array() }));
            offset += size.next_multiple_of(4);
        }
        packed[first_index..][..indices.len()].copy_from_slice(indices);
        elements.indices = elements.indices.map(|_| self.filled + first_index);
        let (start, first) = (self.filled as isize, packed.as_ptr());
        // SAFETY: the driver reads `bytes` bytes.
        unsafe { gl.BufferSubData(gl::ARRAY_BUFFER, start, bytes as isize, first) };
        self.filled += bytes;
        self.draws
            .insert(key, CachedDraw { mode: call.mode, arrays, elements, bytes, drawn_in: None });
    }

    /// Binds the buffer, and empties and resizes it if `bytes` more do not fit. Returns false if
    /// they still do not fit.
    fn reserve(&mut self, guard: &mut ClientGuard, bytes: usize) -> bool {
        if self.name == 0 || !self.bind(guard) {
            // SAFETY: the driver writes one name.
            unsafe { guard.gl.GenBuffers(1, &mut self.name) };
            guard.bind_buffer(self.name);
        }
        if self.filled + bytes > self.size {
            let needed = 2 * (self.bytes_drawn[0].max(self.bytes_drawn[1]) + bytes);
            let size = needed.clamp(SMALLEST_BYTES, LARGEST_BYTES) as isize;
            // SAFETY: with no data, the driver reads nothing.
            unsafe {
                guard.gl.BufferData(gl::ARRAY_BUFFER, size, std::ptr::null(), gl::DYNAMIC_DRAW)
            };
            self.draws.clear();
            (self.size, self.filled) = (bound_size(guard.gl), 0);
        }
        bytes <= self.size
    }

    /// Binds the buffer. Returns false, and forgets every draw, if the program has taken the
    /// buffer's name through a call that we do not track.
    fn bind(&mut self, guard: &mut ClientGuard) -> bool {
        guard.bind_buffer(self.name);
        if !std::mem::replace(&mut self.is_checked, true) && bound_size(guard.gl) != self.size {
            *self = Self::default();
        }
        self.name != 0
    }
}

fn bound_size(gl: Gl) -> usize {
    let mut size = 0;
    // SAFETY: the driver writes one integer.
    unsafe { gl.GetBufferParameteriv(gl::ARRAY_BUFFER, gl::BUFFER_SIZE, &mut size) };
    size as usize
}
