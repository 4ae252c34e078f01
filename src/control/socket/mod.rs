//! How `inkgl ctl` reaches a program. Each process that draws listens on a socket, or on Windows a pipe,
//! that only its user can open.
#![allow(unsafe_code)]

mod answer;
pub mod client;
#[cfg_attr(unix, path = "unix/mod.rs")]
#[cfg_attr(windows, path = "windows/mod.rs")]
mod platform;
mod wire;

#[cfg(unix)]
pub use platform::check_folder;
pub use platform::serve;
