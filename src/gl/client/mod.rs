//! Client state: vertex arrays, buffer bindings and pixel-store settings.

mod current;

pub(super) use current::SavedAttributes;

use super::table::Scalar;
use super::var::{self, Variable};
use crate::gl::{self, Capabilities, Gl};

/// The number of fixed-function texture units that we track.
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
        let row = NAMES.iter().position(|names| names.capability == capability)? as u8;
        if row < Self::FIRST_UNIT {
            Some(Self(row))
        } else {
            (unit < UNITS).then(|| Self::coordinates(unit))
        }
    }

    pub fn unit(self) -> Option<usize> {
        self.0.checked_sub(Self::FIRST_UNIT).map(usize::from)
    }

    /// Whether GL accepts this size and type for the array. A driver that refused them would go on
    /// reading the previous array.
    pub fn takes(self, size: usize, kind: u32) -> bool {
        use Scalar::*;
        let Some(scalar) = Scalar::from_gl(kind) else { return false };
        let is_wide = matches!(scalar, I16 | I32 | F32 | F64);
        match (self, size) {
            (Self::POSITION, 2..=4) => is_wide,
            (Self::NORMAL, 3) => is_wide || scalar == I8,
            (Self::COLOR, 3..=4) | (Self::SECONDARY_COLOR, 3) => true,
            (Self::FOG, 1) => matches!(scalar, F32 | F64),
            (Self::INDEX, 1) => is_wide || scalar == U8,
            (Self::EDGE_FLAG, 1) => scalar == U8,
            (_, 1..=4) => is_wide && self.unit().is_some() && self.index() < Self::COUNT,
            _ => false,
        }
    }

    pub fn index(self) -> usize {
        self.0.into()
    }

    /// Activates the slot's client texture unit, if it has one, and returns its row of [`NAMES`].
    fn select(self, gl: Gl) -> &'static ArrayNames {
        if let Some(unit) = self.unit() {
            gl.ClientActiveTexture(gl::TEXTURE0 + unit as u32);
        }
        &NAMES[self.0.min(Self::FIRST_UNIT) as usize]
    }

    /// Enables or disables the array. May change the client's active texture unit.
    pub(super) fn switch(self, gl: Gl, on: bool) {
        let capability = self.select(gl).capability;
        if on { gl.EnableClientState(capability) } else { gl.DisableClientState(capability) }
    }

    /// Sets the array's pointer, which is not read until a draw. May change the client's active
    /// texture unit.
    pub(super) fn set_pointer(self, gl: Gl, &Array { size, kind, stride, address, .. }: &Array) {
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
        let &ArrayNames { capability, pointer, size, kind, stride, buffer } = self.select(gl);
        Array {
            enabled: gl.is_on(capability),
            size: size.read(gl) as i32,
            kind: kind.read(gl),
            stride: gl.get(stride) as i32,
            address: gl.pointer(pointer),
            buffer: gl.get(buffer),
        }
    }
}

/// How OpenGL names the state of one vertex array.
struct ArrayNames {
    capability: u32,
    pointer: u32,
    size: Property,
    kind: Property,
    stride: Variable,
    buffer: Variable,
}

/// An array's size or type, which OpenGL fixes for some arrays.
#[derive(Clone, Copy)]
enum Property {
    Fixed(u32),
    Queried(Variable),
}

impl Property {
    fn read(self, gl: Gl) -> u32 {
        match self {
            Self::Fixed(value) => value,
            Self::Queried(variable) => gl.get(variable),
        }
    }
}

/// The GL names for each array, in the order of the slots. All texture units use the last row.
static NAMES: [ArrayNames; 8] = [
    ArrayNames {
        capability: gl::VERTEX_ARRAY,
        pointer: gl::VERTEX_ARRAY_POINTER,
        size: Property::Queried(var::VERTEX_ARRAY_SIZE),
        kind: Property::Queried(var::VERTEX_ARRAY_TYPE),
        stride: var::VERTEX_ARRAY_STRIDE,
        buffer: var::VERTEX_ARRAY_BUFFER_BINDING,
    },
    ArrayNames {
        capability: gl::NORMAL_ARRAY,
        pointer: gl::NORMAL_ARRAY_POINTER,
        size: Property::Fixed(3),
        kind: Property::Queried(var::NORMAL_ARRAY_TYPE),
        stride: var::NORMAL_ARRAY_STRIDE,
        buffer: var::NORMAL_ARRAY_BUFFER_BINDING,
    },
    ArrayNames {
        capability: gl::COLOR_ARRAY,
        pointer: gl::COLOR_ARRAY_POINTER,
        size: Property::Queried(var::COLOR_ARRAY_SIZE),
        kind: Property::Queried(var::COLOR_ARRAY_TYPE),
        stride: var::COLOR_ARRAY_STRIDE,
        buffer: var::COLOR_ARRAY_BUFFER_BINDING,
    },
    ArrayNames {
        capability: gl::SECONDARY_COLOR_ARRAY,
        pointer: gl::SECONDARY_COLOR_ARRAY_POINTER,
        size: Property::Queried(var::SECONDARY_COLOR_ARRAY_SIZE),
        kind: Property::Queried(var::SECONDARY_COLOR_ARRAY_TYPE),
        stride: var::SECONDARY_COLOR_ARRAY_STRIDE,
        buffer: var::SECONDARY_COLOR_ARRAY_BUFFER_BINDING,
    },
    ArrayNames {
        capability: gl::FOG_COORD_ARRAY,
        pointer: gl::FOG_COORD_ARRAY_POINTER,
        size: Property::Fixed(1),
        kind: Property::Queried(var::FOG_COORD_ARRAY_TYPE),
        stride: var::FOG_COORD_ARRAY_STRIDE,
        buffer: var::FOG_COORD_ARRAY_BUFFER_BINDING,
    },
    ArrayNames {
        capability: gl::INDEX_ARRAY,
        pointer: gl::INDEX_ARRAY_POINTER,
        size: Property::Fixed(1),
        kind: Property::Queried(var::INDEX_ARRAY_TYPE),
        stride: var::INDEX_ARRAY_STRIDE,
        buffer: var::INDEX_ARRAY_BUFFER_BINDING,
    },
    ArrayNames {
        capability: gl::EDGE_FLAG_ARRAY,
        pointer: gl::EDGE_FLAG_ARRAY_POINTER,
        size: Property::Fixed(1),
        kind: Property::Fixed(gl::UNSIGNED_BYTE),
        stride: var::EDGE_FLAG_ARRAY_STRIDE,
        buffer: var::EDGE_FLAG_ARRAY_BUFFER_BINDING,
    },
    ArrayNames {
        capability: gl::TEXTURE_COORD_ARRAY,
        pointer: gl::TEXTURE_COORD_ARRAY_POINTER,
        size: Property::Queried(var::TEXTURE_COORD_ARRAY_SIZE),
        kind: Property::Queried(var::TEXTURE_COORD_ARRAY_TYPE),
        stride: var::TEXTURE_COORD_ARRAY_STRIDE,
        buffer: var::TEXTURE_COORD_ARRAY_BUFFER_BINDING,
    },
];

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Array {
    pub enabled: bool,
    pub size: i32,
    pub kind: u32,
    pub stride: i32,
    /// The address of the first element, or its offset if the array is in a buffer.
    pub address: usize,
    pub buffer: u32,
}

impl Array {
    /// The longest stride that every driver accepts, in bytes.
    pub const LONGEST_STRIDE: usize = 2048;
}

/// As much of the program's client state as is known without asking the driver.
#[derive(Clone, Default)]
pub struct KnownClientState {
    pub arrays: Option<Arrays>,
    pub unpack: Option<PixelStore>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Arrays {
    pub slots: [Array; ArraySlot::COUNT],
    pub active_unit: usize,
    pub array_buffer: u32,
    pub index_buffer: u32,
    /// A bit for each generic attribute array that is enabled.
    pub generic: u64,
    pub restart: Restart,
}

impl Arrays {
    pub fn read(gl: Gl, capabilities: &Capabilities) -> Self {
        let active = gl.get(var::CLIENT_ACTIVE_TEXTURE);
        let mut slots = [Array::default(); ArraySlot::COUNT];
        let exists = |slot: &ArraySlot| {
            slot.unit().is_none_or(|u| u < capabilities.coordinate_units as usize)
        };
        if gl.has_fixed_function() {
            ArraySlot::all().filter(exists).for_each(|slot| slots[slot.index()] = slot.read(gl));
            gl.ClientActiveTexture(active);
        }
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
            array_buffer: gl.get(var::ARRAY_BUFFER_BINDING),
            index_buffer: gl.get(var::ELEMENT_ARRAY_BUFFER_BINDING),
            generic: generic.fold(0, |mask, index| mask | 1 << index),
            restart: Restart::read(gl, capabilities),
        }
    }
}

/// The state of primitive restart, in which one index ends a primitive instead of naming a vertex.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Restart {
    /// The highest index of each type restarts. This form takes precedence.
    is_fixed: bool,
    /// The index of OpenGL 3.1's form, if that is on.
    core: Option<u32>,
    /// The index of `GL_NV_primitive_restart`, if that is on. Mesa keeps one state for both forms.
    nv: Option<u32>,
}

impl Restart {
    fn read(gl: Gl, has: &Capabilities) -> Self {
        let index = |exists, switch, index| (exists && gl.is_on(switch)).then(|| gl.get(index));
        Self {
            is_fixed: has.fixed_restart && gl.is_on(gl::PRIMITIVE_RESTART_FIXED_INDEX),
            core: index(has.restart, gl::PRIMITIVE_RESTART, var::PRIMITIVE_RESTART_INDEX),
            nv: index(has.nv_restart, gl::PRIMITIVE_RESTART_NV, var::PRIMITIVE_RESTART_INDEX_NV),
        }
    }

    pub fn is_on(self) -> bool {
        self.is_fixed || self.core.or(self.nv).is_some()
    }

    /// Whether an index of this many bytes restarts the primitive.
    pub fn is_at(self, index: u32, bytes: usize) -> bool {
        // A driver may clamp the index that it reports to the range of a signed integer.
        let clamped = |index: u32| index.min(i32::MAX as u32);
        match self.is_fixed {
            true => index == u32::MAX >> (32 - 8 * bytes),
            false => self.core.or(self.nv).map(clamped) == Some(clamped(index)),
        }
    }

    /// Runs a draw of ours, whose indices up to `highest` all name vertices.
    pub(super) fn suspended(self, gl: Gl, highest: u32, draw: impl FnOnce()) {
        let [core, nv] = [self.core, self.nv].map(|index| index.is_some_and(|it| it <= highest));
        let switch = |on| {
            if core {
                gl.switch(gl::PRIMITIVE_RESTART, on);
            }
            match (nv, on) {
                (false, _) => {}
                (true, true) => gl.EnableClientState(gl::PRIMITIVE_RESTART_NV),
                (true, false) => gl.DisableClientState(gl::PRIMITIVE_RESTART_NV),
            }
        };
        switch(false);
        draw();
        switch(true);
    }
}

#[derive(Clone, Copy)]
pub enum Transfer {
    Pack,
    Unpack,
}

/// The `glPixelStore` settings and the pixel buffer, which give the layout of images in memory.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PixelStore {
    pub alignment: usize,
    pub row_length: usize,
    pub image_height: usize,
    /// The numbers of pixels, rows and images to skip.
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
        for (name, value) in names.into_iter().zip(values).filter(|it| it.0.is_in(gl.profile)) {
            gl.PixelStorei(name.name(), value as i32);
        }
        gl.BindBuffer(target, self.buffer);
    }
}

impl Transfer {
    /// The settings' variables in the order of [`PixelStore`], the pixel buffer's target, and the
    /// variable for its binding.
    #[rustfmt::skip]
    fn names(self) -> ([Variable; 8], u32, Variable) {
        use var::*;
        match self {
            Self::Pack => (
                [PACK_ALIGNMENT, PACK_ROW_LENGTH, PACK_IMAGE_HEIGHT, PACK_SKIP_PIXELS,
                    PACK_SKIP_ROWS, PACK_SKIP_IMAGES, PACK_SWAP_BYTES, PACK_LSB_FIRST],
                gl::PIXEL_PACK_BUFFER, PIXEL_PACK_BUFFER_BINDING,
            ),
            Self::Unpack => (
                [UNPACK_ALIGNMENT, UNPACK_ROW_LENGTH, UNPACK_IMAGE_HEIGHT, UNPACK_SKIP_PIXELS,
                    UNPACK_SKIP_ROWS, UNPACK_SKIP_IMAGES, UNPACK_SWAP_BYTES, UNPACK_LSB_FIRST],
                gl::PIXEL_UNPACK_BUFFER, PIXEL_UNPACK_BUFFER_BINDING,
            ),
        }
    }
}
