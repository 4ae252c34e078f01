//! OpenGL 2.1 under its C names. A function is `unsafe` if it makes GL follow a pointer.

mod polling;

pub use linked::types::GLenum;
pub use linked::*;
pub use polling::poll_errors_after_every_call;

// The generator leaves out names that start with a digit.
pub const GL_3D_COLOR: GLenum = 0x0602;
pub const GL_2_BYTES: GLenum = 0x1407;
pub const GL_3_BYTES: GLenum = 0x1408;
pub const GL_4_BYTES: GLenum = 0x1409;

#[allow(warnings, clippy::all, clippy::undocumented_unsafe_blocks)]
mod linked {
    include!(concat!(env!("OUT_DIR"), "/linked.rs"));
}

/// OpenGL 1.1 as function pointers.
#[allow(warnings, unsafe_op_in_unsafe_fn, clippy::all, clippy::undocumented_unsafe_blocks)]
pub mod table {
    include!(concat!(env!("OUT_DIR"), "/table.rs"));
}
