//! A frame as plain data: views of draws, a plan for each draw, and a timeline that gives the order
//! of a replay. `builder` assembles the frame. Nothing here makes a GL call.

#![forbid(unsafe_code)]

pub mod builder;
mod direct;
mod draw;
mod frame;
mod label;
mod material;
mod multipass;
mod objects;
mod passes;
mod raster_state;
mod role;
mod tex_gen;
mod timeline;
mod tone;
mod view;

pub use direct::{Blend, Coloring, DirectState, MOST_SIMPLIFIED, Stage};
pub use draw::{Capture, Culling, Draw, DrawPlan};
pub use frame::{Frame, ImageDrawing};
pub use label::{Coverage, Label, Level, Subject};
pub use material::{Material, TextureInput};
pub use multipass::stack;
pub use objects::{MeshCache, Object, stretch};
pub use passes::{Face, TextureLink, TextureLinks};
pub use raster_state::RasterState;
pub use role::Role;
pub use tex_gen::TexGen;
pub use timeline::{Backdrop, DirectDraw, HeldImages, InjectedPass, MOST_HELD, Span, Step};
pub use tone::{Baked, Lights, ToneSource, brightness};
pub use view::{Clears, DepthCoverage, DepthDraw, Holes, KnownDepths, Subpass, View};
