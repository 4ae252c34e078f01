//! From commands to a scene: triangles, welded meshes, roles, tone and lines. No GL calls.
//!
//! The [`Reader`] walks the stream and builds a [`Frame`]: views of draws, and a timeline that
//! tells the painter what to do in place of each.
#![forbid(unsafe_code)]

mod backdrop;
mod batch;
#[cfg(feature = "bench")]
pub mod bench;
mod blockers;
mod cache;
mod camera;
mod capture;
mod chains;
mod cover;
mod coverage_mask;
mod crossings;
mod curvature;
mod draw;
mod edges;
mod facets;
mod frame;
mod geometry;
mod hatching;
mod interval;
mod junction;
mod layout;
mod mapping;
mod mesh;
mod normals;
mod objects;
mod occlusion;
mod overlaps;
mod paper;
mod passes;
mod polyline;
mod posed;
mod primitives;
mod quick;
mod reader;
mod recipe;
mod role;
#[cfg(any(test, feature = "bench"))]
pub mod samples;
mod seams;
mod shading;
mod solids;
mod stage;
#[cfg(test)]
mod tests;
mod timeline;
mod tone;
mod view;
mod weld;

pub use backdrop::{Backdrop, is_near_black};
pub use batch::{Batch, Batcher, Job};
pub use camera::{Camera, is_perspective};
pub use capture::is_inside_block;
pub use chains::chains;
pub use crossings::crossings;
pub use draw::{Action, Draw};
pub use edges::{Edges, edges};
pub use facets::{Body, Facet, FacetCorner, Finish, Version, bodies};
pub use frame::Frame;
pub use interval::{Interval, clip_polygon};
pub use junction::{Beyond, Line, LineKind};
pub use objects::Meshes;
pub use occlusion::{Occluders, Triangle, triangles};
pub use polyline::{nearest_on_segment, simplify};
pub use reader::{Objects, Reader};
pub use shading::{Extra, Vertex};
pub use stage::Stage;
pub use timeline::{Mark, Span, Step};
pub use tone::{HEADLIGHT, Tone};
pub use view::{Clears, View};

use glam::Vec3;

pub const LUMINANCE_OF_RGB: Vec3 = Vec3::new(0.3, 0.59, 0.11);

pub fn luminance(color: Vec3) -> f32 {
    color.dot(LUMINANCE_OF_RGB)
}
