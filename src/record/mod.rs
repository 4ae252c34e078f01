//! A context's command stream, with copies of the client memory that its calls read.
//!
//! Client state (arrays, buffers, pixel store) goes to the driver at once and never enters the
//! stream. Commands carry their data tightly packed, so they mean the same whenever they run:
//! in this frame, or from a display list.

mod arrays;
mod check;
mod command;
mod execute;
mod extent;
mod fast_path;
mod lists;
mod pixels;
mod recorder;
mod region;
mod stream;

pub use arrays::{ArrayDraw, Buffers, ClientCache, Elements, IndirectCall, StoredDraws};
pub use check::{LONGEST_SIDE, MOST_PIXELS};
pub use command::{Command, Commands, Flaw, Numbers};
pub use extent::{
    LARGEST_BYTES, MAP_COMPONENTS, MAX_MAP_ORDER, is_harmless_to_skip, parameter_length,
};
pub use fast_path::FastCommand;
pub use lists::{List, Lists, called_names};
pub use pixels::pixel_bytes;
pub use recorder::Recorder;
pub use region::Region;
pub use stream::{EXECUTED, Stream, header};
