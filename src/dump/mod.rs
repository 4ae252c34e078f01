//! Dumps of the command stream: writing, reading, printing and counting them.
//!
//! A [`DumpWriter`] queues commands and events. Its threads encode them as records, which are
//! packed into chunks. A [`DumpReader`] undoes both steps, and checks all that it gives out.
#![deny(unsafe_code)]

mod chunks;
mod decoder;
mod destination;
mod encoder;
mod error;
mod event;
mod frames;
#[cfg(any(test, fuzzing))]
pub mod fuzzing;
mod printer;
mod reader;
mod schedule;
mod sink;
mod stats;
mod store;
#[cfg(test)]
mod tests;
mod writer;

pub(crate) use decoder::{Item, ListedCall};
pub use destination::is_taken;
pub use error::Error;
pub(crate) use event::{Event, Gap, MOST_LISTED_BYTES};
pub use event::{PixelFormat, Window};
pub use frames::Frames;
pub use printer::{Filter, print};
pub use reader::DumpReader;
pub(crate) use schedule::{count_frame, finish, is_running, read_variables, running_writer};
pub use schedule::{frames_shown, start, status, stop};
pub use stats::{Counter, Tally};
pub use writer::DumpStatus;
pub(crate) use writer::DumpWriter;

/// The version of the format that is written, and the newest that is read.
const VERSION: u32 = 2;

/// The variable that names the file.
pub const DUMP_VARIABLE: &str = "INKGL_DUMP";
/// The variable that holds the range of frames.
pub const FRAMES_VARIABLE: &str = "INKGL_FRAMES";
