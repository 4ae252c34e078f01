//! A cache of the driver's client state. The common calls update it. After any other call, or a
//! call that might fail, the state is read back when it is next needed.

use super::buffers::{BufferReader, Buffers};
use super::copy::ArraySource;
use crate::gl::client::{Array, ArraySlot, Arrays, KnownClientState, PixelStore, Transfer, UNITS};
use crate::gl::{self, Capabilities, Gl};

pub struct ClientCache {
    gl: Gl,
    capabilities: Capabilities,
    pub known: KnownClientState,
}

impl ClientCache {
    pub(in crate::record) fn new(gl: Gl, capabilities: Capabilities) -> Self {
        Self { gl, capabilities, known: KnownClientState::default() }
    }

    pub fn arrays(&mut self) -> &Arrays {
        self.known.arrays.get_or_insert_with(|| Arrays::read(self.gl, &self.capabilities))
    }

    /// The program's arrays, for one draw call.
    pub fn array_source<'a>(&'a mut self, buffers: &'a mut Buffers) -> ArraySource<'a> {
        let (gl, capabilities, arrays) = (self.gl, self.capabilities, self.arrays());
        buffers.next_draw();
        let reader = BufferReader { gl, capabilities, array_buffer: arrays.array_buffer };
        ArraySource { arrays, buffers, reader }
    }

    /// The name of the buffer object that is bound to `target`, or `None` for a rare target.
    pub fn bound_buffer(&self, target: u32) -> Option<u32> {
        match (target, &self.known.arrays) {
            (gl::ARRAY_BUFFER, Some(arrays)) => Some(arrays.array_buffer),
            (gl::ELEMENT_ARRAY_BUFFER, Some(arrays)) => Some(arrays.index_buffer),
            _ => self.gl.bound_buffer(target),
        }
    }

    pub(in crate::record) fn unpack(&mut self) -> PixelStore {
        *self.known.unpack.get_or_insert_with(|| PixelStore::read(self.gl, Transfer::Unpack))
    }

    pub fn forget(&mut self) {
        self.known = KnownClientState::default();
    }

    /// Applies `change` to the cached arrays, and drops them if it returns `None`.
    fn update(&mut self, change: impl FnOnce(&mut Arrays) -> Option<()>) {
        if self.known.arrays.as_mut().and_then(change).is_none() {
            self.known.arrays = None;
        }
    }

    pub fn switch(&mut self, capability: u32, on: bool) {
        self.update(|arrays| {
            let slot = ArraySlot::switched_by(capability, arrays.active_unit)?;
            arrays.slots[slot.index()].enabled = on;
            Some(())
        });
    }

    pub fn activate_unit(&mut self, texture: u32) {
        let unit = texture.wrapping_sub(gl::TEXTURE0) as usize;
        let exists = unit < UNITS.min(self.capabilities.coordinate_units as usize);
        self.update(|arrays| exists.then(|| arrays.active_unit = unit));
    }

    /// Notes a `gl*Pointer` call. `capability` names the array, as it does for
    /// `glEnableClientState`.
    pub fn set_pointer(
        &mut self,
        capability: u32,
        size: i32,
        kind: u32,
        stride: i32,
        address: usize,
    ) {
        let (sizes, takes_bytes) = match capability {
            gl::COLOR_ARRAY => (3..=4, true),
            gl::TEXTURE_COORD_ARRAY => (1..=4, false),
            _ => (2..=4, false),
        };
        let is_bgra = takes_bytes
            && size == gl::BGRA as i32
            && kind == gl::UNSIGNED_BYTE
            && self.capabilities.bgra_colors;
        let is_valid = (sizes.contains(&size) || is_bgra)
            && (0..=Array::LONGEST_STRIDE as i32).contains(&stride)
            && (matches!(kind, gl::SHORT | gl::INT | gl::FLOAT | gl::DOUBLE)
                || takes_bytes && kind == gl::UNSIGNED_BYTE);
        self.update(|arrays| {
            let slot =
                ArraySlot::switched_by(capability, arrays.active_unit).filter(|_| is_valid)?;
            let array = &mut arrays.slots[slot.index()];
            *array = Array { size, kind, stride, address, buffer: arrays.array_buffer, ..*array };
            Some(())
        });
    }

    pub fn bind_buffer(&mut self, target: u32, name: u32) {
        match (target, &mut self.known.arrays) {
            (gl::ARRAY_BUFFER, Some(arrays)) => arrays.array_buffer = name,
            (gl::ELEMENT_ARRAY_BUFFER, Some(arrays)) => arrays.index_buffer = name,
            _ => self.known.unpack = None,
        }
    }
}
