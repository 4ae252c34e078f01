//! Living in someone else's process: its threads, its forks and its end.
#![allow(unsafe_code)]

#[cfg_attr(unix, path = "unix.rs")]
#[cfg_attr(windows, path = "windows.rs")]
mod platform;

pub use platform::*;

#[cfg(windows)]
pub fn without_signals<T>(start: impl FnOnce() -> T) -> T {
    start()
}
