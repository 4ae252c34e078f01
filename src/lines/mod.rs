//! The lines of a scene, in three steps: `extract` finds them on meshes, `visibility` tells which
//! parts can be seen, and `stroke` gives them a shape in the window. No GL calls.

#![forbid(unsafe_code)]

pub mod extract;
pub mod stroke;
pub mod visibility;
mod worker;

pub use worker::{LineChunk, LineQueue, LineWorker, SubpassLines};
