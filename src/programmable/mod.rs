//! The *captured level*: gets the triangles and the light of draws that use the program's own shaders.
//!
//! Each such draw is made again by a twin of its GLSL program, into a framebuffer of ours. Transform
//! feedback takes its triangles, and with the base texture made white it leaves the program's light.

#![forbid(unsafe_code)]

mod base_texture;
mod capture;
mod details;
mod lens;
mod programs;
mod recurring;
mod source;
mod view;

pub use capture::{Capturer, StandIn};
pub use details::{CELLS_GLSL, PaintedTexture};
pub use programs::Programs;
pub use view::CapturedScene;
