//! The real driver: its functions, its constants, and safe forms of the calls that take pointers.

pub mod attachment;
mod bindings;
mod capabilities;
pub mod client;
mod client_guard;
mod draw_call;
pub mod drawable;
mod errors;
mod feedback;
mod framebuffer;
pub mod loader;
mod modern;
mod overrides;
mod program;
mod query;
mod read_back;
pub mod signature;
mod state_cache;
pub mod table;
mod texture;
pub mod var;
mod vertex_cache;
pub mod words;

#[allow(dead_code, non_upper_case_globals)]
mod constants {
    include!(concat!(env!("OUT_DIR"), "/constants.rs"));
}

pub use bindings::Gl;
pub use capabilities::{Capabilities, Unsupported};
pub use client_guard::ClientGuard;
pub use constants::*;
pub use draw_call::{ArrayData, DrawCall};
pub use errors::{ErrorWatch, Suspect};
pub use feedback::{FedBackLine, Feedback, FeedbackRange};
pub use framebuffer::{
    ColorBuffer, ColorKind, DepthReader, Destination, LateRead, Offscreen, RenderTarget,
    SecondBuffer,
};
pub use overrides::Overrides;
pub use program::{BlockMatrix, Program, Twin, Uniform};
pub use query::has_current_context;
pub use read_back::PixelType;
pub use state_cache::{SURE_VIEWPORT, StateCache};
pub use var::Variable;
pub use vertex_cache::VertexCache;

/// The kinds of context, from the one with most of OpenGL to the one with least.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub enum Profile {
    Compatibility,
    Core,
    Es,
}
