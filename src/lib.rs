//! The core of inkgl: it records a program's OpenGL calls, rebuilds the scene behind them and
//! paints it in a style. `docs/architecture.md` is the map.
//!
//! There is no public interface. The hidden modules serve the shim and the command, and change
//! with them.

#[macro_use]
mod os;

#[doc(hidden)]
pub mod abi;
#[cfg(feature = "bench")]
#[doc(hidden)]
pub mod bench;
mod cache;
mod context;
#[doc(hidden)]
pub mod control;
#[doc(hidden)]
pub mod dump;
#[doc(hidden)]
pub mod explain;
#[doc(hidden)]
pub mod export;
mod fixed_function;
mod flat_toml;
mod gl;
mod host;
mod id;
mod lines;
mod math;
mod mesh;
mod overlay;
mod paint;
mod picture;
mod pipeline;
#[doc(hidden)]
pub mod player;
mod programmable;
mod record;
mod replay;
#[cfg(any(test, feature = "bench"))]
mod samples;
mod scene;
mod snapshot;
mod state;
#[doc(hidden)]
pub mod style;
#[cfg(test)]
mod tests;
#[doc(hidden)]
pub mod video;

#[doc(hidden)]
pub use os::log::shorten;
