//! Borrows the program's client state for a replay, and gives it back when dropped.

use super::bindings::Gl;
use super::capabilities::Capabilities;
use super::client::{Array, ArraySlot, Arrays, PixelStore, Transfer};
use super::table::Scalar;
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

/// A draw from client memory: the given indices, or else all `vertices` in order.
pub struct DrawCall<'a> {
    pub mode: u32,
    pub arrays: [Option<ArrayData<'a>>; ArraySlot::COUNT],
    pub vertices: usize,
    pub indices: Option<&'a [u32]>,
}

#[derive(Clone, Copy)]
pub(super) struct CheckedElements {
    count: usize,
    highest: u32,
    /// Their address, or their place in a buffer.
    pub indices: Option<usize>,
}

impl<'a> DrawCall<'a> {
    pub fn new(
        mode: u32,
        given: impl IntoIterator<Item = ArrayData<'a>>,
        vertices: usize,
        indices: Option<&'a [u32]>,
    ) -> Self {
        let mut arrays = [None; ArraySlot::COUNT];
        given.into_iter().for_each(|data| arrays[data.slot.index()] = Some(data));
        Self { mode, arrays, vertices, indices }
    }

    pub(super) fn arrays(&self) -> impl Iterator<Item = &ArrayData<'a>> {
        self.arrays.iter().flatten()
    }

    /// Panics unless every array holds every vertex that is drawn. `None` if none is.
    pub(super) fn check(&self) -> Option<CheckedElements> {
        let last = self.vertices.checked_sub(1)?;
        assert!(self.arrays().all(|data| data.holds(last)), "an array is too short for its draw");
        let highest = self.indices.unwrap_or_default().iter().copied().fold(0, u32::max);
        assert!(highest as usize <= last, "an index is past the end of its arrays");
        let indices = self.indices.map(|indices| indices.as_ptr().expose_provenance());
        Some(CheckedElements {
            count: self.indices.map_or(self.vertices, <[u32]>::len),
            highest,
            indices,
        })
    }
}

/// One attribute of every vertex of a draw.
#[derive(Clone, Copy)]
pub struct ArrayData<'a> {
    pub slot: ArraySlot,
    pub size: usize,
    pub kind: u32,
    pub stride: usize,
    pub bytes: &'a [u8],
}

impl<'a> ArrayData<'a> {
    /// `size` floats at `offset` in each of `vertices`.
    pub fn floats<V: bytemuck::Pod>(
        slot: ArraySlot,
        size: usize,
        vertices: &'a [V],
        offset: usize,
    ) -> Self {
        let bytes = bytemuck::cast_slice(vertices).get(offset..).unwrap_or_default();
        Self { slot, size, kind: gl::FLOAT, stride: size_of::<V>(), bytes }
    }

    /// Zero for a type that GL lacks.
    pub(super) fn element_bytes(&self) -> usize {
        Scalar::from_gl(self.kind).map_or(0, |scalar| scalar.bytes() * self.size)
    }

    fn holds(&self, vertex: usize) -> bool {
        let element = self.element_bytes();
        (1..=self.stride).contains(&element) && vertex * self.stride + element <= self.bytes.len()
    }

    pub(super) fn array(&self) -> Array {
        let (size, stride) = (self.size as i32, self.stride as i32);
        let address = self.bytes.as_ptr().expose_provenance();
        Array { size, kind: self.kind, stride, address, ..Array::default() }
    }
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

    /// Each array is a slot, a number of floats, and their offset in a vertex.
    pub fn draw_interleaved<V: bytemuck::Pod, const N: usize>(
        &mut self,
        mode: u32,
        vertices: &[V],
        arrays: [(ArraySlot, usize, usize); N],
    ) {
        let arrays =
            arrays.map(|(slot, size, offset)| ArrayData::floats(slot, size, vertices, offset));
        self.draw(&DrawCall::new(mode, arrays, vertices.len(), None));
    }

    /// Has a software driver fill what has been drawn while we go on. On a front buffer a flush
    /// would show half a picture.
    pub fn keep_driver_busy(&self) {
        if self.capabilities.is_software && self.gl.get(gl::DRAW_BUFFER) == gl::BACK {
            self.gl.Flush();
        }
    }

    /// For a shader that passes positions through.
    pub fn cover_viewport(&mut self) {
        let corners = [[-1.0f32, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]];
        self.draw_interleaved(gl::TRIANGLE_FAN, &corners, [(ArraySlot::POSITION, 2, 0)]);
    }

    pub fn draw(&mut self, call: &DrawCall) {
        let Some(elements) = call.check() else { return };
        let arrays = call.arrays().map(|data| (data.slot, data.array()));
        // SAFETY: that was checked.
        unsafe { self.draw_from(0, call.mode, arrays, elements) };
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
        if let Some(arrays) = self.arrays.take() {
            arrays.give_back(self.gl);
        }
    }
}

impl BorrowedArrays {
    fn new(gl: Gl, capabilities: &Capabilities) -> Self {
        // Only the default array object may point into client memory.
        let has_objects = capabilities.vertex_array_objects;
        let program_object = if has_objects { gl.get(gl::VERTEX_ARRAY_BINDING) } else { 0 };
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
