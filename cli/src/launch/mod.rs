//! Starting another program with the shim loaded into it.

#[cfg_attr(unix, path = "unix.rs")]
#[cfg_attr(windows, path = "windows.rs")]
mod platform;
#[cfg(unix)]
mod preload_list;
#[cfg(unix)]
mod sigpipe;
#[cfg(unix)]
mod wine;

use std::convert::Infallible;
use std::env;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};
use inkgl_core::control::COMMAND_VARIABLE;
pub use platform::{own_command, own_command_with};

use crate::report::{CANNOT_EXECUTE, Failure, NOT_FOUND};
use crate::styling::Styling;

/// Runs the program, and ends with its exit status.
pub fn exec_with_shim(program: &mut Command, styling: &Styling) -> Result<Infallible> {
    program.envs(styling.variables()?);
    platform::exec(program.envs(env::current_exe().map(|own| (COMMAND_VARIABLE, own))))
}

fn own_executable() -> Result<PathBuf> {
    env::current_exe().context("cannot find the inkgl executable")
}

fn cannot_start(program: &Path, error: &io::Error) -> Failure {
    let is_bare_name = !program.to_string_lossy().contains(std::path::is_separator);
    let (status, reason) = match error.kind() {
        ErrorKind::NotFound if is_bare_name && program.is_file() => {
            (NOT_FOUND, format!("not found on PATH; try ./{}", program.display()))
        }
        ErrorKind::NotFound if is_bare_name => (NOT_FOUND, "not found on PATH".into()),
        ErrorKind::NotFound if program.is_file() => {
            (NOT_FOUND, "its interpreter or dynamic loader is missing".into())
        }
        ErrorKind::NotFound => (NOT_FOUND, "no such file".into()),
        _ if program.is_dir() => (CANNOT_EXECUTE, "it is a folder".into()),
        _ => (CANNOT_EXECUTE, error.to_string()),
    };
    Failure { status, messages: vec![format!("cannot run {program:?}: {reason}")] }
}
