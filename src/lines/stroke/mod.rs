//! From lines in eye space to vertices in the window: quads that are drawn edge by edge, and
//! strokes that follow whole chains.

pub mod chains;
mod density;
mod depth_bias;
pub mod dimensions;
mod hand;
mod ink;
mod paths;
mod point;
mod probes;
mod projector;
mod quads;
mod ribbons;
pub mod shaping;
mod wobble;

pub use hand::{Hand, hidden_opacity};
pub use ink::{add_quads, fallback_quads, plain_quads};
pub use paths::{MIN_STRETCH_PIXELS, Path, paths_to_draw, shortest_stroke};
pub use point::Point;
pub use probes::Probes;
pub use projector::{LineStatistics, Projector, pen};
pub use quads::{QuadVertex, Quads};
pub use ribbons::{RibbonBuffers, RibbonVertex, Ribbons};
