//! The function table: one row for every GL, GLX, EGL and WGL function, sorted by name.

use Scalar::*;

/// The index of a function's row in the table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Op(pub u16);

/// A row of the table, which describes one function.
pub struct Spec {
    pub name: &'static str,
    pub family: Family,
    /// A recorded function's argument types. A pointer is always last, and is listed as the type
    /// that it points to.
    pub params: &'static [Scalar],
    /// The last type in `params`, or `U8` if there is none.
    pub element: Scalar,
    pub extent: Extent,
    pub effect: Effect,
    /// The function is the window system's or is past OpenGL 1.5, and no hook makes up for a
    /// replay that leaves it out.
    pub is_foreign: bool,
    pub played: Option<PlayedOp>,
}

/// The families that are not recorded, but that a dump's player makes from their listed arguments.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PlayedOp {
    BindFramebuffer,
    BindRenderbuffer,
    DeleteFramebuffers,
    DeleteRenderbuffers,
    RenderbufferStorage,
    RenderbufferStorageMultisample,
    TexImage2DMultisample,
    FramebufferRenderbuffer,
    FramebufferTexture,
    FramebufferTexture1D,
    FramebufferTexture2D,
    FramebufferTexture3D,
    FramebufferTextureLayer,
    DrawBuffers,
    BlitFramebuffer,
    BindProgram,
    DeletePrograms,
    ProgramString,
    ProgramEnvParameter,
    ProgramLocalParameter,
}

impl PlayedOp {
    /// Whether the call is for the assembly programs of `ARB_vertex_program` and `ARB_fragment_program`.
    pub fn is_for_programs(self) -> bool {
        use PlayedOp::*;
        matches!(
            self,
            BindProgram
                | DeletePrograms
                | ProgramString
                | ProgramEnvParameter
                | ProgramLocalParameter
        )
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Scalar {
    I8,
    U8,
    I16,
    U16,
    I32,
    U32,
    F32,
    F64,
}

/// How much memory a function reads through its pointer.
#[derive(Clone, Copy, PartialEq)]
pub enum Extent {
    None,
    /// A fixed number of elements.
    Fixed(u8),
    /// As many values as a GL parameter has. `name` is the index of the argument that names it.
    Parameter {
        name: u8,
    },
    /// Pixels, whose format and type are the two arguments before the pointer. `size` is the index
    /// of the width argument, which the other dimensions follow.
    Image {
        size: u8,
        dimensions: u8,
    },
    /// As many elements as the argument before the pointer says.
    Counted,
    Bitmap,
    Stipple,
    ListNames,
    ControlPoints,
}

/// What a function that is not recorded may do, and so what must happen before it.
#[derive(Clone, Copy, PartialEq)]
pub enum Effect {
    None,
    /// Changes only array, buffer or pixel-store state, which the stream does not depend on.
    ClientState,
    /// Reads state, and changes none that we track.
    Query,
    Flush,
    ReadsPixels,
    /// Draws from memory that we have not copied.
    Draws,
    /// Changes the attachments or buffers of the bound framebuffer object.
    Attaches,
    /// Gives the driver a debug callback.
    SetsCallback,
    /// Copies the picture, or changes where or how it is drawn.
    EndsView,
    /// Copies a picture into the framebuffer that is drawn to.
    Blits,
    /// Clears a framebuffer, or leaves it undefined.
    Discards,
    /// May change the contents of any buffer object.
    WritesBuffers,
    Unknown,
}

impl Op {
    /// The command for a draw that carries copies of its arrays. Its index follows the last row's.
    pub const ARRAY_DRAW: Self = Self(FUNCTION_COUNT as u16);

    pub fn named(name: &[u8]) -> Option<Self> {
        let row = SPECS.binary_search_by(|spec| spec.name.as_bytes().cmp(name));
        row.ok().map(|row| Self(row as u16))
    }

    #[inline]
    pub fn spec(self) -> &'static Spec {
        static ARRAY_DRAW: Spec = recorded("array draw", Family::ArrayDraw, &[], Extent::None);
        SPECS.get(usize::from(self.0)).unwrap_or(&ARRAY_DRAW)
    }
}

impl Spec {
    /// How many bytes a played call reads through its last argument, given those before it. `None` if
    /// it has no pointer, or the driver would refuse the call unread.
    pub fn played_bytes(&self, arguments: &[u64]) -> Option<usize> {
        use PlayedOp::*;
        let bytes = match (self.played?, arguments) {
            (DeleteFramebuffers | DeleteRenderbuffers | DeletePrograms, &[count]) => {
                count.checked_mul(4)?
            }
            (DrawBuffers, &[count @ ..=16]) => 4 * count,
            (ProgramString, &[_, _, length]) => length,
            (ProgramEnvParameter | ProgramLocalParameter, [_, _]) if self.name.contains("4dv") => {
                32
            }
            (ProgramEnvParameter | ProgramLocalParameter, [_, _]) => 16,
            _ => return None,
        };
        bytes.try_into().ok()
    }

    pub fn is_window_system(&self) -> bool {
        !self.name.starts_with("gl") || self.name.starts_with("glX")
    }
}

impl Scalar {
    pub fn bytes(self) -> usize {
        match self {
            I8 | U8 => 1,
            I16 | U16 => 2,
            I32 | U32 | F32 => 4,
            F64 => 8,
        }
    }

    pub fn from_gl(kind: u32) -> Option<Self> {
        Some(match kind {
            super::BYTE => I8,
            super::UNSIGNED_BYTE => U8,
            super::SHORT => I16,
            super::UNSIGNED_SHORT => U16,
            super::INT => I32,
            super::UNSIGNED_INT => U32,
            super::FLOAT => F32,
            super::DOUBLE => F64,
            _ => return None,
        })
    }

    /// The value at the start of `bytes`.
    #[inline]
    pub fn read(self, bytes: &[u8]) -> f64 {
        fn read<T: bytemuck::Pod + Into<f64>>(bytes: &[u8]) -> f64 {
            bytemuck::pod_read_unaligned::<T>(&bytes[..size_of::<T>()]).into()
        }
        match self {
            I8 => read::<i8>(bytes),
            U8 => read::<u8>(bytes),
            I16 => read::<i16>(bytes),
            U16 => read::<u16>(bytes),
            I32 => read::<i32>(bytes),
            U32 => read::<u32>(bytes),
            F32 => read::<f32>(bytes),
            F64 => read::<f64>(bytes),
        }
    }

    /// The value that stands for 1 in a colour or a normal.
    #[inline]
    pub fn unit(self) -> f32 {
        match self {
            I8 => i8::MAX.into(),
            U8 => u8::MAX.into(),
            I16 => i16::MAX.into(),
            U16 => u16::MAX.into(),
            I32 => i32::MAX as f32,
            U32 => u32::MAX as f32,
            F32 | F64 => 1.0,
        }
    }
}

impl Family {
    /// Whether the family is one of the few that make up nearly every `glBegin` block.
    #[inline(always)]
    pub fn is_part_of_block(self) -> bool {
        use Family::*;
        matches!(self, Begin | Vertex | Color | Normal | TexCoord | MultiTexCoord | End)
    }

    /// Whether the family is a vertex or one of its usual attributes, none of which can fail.
    #[inline(always)]
    pub fn is_per_vertex(self) -> bool {
        self.is_part_of_block() && !matches!(self, Self::Begin | Self::End)
    }

    pub fn copies_to_texture(self) -> bool {
        use Family::*;
        matches!(
            self,
            CopyTexImage1D
                | CopyTexImage2D
                | CopyTexSubImage1D
                | CopyTexSubImage2D
                | CopyTexSubImage3D
        )
    }

    /// Whether the family may send vertices or pixels down the driver's pipeline.
    pub fn draws(self) -> bool {
        use Family::*;
        matches!(
            self,
            Begin
                | Vertex
                | End
                | Rect
                | ArrayDraw
                | EvalCoord
                | EvalPoint
                | EvalMesh
                | CallList
                | CallLists
                | Clear
                | Accum
                | Bitmap
                | DrawPixels
                | CopyPixels
                | RasterPos
                | WindowPos
        )
    }
}

impl Extent {
    /// Whether pixel-store settings or an unpack buffer decide what the pointer means.
    pub fn is_unpacked(self) -> bool {
        matches!(self, Self::Image { .. } | Self::Counted | Self::Bitmap | Self::Stipple)
    }
}

const fn recorded(
    name: &'static str,
    family: Family,
    params: &'static [Scalar],
    extent: Extent,
) -> Spec {
    let element = if let [.., last] = params { *last } else { U8 };
    Spec {
        name,
        family,
        params,
        element,
        extent,
        effect: Effect::Unknown,
        is_foreign: false,
        played: None,
    }
}

const fn observed(name: &'static str, effect: Effect) -> Spec {
    Spec { effect, ..recorded(name, Family::NotRecorded, &[], Extent::None) }
}

const fn forwarded(name: &'static str, effect: Effect) -> Spec {
    Spec { is_foreign: true, ..observed(name, effect) }
}

const fn played(name: &'static str, effect: Effect, op: PlayedOp) -> Spec {
    let is_foreign = !matches!(op, PlayedOp::BindFramebuffer);
    Spec { is_foreign, played: Some(op), ..observed(name, effect) }
}

macro_rules! families {
    ($($family:ident,)*) => {
        /// Functions that differ only in argument types or vendor: `glColor3f` and `glColor4ubv`.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Family { $($family,)* ArrayDraw, NotRecorded }
    };
}

macro_rules! ops {
    ($($op:item)*) => {
        #[allow(dead_code, non_upper_case_globals)]
        impl Op { $($op)* }
    };
}

include!(concat!(env!("OUT_DIR"), "/table.rs"));
