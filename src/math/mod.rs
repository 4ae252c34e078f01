//! Geometry and colour arithmetic that knows nothing of OpenGL or of styles.

#![forbid(unsafe_code)]

mod camera;
pub mod fast;
mod interval;
mod polyline;

pub use camera::{Camera, is_perspective};
pub use interval::{Interval, clip_polygon};
pub use polyline::{nearest_on_segment, simplify};
