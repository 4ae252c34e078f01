//! From lines in eye space to vertices in the window: quads that are drawn edge by edge, and
//! strokes that follow whole chains.

pub mod chains;
mod density;
mod depth_bias;
pub mod dimensions;
pub mod paths;
mod probes;
mod projector;
mod quads;
mod ribbons;
pub mod shaping;
mod wobble;

pub use paths::{BLIP, Point};
pub use probes::{Probes, visibility};
pub use projector::{LineStatistics, Projector, pen};
pub use quads::{QuadVertex, Quads};
pub use ribbons::{Hand, RibbonBuffers, RibbonVertex, Ribbons};
