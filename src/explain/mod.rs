//! Says what inkgl makes of each part of a frame, and how much of the picture that part is.

#![forbid(unsafe_code)]

mod labels;
mod report;
mod tally;

pub(crate) use labels::{label_in_view, label_outside_view};
pub use report::Explanation;
pub(crate) use tally::Tally;
