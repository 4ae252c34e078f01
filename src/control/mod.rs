//! Changing a running program's style: hotkeys, the control socket and reloading.
//!
//! Each of the three has a thread, and they share the [`session`]. The drawing thread never waits
//! for them: it looks at one number a frame, and reads the [`mailbox`] when that has changed.
#![deny(unsafe_code)]

mod actions;
mod checks;
pub(crate) mod clip;
mod command;
mod configured;
#[cfg_attr(unix, path = "keyboard/x11.rs")]
#[cfg_attr(windows, path = "keyboard/windows.rs")]
pub(crate) mod keyboard;
pub(crate) mod mailbox;
pub mod output;
mod saving;
mod screen;
mod session;
mod socket;
mod status;
mod watch;

use std::sync::Once;
use std::thread;
use std::time::Duration;

pub use crate::host::assignment::{HIDE_SHADERS_VARIABLE, LEGACY_VARIABLE, flag_variable};
pub use crate::host::config_edit::with_program_keys;
use crate::host::hotkeys::Hotkeys;
use crate::os::process;
pub use actions::{PHOTO_SCALES, Request};
pub use checks::{Finding, check};
pub use command::COMMAND_VARIABLE;
pub use configured::configured_style;
pub use mailbox::ScreenshotOptions;
pub use socket::client;
pub use status::{Setting, Status};

/// How often files are polled. Labels are timed in ticks too, since a clock may be faked.
const TICK: Duration = Duration::from_millis(100);

/// The keys of each hotkey, and what it does.
pub fn default_hotkeys() -> Vec<(String, &'static str)> {
    Hotkeys::default().list()
}

/// Starts the reloading thread and the socket, once. Call this when the process has shown a frame.
pub(crate) fn start() {
    static ONCE: Once = Once::new();
    if process::is_forked_child() {
        return;
    }
    ONCE.call_once(|| {
        spawn("inkgl-reload", || {
            loop {
                thread::sleep(TICK);
                session::with(session::Session::tick);
                #[cfg(unix)]
                process::exit_if_only_our_threads_remain();
            }
        });
        socket::serve();
        #[cfg(windows)]
        session::with(session::Session::announce_start);
    });
}

fn spawn(name: &str, work: impl FnOnce() + Send + 'static) {
    if let Err(error) = process::spawn(name, work) {
        log!(Warn, "cannot start the thread {name}: {error}");
    }
}
