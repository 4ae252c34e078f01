//! The core of inkgl.

#[doc(hidden)]
pub mod style;
