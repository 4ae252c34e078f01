//! Geometry and colour arithmetic that knows nothing of OpenGL or of styles.

#![forbid(unsafe_code)]

mod bounds;
mod box_tree;
mod camera;
mod color;
pub mod fast;
mod interval;
mod polyline;
mod rect;
mod scanlines;

pub use bounds::Bounds;
pub use box_tree::BoxTree;
pub use camera::{Camera, is_perspective, is_turned, typical_lens};
pub use color::{LUMINANCE_OF_RGB, is_near_black, luminance};
pub use interval::{Interval, clip_polygon};
pub use polyline::{nearest_on_segment, simplify, simplify_in_space, smooth};
pub use rect::Rect;
pub use scanlines::{Scanlines, projected_bounds};
