//! The host process's threads, forks and exit.
#![allow(unsafe_code)]

mod detached;
mod exit;
#[cfg_attr(unix, path = "unix.rs")]
#[cfg_attr(windows, path = "windows.rs")]
mod platform;

#[cfg(windows)]
pub use std::process::id as own_pid;

pub use detached::Detached;
pub use exit::{ExitStage, before_late_exit, exit_stage, watch_exit};
pub use platform::*;

#[cfg(windows)]
pub fn without_signals<T>(start: impl FnOnce() -> T) -> T {
    start()
}

#[cfg(windows)]
pub fn without_sigpipe<T>(write: impl FnOnce() -> T) -> T {
    write()
}

#[cfg(windows)]
pub fn has_stderr() -> bool {
    true
}

#[cfg(windows)]
pub fn with_ample_stack<T>(work: impl FnOnce() -> T) -> T {
    work()
}
