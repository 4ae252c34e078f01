//! The visible lines of a frame, as plain segments in the window.

mod drawn;
mod loose;
mod segment;
mod stroke;
mod traced;
mod visible;

pub use drawn::drawn_segments;
pub use loose::{LooseLine, outline_of, visible_parts};
pub use segment::{ExportPen, LayerKind, PenSegment};
pub use stroke::{Stroke, THINNEST, even_strokes};
pub use traced::{DepthPicture, ridges};
pub use visible::{traced_segments, visible_segments, with_lines};
