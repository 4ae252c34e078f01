//! Borrows the program's client state for a replay, and gives it back when dropped.

use super::bindings::Gl;
use super::capabilities::Capabilities;
use super::client::{Array, ArraySlot, Arrays, PixelStore, Transfer};
use super::var;
use crate::gl;

pub struct ClientGuard {
    pub gl: Gl,
    capabilities: Capabilities,
    arrays: Option<BorrowedArrays>,
    unpack: Option<PixelStore>,
}

struct BorrowedArrays {
    program_object: u32,
    program: Arrays,
    enabled: [bool; ArraySlot::COUNT],
    repointed: [bool; ArraySlot::COUNT],
    /// Bound for both arrays and indices.
    buffer: u32,
}

/// The vertices of a draw whose arrays are known to hold them.
#[derive(Clone, Copy)]
pub(super) struct CheckedElements {
    pub count: usize,
    pub highest: u32,
    /// Their address, or their place in a buffer.
    pub indices: Option<usize>,
}

impl ClientGuard {
    pub fn new(gl: Gl, capabilities: Capabilities) -> Self {
        Self { gl, capabilities, arrays: None, unpack: None }
    }

    /// Makes the driver read images from client memory with no gaps.
    pub fn unpack_tightly(&mut self) {
        self.unpack.get_or_insert_with(|| {
            let program = PixelStore::read(self.gl, Transfer::Unpack);
            PixelStore::TIGHT.write(self.gl, Transfer::Unpack);
            program
        });
    }

    /// Gives the vertex arrays back now, before a command that changes which of them are on.
    pub fn restore_arrays(&mut self) {
        if let Some(arrays) = self.arrays.take() {
            arrays.give_back(self.gl);
        }
    }

    /// Has a software driver fill what has been drawn while we go on. On a front buffer a flush
    /// would show half a picture.
    pub fn keep_driver_busy(&self) {
        if self.capabilities.is_software && self.gl.get(var::DRAW_BUFFER) == gl::BACK {
            self.gl.Flush();
        }
    }

    /// Draws from `arrays` alone.
    ///
    /// # Safety
    /// They must hold the elements: in the buffer, or in client memory if that is zero.
    pub(super) unsafe fn draw_from(
        &mut self,
        buffer: u32,
        mode: u32,
        arrays: impl Iterator<Item = (ArraySlot, Array)>,
        CheckedElements { count, highest, indices }: CheckedElements,
    ) {
        self.bind_buffer(buffer);
        let (gl, borrowed, mut wanted) = (self.gl, self.borrow_arrays(), [false; ArraySlot::COUNT]);
        for (slot, array) in arrays {
            slot.point(gl, &array);
            (borrowed.repointed[slot.index()], wanted[slot.index()]) = (true, true);
        }
        borrowed.enable_only(gl, wanted);
        // SAFETY: the caller's contract, and no other array is on.
        unsafe {
            match indices.map(std::ptr::with_exposed_provenance) {
                None => gl.DrawArrays(mode, 0, count as i32),
                Some(at) => {
                    gl.DrawRangeElements(mode, 0, highest, count as i32, gl::UNSIGNED_INT, at)
                }
            }
        }
    }

    /// For both arrays and indices. False if it was bound already.
    pub(super) fn bind_buffer(&mut self, name: u32) -> bool {
        let is_new = std::mem::replace(&mut self.borrow_arrays().buffer, name) != name;
        if is_new {
            self.gl.BindBuffer(gl::ARRAY_BUFFER, name);
            self.gl.BindBuffer(gl::ELEMENT_ARRAY_BUFFER, name);
        }
        is_new
    }

    fn borrow_arrays(&mut self) -> &mut BorrowedArrays {
        self.arrays.get_or_insert_with(|| BorrowedArrays::new(self.gl, &self.capabilities))
    }
}

impl Drop for ClientGuard {
    fn drop(&mut self) {
        if let Some(unpack) = self.unpack {
            unpack.write(self.gl, Transfer::Unpack);
        }
        self.restore_arrays();
    }
}

impl BorrowedArrays {
    fn new(gl: Gl, capabilities: &Capabilities) -> Self {
        // Only the default array object may point into client memory.
        let has_objects = capabilities.vertex_array_objects;
        let program_object = if has_objects { gl.get(var::VERTEX_ARRAY_BINDING) } else { 0 };
        if program_object != 0 {
            gl.BindVertexArray(0);
        }
        let program = Arrays::read(gl, capabilities);
        gl.BindBuffer(gl::ARRAY_BUFFER, 0);
        gl.BindBuffer(gl::ELEMENT_ARRAY_BUFFER, 0);
        bits(program.generic).for_each(|index| gl.DisableVertexAttribArray(index));
        let enabled = program.slots.map(|array| array.enabled);
        Self { program_object, program, enabled, repointed: [false; ArraySlot::COUNT], buffer: 0 }
    }

    fn enable_only(&mut self, gl: Gl, wanted: [bool; ArraySlot::COUNT]) {
        for slot in
            ArraySlot::all().filter(|slot| self.enabled[slot.index()] != wanted[slot.index()])
        {
            slot.switch(gl, wanted[slot.index()]);
        }
        self.enabled = wanted;
    }

    fn give_back(mut self, gl: Gl) {
        self.enable_only(gl, self.program.slots.map(|array| array.enabled));
        for slot in ArraySlot::all().filter(|slot| self.repointed[slot.index()]) {
            let array = &self.program.slots[slot.index()];
            gl.BindBuffer(gl::ARRAY_BUFFER, array.buffer);
            slot.point(gl, array);
        }
        gl.ClientActiveTexture(gl::TEXTURE0 + self.program.active_unit as u32);
        gl.BindBuffer(gl::ARRAY_BUFFER, self.program.array_buffer);
        gl.BindBuffer(gl::ELEMENT_ARRAY_BUFFER, self.program.index_buffer);
        bits(self.program.generic).for_each(|index| gl.EnableVertexAttribArray(index));
        if self.program_object != 0 {
            gl.BindVertexArray(self.program_object);
        }
    }
}

fn bits(mask: u64) -> impl Iterator<Item = u32> {
    (0..u64::BITS - mask.leading_zeros()).filter(move |bit| mask >> bit & 1 != 0)
}
