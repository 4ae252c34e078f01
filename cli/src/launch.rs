//! Becoming another program, with the shim loaded into it.

use std::convert::Infallible;
use std::env;
use std::ffi::{OsStr, OsString};
use std::io::{self, ErrorKind};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::Command;

use anyhow::Result;

use crate::report::{CANNOT_EXECUTE, Failure, NOT_FOUND};
use crate::styling::Styling;
use crate::{shim, sigpipe};

/// Replaces this process, so that the exit status and signals are the program's own.
pub fn exec_with_shim(program: &mut Command, styling: &Styling) -> Result<Infallible> {
    program.envs(styling.variables()?);
    let inherited = env::var_os("LD_PRELOAD").unwrap_or_default();
    program.env("LD_PRELOAD", append_once(inherited, &shim::path()?));
    let error = sigpipe::pass_on(program).exec();
    sigpipe::ignore();
    Err(cannot_start(Path::new(program.get_program()), &error).into())
}

fn append_once(mut preload: OsString, shim: &Path) -> OsString {
    let resolve = |path: &Path| path.canonicalize().unwrap_or_else(|_| path.into());
    let already_listed = (preload.as_bytes().split(|byte| b" :".contains(byte)))
        .map(|entry| Path::new(OsStr::from_bytes(entry)))
        // The loader does not look for a bare name in the current folder, as `resolve` would.
        .filter(|entry| entry.components().count() > 1)
        .any(|entry| resolve(entry) == resolve(shim));
    if !already_listed {
        if !preload.is_empty() {
            preload.push(":");
        }
        preload.push(shim);
    }
    preload
}

fn cannot_start(program: &Path, error: &io::Error) -> Failure {
    let is_bare_name = !program.as_os_str().as_bytes().contains(&b'/');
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
