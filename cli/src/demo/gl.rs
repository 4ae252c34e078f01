//! OpenGL 1.4, for the commands that are ordinary OpenGL programs.
#![allow(unsafe_op_in_unsafe_fn, clippy::all, clippy::undocumented_unsafe_blocks)]

include!(concat!(env!("OUT_DIR"), "/gl.rs"));
