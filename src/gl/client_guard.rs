//! Saves the program's client state when a replay first changes it, and restores it afterwards.

use std::fmt::Debug;

use glam::Vec4;

use super::bindings::Gl;
use super::capabilities::Capabilities;
use super::client::{
    Array, ArraySlot, Arrays, KnownClientState, PixelStore, SavedAttributes, Transfer,
};
use super::errors::ErrorWatch;
use super::state_cache::checks_answers;
use super::var;
use crate::gl;

/// Restores the program's vertex arrays, current attributes and unpack settings when it is dropped.
pub struct ClientGuard {
    pub gl: Gl,
    capabilities: Capabilities,
    arrays: Option<SavedArrays>,
    /// The program's unpack settings, once we have replaced them.
    unpack: Option<PixelStore>,
    attributes: SavedAttributes,
    /// `Some` while no command changes the client state, which then need be read only once.
    pub known: Option<KnownClientState>,
    /// `Some` while a dump wants to know which commands raise errors.
    pub errors: Option<ErrorWatch>,
}

/// The program's vertex arrays, and what we have changed since we saved them.
struct SavedArrays {
    /// The vertex array object that the program had bound.
    original_vertex_array: u32,
    original: Arrays,
    /// The switch of `NV_vertex_array_range`, if we have turned it off. Our arrays lie outside the range.
    array_range: Option<u32>,
    /// Which arrays are enabled now.
    enabled: [bool; ArraySlot::COUNT],
    /// Which arrays have had their pointers replaced by ours.
    repointed: [bool; ArraySlot::COUNT],
    /// The buffer that is bound now, for both arrays and indices.
    buffer: u32,
}

/// The vertices of a draw whose arrays are known to hold them.
#[derive(Clone, Copy)]
pub(super) struct CheckedElements {
    pub count: usize,
    /// The highest index, or zero if there are no indices.
    pub highest: u32,
    /// The address of the indices, or their offset in a buffer.
    pub indices: Option<usize>,
}

impl ClientGuard {
    pub fn new(gl: Gl, capabilities: Capabilities) -> Self {
        Self {
            gl,
            capabilities,
            arrays: None,
            unpack: None,
            attributes: SavedAttributes::default(),
            known: None,
            errors: None,
        }
    }

    /// Makes the driver read images from client memory with no gaps.
    pub fn unpack_tightly(&mut self) {
        self.unpack.get_or_insert_with(|| {
            let known = self.known.as_mut().map(|it| &mut it.unpack);
            let original = known_or(known, || PixelStore::read(self.gl, Transfer::Unpack));
            PixelStore::TIGHT.write(self.gl, Transfer::Unpack);
            original
        });
    }

    /// Restores the program's vertex arrays now, before a command that enables or disables one.
    pub fn restore_arrays(&mut self) {
        if let Some(arrays) = self.arrays.take() {
            arrays.restore(self.gl);
        }
    }

    /// Whether a draw of ours may have changed a current attribute since they were last restored.
    #[inline]
    pub fn holds_attributes(&self) -> bool {
        self.attributes.is_in_use()
    }

    /// Call this before a draw of ours from these arrays.
    pub(super) fn save_attributes(&mut self, slots: impl Iterator<Item = ArraySlot>) {
        self.attributes.save(self.gl, slots);
    }

    /// Notes that the program has set a current attribute.
    pub fn note_attribute(&mut self, slot: ArraySlot, value: Vec4) {
        self.attributes.note(slot, value);
    }

    /// Restores the program's current attributes now, before a command that reads them.
    #[inline]
    pub fn restore_attributes(&mut self) {
        if self.holds_attributes() {
            self.attributes.restore(self.gl);
        }
    }

    /// Flushes a software driver, so that it rasterises while we go on working. Does nothing on a
    /// front buffer, where a flush would show half a picture.
    pub fn flush_software_driver(&self) {
        if self.capabilities.is_software && self.gl.get(var::DRAW_BUFFER) == gl::BACK {
            self.gl.Flush();
        }
    }

    /// Draws from `arrays`, with every other array disabled.
    ///
    /// # Safety
    /// The arrays must hold the elements: in `buffer`, or in client memory if `buffer` is zero.
    pub(super) unsafe fn draw_from(
        &mut self,
        buffer: u32,
        mode: u32,
        arrays: impl Iterator<Item = (ArraySlot, Array)>,
        CheckedElements { count, highest, indices }: CheckedElements,
    ) {
        self.bind_buffer(buffer);
        let (gl, saved, mut wanted) = (self.gl, self.save_arrays(), [false; ArraySlot::COUNT]);
        for (slot, array) in arrays {
            slot.set_pointer(gl, &array);
            (saved.repointed[slot.index()], wanted[slot.index()]) = (true, true);
        }
        saved.enable_only(gl, wanted);
        // SAFETY: the caller's contract, and no other array is enabled.
        unsafe {
            match indices.map(std::ptr::with_exposed_provenance) {
                None => gl.DrawArrays(mode, 0, count as i32),
                Some(at) => saved.original.restart.suspended(gl, highest, || {
                    gl.DrawRangeElements(mode, 0, highest, count as i32, gl::UNSIGNED_INT, at)
                }),
            }
        }
    }

    /// Binds a buffer for both arrays and indices. Returns false if it was bound already.
    pub(super) fn bind_buffer(&mut self, name: u32) -> bool {
        let is_new = std::mem::replace(&mut self.save_arrays().buffer, name) != name;
        if is_new {
            self.gl.BindBuffer(gl::ARRAY_BUFFER, name);
            self.gl.BindBuffer(gl::ELEMENT_ARRAY_BUFFER, name);
        }
        is_new
    }

    fn save_arrays(&mut self) -> &mut SavedArrays {
        let known = self.known.as_mut().map(|it| &mut it.arrays);
        self.arrays.get_or_insert_with(|| SavedArrays::new(self.gl, &self.capabilities, known))
    }
}

impl Drop for ClientGuard {
    fn drop(&mut self) {
        if let Some(unpack) = self.unpack {
            unpack.write(self.gl, Transfer::Unpack);
        }
        self.restore_arrays();
        self.restore_attributes();
    }
}

impl SavedArrays {
    fn new(gl: Gl, capabilities: &Capabilities, known: Option<&mut Option<Arrays>>) -> Self {
        // Only the default vertex array object may point into client memory.
        let has_objects = capabilities.vertex_array_objects;
        let original_vertex_array = if has_objects { gl.get(var::VERTEX_ARRAY_BINDING) } else { 0 };
        if original_vertex_array != 0 {
            gl.BindVertexArray(0);
        }
        capabilities.array_range.inspect(|&switch| gl.DisableClientState(switch));
        let original = known_or(known.filter(|_| original_vertex_array == 0), || {
            Arrays::read(gl, capabilities)
        });
        gl.BindBuffer(gl::ARRAY_BUFFER, 0);
        gl.BindBuffer(gl::ELEMENT_ARRAY_BUFFER, 0);
        bits(original.generic).for_each(|index| gl.DisableVertexAttribArray(index));
        let enabled = original.slots.map(|array| array.enabled);
        Self {
            original_vertex_array,
            original,
            array_range: capabilities.array_range,
            enabled,
            repointed: [false; ArraySlot::COUNT],
            buffer: 0,
        }
    }

    fn enable_only(&mut self, gl: Gl, wanted: [bool; ArraySlot::COUNT]) {
        for slot in
            ArraySlot::all().filter(|slot| self.enabled[slot.index()] != wanted[slot.index()])
        {
            slot.switch(gl, wanted[slot.index()]);
        }
        self.enabled = wanted;
    }

    fn restore(mut self, gl: Gl) {
        self.enable_only(gl, self.original.slots.map(|array| array.enabled));
        for slot in ArraySlot::all().filter(|slot| self.repointed[slot.index()]) {
            let array = &self.original.slots[slot.index()];
            gl.BindBuffer(gl::ARRAY_BUFFER, array.buffer);
            slot.set_pointer(gl, array);
        }
        gl.ClientActiveTexture(gl::TEXTURE0 + self.original.active_unit as u32);
        gl.BindBuffer(gl::ARRAY_BUFFER, self.original.array_buffer);
        gl.BindBuffer(gl::ELEMENT_ARRAY_BUFFER, self.original.index_buffer);
        bits(self.original.generic).for_each(|index| gl.EnableVertexAttribArray(index));
        self.array_range.inspect(|&switch| gl.EnableClientState(switch));
        if self.original_vertex_array != 0 {
            gl.BindVertexArray(self.original_vertex_array);
        }
    }
}

/// The known value, or else the answer of `ask`, which is then known.
fn known_or<T: Clone + PartialEq + Debug>(known: Option<&mut Option<T>>, ask: impl Fn() -> T) -> T {
    let value = known.map_or_else(&ask, |known| known.get_or_insert_with(&ask).clone());
    if checks_answers() {
        assert_eq!(value, ask(), "the known client state is wrong");
    }
    value
}

fn bits(mask: u64) -> impl Iterator<Item = u32> {
    (0..u64::BITS - mask.leading_zeros()).filter(move |bit| mask >> bit & 1 != 0)
}
