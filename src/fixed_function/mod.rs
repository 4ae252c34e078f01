//! From recorded commands to the draws of a scene, as the fixed-function pipeline would see them.
//! No GL calls.

#![forbid(unsafe_code)]

mod arrays;
mod immediate;
pub mod interpreter;
mod primitives;
mod tex_env;

pub use immediate::{current_attributes, is_inside_block};
pub use tex_env::{Material, TextureInput, evident_base, has_texture_alpha};
