//! Client state: vertex arrays, buffer bindings and pixel-store settings.

use crate::gl::{self, Capabilities, Gl};

/// Texture units of the fixed-function pipeline.
pub const UNITS: usize = 8;

/// One of the fixed-function vertex arrays.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ArraySlot(pub u8);

impl ArraySlot {
    pub const POSITION: Self = Self(0);
    pub const NORMAL: Self = Self(1);
    pub const COLOR: Self = Self(2);
    pub const SECONDARY_COLOR: Self = Self(3);
    pub const FOG: Self = Self(4);
    pub const INDEX: Self = Self(5);
    pub const EDGE_FLAG: Self = Self(6);
    const FIRST_UNIT: u8 = 7;
    pub const COUNT: usize = Self::FIRST_UNIT as usize + UNITS;

    pub const fn coordinates(unit: usize) -> Self {
        Self(Self::FIRST_UNIT + unit as u8)
    }

    pub fn all() -> impl DoubleEndedIterator<Item = Self> {
        (0..Self::COUNT as u8).map(Self)
    }

    /// The slot that `glEnableClientState` means while `unit` is the client's active one.
    pub fn switched_by(capability: u32, unit: usize) -> Option<Self> {
        let row = NAMES.iter().position(|names| names[0] == capability)? as u8;
        if row < Self::FIRST_UNIT {
            Some(Self(row))
        } else {
            (unit < UNITS).then(|| Self::coordinates(unit))
        }
    }

    pub fn unit(self) -> Option<usize> {
        self.0.checked_sub(Self::FIRST_UNIT).map(usize::from)
    }

    pub fn index(self) -> usize {
        self.0.into()
    }

    /// Makes the slot the one that array calls mean, and returns its row of [`NAMES`].
    fn select(self, gl: Gl) -> [u32; 6] {
        if let Some(unit) = self.unit() {
            gl.ClientActiveTexture(gl::TEXTURE0 + unit as u32);
        }
        NAMES[self.0.min(Self::FIRST_UNIT) as usize]
    }

    /// Leaves the client's active unit changed.
    pub(super) fn switch(self, gl: Gl, on: bool) {
        let [capability, ..] = self.select(gl);
        if on { gl.EnableClientState(capability) } else { gl.DisableClientState(capability) }
    }

    /// Leaves the client's active unit changed. The array is not read until a draw.
    pub(super) fn point(self, gl: Gl, &Array { size, kind, stride, address, .. }: &Array) {
        self.select(gl);
        let pointer = std::ptr::with_exposed_provenance(address);
        // SAFETY: these calls only store the pointer.
        unsafe {
            match self {
                Self::POSITION => gl.VertexPointer(size, kind, stride, pointer),
                Self::NORMAL => gl.NormalPointer(kind, stride, pointer),
                Self::COLOR => gl.ColorPointer(size, kind, stride, pointer),
                Self::SECONDARY_COLOR => gl.SecondaryColorPointer(size, kind, stride, pointer),
                Self::FOG => gl.FogCoordPointer(kind, stride, pointer),
                Self::INDEX => gl.IndexPointer(kind, stride, pointer),
                Self::EDGE_FLAG => gl.EdgeFlagPointer(stride, pointer),
                _ => gl.TexCoordPointer(size, kind, stride, pointer),
            }
        }
    }

    fn read(self, gl: Gl) -> Array {
        let [capability, size, kind, stride, pointer, buffer] = self.select(gl);
        Array {
            enabled: gl.is_on(capability),
            size: if size <= 4 { size } else { gl.get(size) } as i32,
            kind: if self == Self::EDGE_FLAG { kind } else { gl.get(kind) },
            stride: gl.get(stride) as i32,
            address: gl.pointer(pointer),
            buffer: gl.get(buffer),
        }
    }
}

/// For each array, the names of its switch, size, type, stride, pointer and buffer. Where GL fixes
/// the size or type, the value stands in place of the name.
#[rustfmt::skip]
const NAMES: [[u32; 6]; 8] = {
    use gl::*;
    [
        [VERTEX_ARRAY, VERTEX_ARRAY_SIZE, VERTEX_ARRAY_TYPE,
            VERTEX_ARRAY_STRIDE, VERTEX_ARRAY_POINTER, VERTEX_ARRAY_BUFFER_BINDING],
        [NORMAL_ARRAY, 3, NORMAL_ARRAY_TYPE,
            NORMAL_ARRAY_STRIDE, NORMAL_ARRAY_POINTER, NORMAL_ARRAY_BUFFER_BINDING],
        [COLOR_ARRAY, COLOR_ARRAY_SIZE, COLOR_ARRAY_TYPE,
            COLOR_ARRAY_STRIDE, COLOR_ARRAY_POINTER, COLOR_ARRAY_BUFFER_BINDING],
        [SECONDARY_COLOR_ARRAY, SECONDARY_COLOR_ARRAY_SIZE, SECONDARY_COLOR_ARRAY_TYPE,
            SECONDARY_COLOR_ARRAY_STRIDE, SECONDARY_COLOR_ARRAY_POINTER,
            SECONDARY_COLOR_ARRAY_BUFFER_BINDING],
        [FOG_COORD_ARRAY, 1, FOG_COORD_ARRAY_TYPE,
            FOG_COORD_ARRAY_STRIDE, FOG_COORD_ARRAY_POINTER, FOG_COORD_ARRAY_BUFFER_BINDING],
        [INDEX_ARRAY, 1, INDEX_ARRAY_TYPE,
            INDEX_ARRAY_STRIDE, INDEX_ARRAY_POINTER, INDEX_ARRAY_BUFFER_BINDING],
        [EDGE_FLAG_ARRAY, 1, UNSIGNED_BYTE,
            EDGE_FLAG_ARRAY_STRIDE, EDGE_FLAG_ARRAY_POINTER, EDGE_FLAG_ARRAY_BUFFER_BINDING],
        [TEXTURE_COORD_ARRAY, TEXTURE_COORD_ARRAY_SIZE, TEXTURE_COORD_ARRAY_TYPE,
            TEXTURE_COORD_ARRAY_STRIDE, TEXTURE_COORD_ARRAY_POINTER,
            TEXTURE_COORD_ARRAY_BUFFER_BINDING],
    ]
};

#[derive(Clone, Copy, Default)]
pub struct Array {
    pub enabled: bool,
    pub size: i32,
    pub kind: u32,
    pub stride: i32,
    /// An offset, if there is a buffer.
    pub address: usize,
    pub buffer: u32,
}

#[derive(Clone)]
pub struct Arrays {
    pub slots: [Array; ArraySlot::COUNT],
    pub active_unit: usize,
    pub array_buffer: u32,
    pub index_buffer: u32,
    /// A bit for each generic attribute array that is on.
    pub generic: u64,
}

impl Arrays {
    pub fn read(gl: Gl, capabilities: &Capabilities) -> Self {
        let active = gl.get(gl::CLIENT_ACTIVE_TEXTURE);
        let mut slots = [Array::default(); ArraySlot::COUNT];
        let exists = |slot: &ArraySlot| {
            slot.unit().is_none_or(|u| u < capabilities.coordinate_units as usize)
        };
        for slot in ArraySlot::all().filter(exists) {
            slots[slot.index()] = slot.read(gl);
        }
        gl.ClientActiveTexture(active);
        let is_on = |&index: &u32| {
            let mut on = 0;
            // SAFETY: the driver writes one integer.
            unsafe { gl.GetVertexAttribiv(index, gl::VERTEX_ATTRIB_ARRAY_ENABLED, &mut on) };
            on != 0
        };
        let generic = (0..capabilities.generic_attributes.min(u64::BITS)).filter(is_on);
        Self {
            slots,
            active_unit: active.wrapping_sub(gl::TEXTURE0) as usize,
            array_buffer: gl.get(gl::ARRAY_BUFFER_BINDING),
            index_buffer: gl.get(gl::ELEMENT_ARRAY_BUFFER_BINDING),
            generic: generic.fold(0, |mask, index| mask | 1 << index),
        }
    }
}

#[derive(Clone, Copy)]
pub enum Transfer {
    Pack,
    Unpack,
}

/// How images lie in client memory.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PixelStore {
    pub alignment: usize,
    pub row_length: usize,
    pub image_height: usize,
    /// Pixels, rows and images.
    pub skip: [usize; 3],
    pub swap_bytes: bool,
    pub lsb_first: bool,
    pub buffer: u32,
}

impl PixelStore {
    pub const TIGHT: Self = Self {
        alignment: 1,
        row_length: 0,
        image_height: 0,
        skip: [0; 3],
        swap_bytes: false,
        lsb_first: false,
        buffer: 0,
    };

    pub fn read(gl: Gl, transfer: Transfer) -> Self {
        let (names, _, binding) = transfer.names();
        let [alignment, row_length, image_height, skip @ .., swap_bytes, lsb_first] =
            names.map(|name| gl.get(name) as usize);
        let (swap_bytes, lsb_first) = (swap_bytes != 0, lsb_first != 0);
        Self {
            alignment,
            row_length,
            image_height,
            skip,
            swap_bytes,
            lsb_first,
            buffer: gl.get(binding),
        }
    }

    pub(super) fn write(&self, gl: Gl, transfer: Transfer) {
        let (names, target, _) = transfer.names();
        let [pixels, rows, images] = self.skip;
        let (swap, lsb) = (self.swap_bytes.into(), self.lsb_first.into());
        let values =
            [self.alignment, self.row_length, self.image_height, pixels, rows, images, swap, lsb];
        for (name, value) in names.into_iter().zip(values) {
            gl.PixelStorei(name, value as i32);
        }
        gl.BindBuffer(target, self.buffer);
    }
}

impl Transfer {
    /// The settings in the order of [`PixelStore`], the buffer's target, and its binding.
    #[rustfmt::skip]
    fn names(self) -> ([u32; 8], u32, u32) {
        use gl::*;
        match self {
            Self::Pack => (
                [PACK_ALIGNMENT, PACK_ROW_LENGTH, PACK_IMAGE_HEIGHT, PACK_SKIP_PIXELS,
                    PACK_SKIP_ROWS, PACK_SKIP_IMAGES, PACK_SWAP_BYTES, PACK_LSB_FIRST],
                PIXEL_PACK_BUFFER, PIXEL_PACK_BUFFER_BINDING,
            ),
            Self::Unpack => (
                [UNPACK_ALIGNMENT, UNPACK_ROW_LENGTH, UNPACK_IMAGE_HEIGHT, UNPACK_SKIP_PIXELS,
                    UNPACK_SKIP_ROWS, UNPACK_SKIP_IMAGES, UNPACK_SWAP_BYTES, UNPACK_LSB_FIRST],
                PIXEL_UNPACK_BUFFER, PIXEL_UNPACK_BUFFER_BINDING,
            ),
        }
    }
}
