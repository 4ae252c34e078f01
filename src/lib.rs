//! The core of inkgl: it records a program's OpenGL calls, rebuilds the scene behind them and
//! paints it in a style. `docs/architecture.md` is the map.
//!
//! There is no public interface. The hidden modules serve the shim and the command, and change
//! with them.

#[macro_use]
mod log;
#[macro_use]
mod guard;

#[doc(hidden)]
pub mod abi;
mod context;
#[doc(hidden)]
pub mod control;
mod courtesy;
#[doc(hidden)]
pub mod dump;
#[doc(hidden)]
pub mod export;
mod gl;
mod host;
mod paint;
mod picture;
mod record;
mod scene;
mod state;
#[doc(hidden)]
pub mod style;

#[doc(hidden)]
pub use context::player;
#[cfg(feature = "bench")]
#[doc(hidden)]
pub use scene::bench;
