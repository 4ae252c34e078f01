//! From lines in eye space to vertices in the window: quads that are drawn edge by edge, and
//! strokes that follow whole chains.




pub mod chains;
mod density;
mod depth_bias;
pub mod dimensions;
pub mod paths;
mod probes;
mod projector;
pub mod quads;
pub mod ribbons;
pub mod shaping;
mod wobble;

pub use paths::{BLIP, Point};
pub use probes::{Probes, visibility};
pub use projector::{Projector, Survey, pen};
pub use quads::Quads;
pub use ribbons::{Hand, Ribbons, Room};

