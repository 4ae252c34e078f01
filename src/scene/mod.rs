//! From commands to a scene: triangles, welded meshes, roles, tone and lines. No GL calls.
//!
//! The [`Reader`] walks the stream and builds a [`Frame`]: views of draws, and a timeline that
//! tells the painter what to do in place of each.
#![forbid(unsafe_code)]

mod background;
mod draw;
mod frame;
mod multipass;
mod objects;
mod occlusion_cull;
mod paper;
mod raster_state;
mod role;
mod tex_gen;
mod timeline;
mod tone;
mod view;

pub use background::{Backdrop, is_near_black};
pub use draw::{Culling, Draw, DrawPlan};
pub use frame::Frame;
pub use multipass::{Face, LightmapScore, TextureLink, TextureLinks, stack};
pub use objects::{MeshCache, Object, stretch};
pub use raster_state::RasterState;
pub use role::Role;
pub use tex_gen::TexGen;
pub use timeline::{InjectedPass, Span, Step};
pub use tone::{Baked, HEADLIGHT, ToneSource, may_be_baked};
pub use view::{Clears, View};
