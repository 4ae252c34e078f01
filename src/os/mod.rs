//! Living inside another program's process: its files, variables, threads and standard error.

// First, since the others use its macro.
#[macro_use]
pub mod log;

#[macro_use]
mod panics;
pub mod process;
pub mod variables;
mod yielding;

pub use panics::{catch_panic, silence_panics};
pub use yielding::Yielder;
