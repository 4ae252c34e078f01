//! Turns recorded commands into the draws of a scene, as the fixed-function pipeline would see
//! them. Nothing here makes a GL call.

#![forbid(unsafe_code)]

mod arrays;
pub mod classify;
mod clip_space;
mod direct;
mod immediate;
pub mod interpreter;
mod opacity;
mod primitives;
mod repeats;
mod subject;
mod tex_env;

pub use immediate::is_inside_block;
pub use primitives::{is_split_by_driver, triangulate};
