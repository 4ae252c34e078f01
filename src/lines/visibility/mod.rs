//! Three ways to tell which parts of a segment can be seen: `coarse` drops whole lines early,
//! `sampled` asks the depth buffer, and `exact` computes the answer for vector art.

mod coarse;
mod exact;
mod sampled;

pub use coarse::{CoarseOccluders, LargeFace};
pub use exact::{ExactOccluders, triangles};
pub use sampled::{DepthImage, Probe, visibility, window_depth};
