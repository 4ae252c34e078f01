//! Copies of the buffer objects that draws read, fetched from the driver at first use.

use rustc_hash::FxHashMap;

use crate::gl::{self, Gl};

#[derive(Default)]
pub struct Buffers {
    copies: FxHashMap<u32, Vec<u8>>,
    bytes: usize,
}

impl Buffers {
    const CAP_BYTES: usize = 256 << 20;

    pub(super) fn get(&self, name: u32) -> Option<&[u8]> {
        self.copies.get(&name).map(Vec::as_slice)
    }

    /// Copies the buffer from the driver, unless there is a copy already or the buffer is mapped.
    /// `bound` is the program's array buffer, which is bound again afterwards.
    pub(super) fn fetch(&mut self, gl: Gl, name: u32, bound: u32) {
        // An array may still refer to a deleted buffer, and binding that name would create a
        // buffer.
        if name == 0 || self.copies.contains_key(&name) || gl.IsBuffer(name) == 0 {
            return;
        }
        gl.BindBuffer(gl::ARRAY_BUFFER, name);
        let contents = gl.buffer_contents(gl::ARRAY_BUFFER);
        gl.BindBuffer(gl::ARRAY_BUFFER, bound);
        let Some(contents) = contents else { return };
        if self.bytes + contents.len() > Self::CAP_BYTES {
            self.forget_all();
        }
        self.bytes += contents.len();
        self.copies.insert(name, contents);
    }

    /// The part of a copy that `glBufferSubData` replaces, if there is a copy and the part is in
    /// it.
    pub fn part(&mut self, name: u32, offset: isize, size: isize) -> Option<&mut [u8]> {
        let copy = self.copies.get_mut(&name)?;
        copy.get_mut(usize::try_from(offset).ok()?..)?.get_mut(..usize::try_from(size).ok()?)
    }

    pub fn forget(&mut self, name: u32) {
        self.bytes -= self.copies.remove(&name).map_or(0, |copy| copy.len());
    }

    pub fn forget_all(&mut self) {
        *self = Self::default();
    }
}
