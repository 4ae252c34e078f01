//! Output, messages and exit statuses. Nothing here panics on a closed pipe.

use std::fmt;
use std::io::{self, ErrorKind, Write};
use std::process::ExitCode;

use anyhow::{Context, Error, Result};

pub const BAD_USAGE: u8 = 2;
pub const CANNOT_EXECUTE: u8 = 126;
pub const NOT_FOUND: u8 = 127;

/// An error with an exit status of its own. Any other error gives status 1.
#[derive(Debug)]
pub struct Failure {
    pub status: u8,
    pub messages: Vec<String>,
}

impl fmt::Display for Failure {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.messages.join("; "))
    }
}

impl std::error::Error for Failure {}

pub fn bad_usage(message: impl Into<String>) -> Error {
    Failure { status: BAD_USAGE, messages: vec![message.into()] }.into()
}

pub fn print(text: &[u8]) -> Result<()> {
    let mut out = io::stdout();
    match out.write_all(text).and_then(|()| out.flush()) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        result => result.context("cannot write to standard output"),
    }
}

pub fn say(message: impl fmt::Display) {
    // There is nowhere left to report a failure to.
    let _ = writeln!(io::stderr(), "inkgl: {}", inkgl_core::shorten(&message.to_string()));
}

pub fn failure(error: &Error) -> ExitCode {
    match error.downcast_ref::<Failure>() {
        Some(failure) => {
            failure.messages.iter().for_each(say);
            failure.status.into()
        }
        None => {
            say(format_args!("{error:#}"));
            ExitCode::FAILURE
        }
    }
}

/// Turns clap's error into a usage error. If clap has help or the version to show instead, this
/// function prints the text and ends the process.
pub fn usage(error: clap::Error) -> Error {
    match error.to_string().trim_end().strip_prefix("error: ") {
        Some(message) => bad_usage(message),
        None => error.exit(),
    }
}
