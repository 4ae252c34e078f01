//! Three ways to tell which parts of a segment can be seen: `coarse` drops whole lines early,
//! `sampled` asks an image of the depths, and `exact` computes the answer for vector art. `rasterised`
//! makes that image without the driver.

mod coarse;
mod exact;
mod rasterised;
mod sampled;

pub use coarse::{CoarseOccluders, LargeFace, NearOccluders};
pub use exact::{ExactOccluders, triangles};
pub use rasterised::RasterisedDepths;
pub use sampled::{DepthImage, Probe, visibility, window_depth};
