//! Borrows the program's client state for a replay, and gives it back when dropped.

use super::client::{Array, Arrays, PixelStore, Slot, Transfer};
use super::table::Scalar;
use crate::gl::{self, Capabilities, Gl};

pub struct Loan {
    pub gl: Gl,
    capabilities: Capabilities,
    arrays: Option<BorrowedArrays>,
    unpack: Option<PixelStore>,
}

struct BorrowedArrays {
    program_object: u32,
    program: Arrays,
    enabled: [bool; Slot::COUNT],
    repointed: [bool; Slot::COUNT],
}

/// One attribute of every vertex of a draw.
#[derive(Clone, Copy)]
pub struct ArrayData<'a> {
    pub slot: Slot,
    pub size: usize,
    pub kind: u32,
    pub stride: usize,
    pub bytes: &'a [u8],
}

impl<'a> ArrayData<'a> {
    /// `size` floats at `offset` in each of `vertices`.
    pub fn floats<V: bytemuck::Pod>(
        slot: Slot,
        size: usize,
        vertices: &'a [V],
        offset: usize,
    ) -> Self {
        let bytes = bytemuck::cast_slice(vertices).get(offset..).unwrap_or_default();
        Self { slot, size, kind: gl::FLOAT, stride: size_of::<V>(), bytes }
    }

    fn holds(&self, vertices: usize) -> bool {
        let element = Scalar::from_gl(self.kind).map(|scalar| scalar.bytes() * self.size);
        element.is_some_and(|element| {
            element <= self.stride && (vertices - 1) * self.stride + element <= self.bytes.len()
        })
    }
}

impl Loan {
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
        arrays: [(Slot, usize, usize); N],
    ) {
        let arrays =
            arrays.map(|(slot, size, offset)| ArrayData::floats(slot, size, vertices, offset));
        self.draw(mode, arrays, vertices.len(), None);
    }

    /// For a shader that passes positions through.
    pub fn cover_viewport(&mut self) {
        let corners = [[-1.0f32, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]];
        self.draw_interleaved(gl::TRIANGLE_FAN, &corners, [(Slot::POSITION, 2, 0)]);
    }

    /// Draws from `arrays` alone: the given indices, or else all `vertices` in order.
    pub fn draw<'a>(
        &mut self,
        mode: u32,
        arrays: impl IntoIterator<Item = ArrayData<'a>>,
        vertices: usize,
        indices: Option<&[u32]>,
    ) {
        if vertices == 0 {
            return;
        }
        let gl = self.gl;
        let borrowed =
            self.arrays.get_or_insert_with(|| BorrowedArrays::new(gl, &self.capabilities));
        let mut wanted = [false; Slot::COUNT];
        for data in arrays {
            assert!(data.holds(vertices), "an array is too short for its draw");
            let (size, stride) = (data.size as i32, data.stride as i32);
            let address = data.bytes.as_ptr().expose_provenance();
            data.slot
                .point(gl, &Array { size, kind: data.kind, stride, address, ..Array::default() });
            borrowed.repointed[data.slot.index()] = true;
            wanted[data.slot.index()] = true;
        }
        borrowed.enable_only(gl, wanted);
        let highest = indices.into_iter().flatten().copied().max().unwrap_or(0);
        assert!((highest as usize) < vertices, "an index is past the end of its arrays");
        // SAFETY: no buffer is bound, and every array that is on holds every vertex that is drawn.
        unsafe {
            match indices {
                None => gl.DrawArrays(mode, 0, vertices as i32),
                Some(indices) => {
                    let (count, first) = (indices.len() as i32, indices.as_ptr().cast());
                    gl.DrawRangeElements(mode, 0, highest, count, gl::UNSIGNED_INT, first);
                }
            }
        }
    }
}

impl Drop for Loan {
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
        Self { program_object, program, enabled, repointed: [false; Slot::COUNT] }
    }

    fn enable_only(&mut self, gl: Gl, wanted: [bool; Slot::COUNT]) {
        for slot in Slot::all().filter(|slot| self.enabled[slot.index()] != wanted[slot.index()]) {
            slot.switch(gl, wanted[slot.index()]);
        }
        self.enabled = wanted;
    }

    fn give_back(mut self, gl: Gl) {
        self.enable_only(gl, self.program.slots.map(|array| array.enabled));
        for slot in Slot::all().filter(|slot| self.repointed[slot.index()]) {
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
