//! The host process: its files, variables, threads and standard error.

// `log` comes first, since the other modules use its macro.
#[macro_use]
pub mod log;

#[macro_use]
mod panics;
mod atomic_write;
pub mod descriptor;
pub mod files;
mod float_traps;
pub mod folders;
pub mod memory;
pub mod process;
pub mod variables;
mod yielding;

pub use atomic_write::{FileContents, write_whole};
pub use float_traps::without_float_traps;
pub use panics::{Failure, catch_panic, silence_panics};
pub use yielding::Yielder;
