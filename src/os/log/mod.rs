//! Messages on standard error, filtered by `INKGL_LOG`.

mod shorten;
#[cfg(windows)]
mod windows;

use std::io::Write;
use std::sync::LazyLock;
use std::{fmt, io};

pub use shorten::shorten;

use super::{process, variables};

#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Level {
    Off,
    Warn,
    Info,
    Debug,
}

static LEVEL: LazyLock<Level> = LazyLock::new(|| {
    match variables::read("INKGL_LOG").unwrap_or_default().to_string_lossy().to_lowercase().as_str()
    {
        "off" => Level::Off,
        "" | "warn" | "error" => Level::Warn,
        "info" => Level::Info,
        "debug" => Level::Debug,
        other => {
            write(format_args!("INKGL_LOG takes off, warn, info or debug, not {other:?}"));
            Level::Warn
        }
    }
});

pub fn enabled(level: Level) -> bool {
    level <= *LEVEL
}

pub fn write(message: fmt::Arguments) {
    let line = format!("inkgl: {}\n", shorten(&message.to_string()));
    // One write keeps the line whole, and a closed standard error is not our problem.
    if process::has_stderr() {
        let _ = process::without_sigpipe(|| io::stderr().write_all(line.as_bytes()));
    }
    #[cfg(windows)]
    windows::append(&line);
}

macro_rules! log {
    ($level:ident, $($message:tt)*) => {
        if $crate::os::log::enabled($crate::os::log::Level::$level) {
            $crate::os::log::write(format_args!($($message)*));
        }
    };
}
