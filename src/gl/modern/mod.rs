//! What stands in for fixed function's inputs in a core or ES context, so that our draws and our
//! GLSL are written once.

mod dialect;
mod generic_arrays;

pub use dialect::{headers, translate};
pub use generic_arrays::{ATTRIBUTES, draw};
