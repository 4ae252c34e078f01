//! Becoming another program, with the shim loaded into it.

use std::convert::Infallible;
use std::env;
use std::ffi::{OsStr, OsString};
use std::io::{self, ErrorKind};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::MetadataExt;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

use crate::report::{self, CANNOT_EXECUTE, Failure, NOT_FOUND};
use crate::styling::Styling;
use crate::{elf, shim, sigpipe};

/// Replaces this process, so that the exit status and signals are the program's own.
pub fn exec_with_shim(program: &mut Command, styling: &Styling) -> Result<Infallible> {
    program.envs(styling.variables()?);
    let inherited = env::var_os("LD_PRELOAD").unwrap_or_default();
    let shim = shim::path()?;
    if locate(program.get_program()).is_some_and(|file| elf::is_32_bit(&file)) {
        report::say(format_args!(
            "{:?} is a 32-bit program and the shim is 64-bit only, so it runs unstyled",
            program.get_program()
        ));
        if !inherited.is_empty() {
            program.env("LD_PRELOAD", without(&inherited, &shim));
        }
    } else {
        program.env("LD_PRELOAD", append_once(inherited, &shim));
    }
    let error = sigpipe::pass_on(program).exec();
    sigpipe::ignore();
    Err(cannot_start(Path::new(program.get_program()), &error).into())
}

/// The file that `exec` will choose.
fn locate(program: &OsStr) -> Option<PathBuf> {
    if program.as_bytes().contains(&b'/') {
        return Some(program.into());
    }
    let folders = env::var_os("PATH").unwrap_or_else(|| "/bin:/usr/bin".into());
    env::split_paths(&folders).map(|folder| folder.join(program)).find(|path| {
        path.metadata().is_ok_and(|found| found.is_file() && found.mode() & 0o111 != 0)
    })
}

fn entries(preload: &OsStr) -> impl Iterator<Item = &OsStr> {
    preload.as_bytes().split(|byte| b" :".contains(byte)).map(OsStr::from_bytes)
}

fn names_shim(entry: &OsStr, shim: &Path) -> bool {
    let resolve = |path: &Path| path.canonicalize().unwrap_or_else(|_| path.into());
    // The loader does not look for a bare name in the current folder, as `resolve` would.
    entry.as_bytes().contains(&b'/') && resolve(entry.as_ref()) == resolve(shim)
}

fn without(preload: &OsStr, shim: &Path) -> OsString {
    let others: Vec<_> = entries(preload).filter(|entry| !names_shim(entry, shim)).collect();
    others.join(OsStr::new(":"))
}

fn append_once(mut preload: OsString, shim: &Path) -> OsString {
    if !entries(&preload).any(|entry| names_shim(entry, shim)) {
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
