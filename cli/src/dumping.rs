//! `--dump` and `--frames`.

use std::io;
use std::path::{self, Path, PathBuf};
use std::process::Command;

use anyhow::Result;
use inkgl_core::dump::{self, DUMP_VARIABLE, FRAMES_VARIABLE, Frames};

use crate::report::bad_usage;

#[derive(clap::Args)]
pub struct Dumping {
    /// Record the program's calls in a new file; as text if its name ends in .txt. `-` is standard
    /// output, and moves the program's own output to standard error
    #[arg(long, value_name = "FILE")]
    dump: Option<PathBuf>,
    /// Record only these frames, which count from 1: 7, 100-200 or 100-
    #[arg(long, value_name = "A-B")]
    frames: Option<Frames>,
}

impl Dumping {
    pub fn apply(&self, program: &mut Command) -> Result<()> {
        match &self.dump {
            Some(path) if path == Path::new("-") => {
                _ = program.env(DUMP_VARIABLE, take_standard_output()?).stdout(io::stderr())
            }
            Some(path) => _ = program.env(DUMP_VARIABLE, checked(path)?),
            None if self.frames.is_some() && std::env::var_os(DUMP_VARIABLE).is_none() => {
                return Err(bad_usage("--frames needs --dump FILE"));
            }
            None => {}
        }
        if let Some(frames) = self.frames {
            program.env(FRAMES_VARIABLE, frames.to_string());
        }
        Ok(())
    }
}

/// The dump's absolute path. The path is checked now, so that a mistake does not cost the user a
/// whole session of the game.
fn checked(path: &Path) -> Result<PathBuf> {
    let path = path::absolute(path).map_err(|_| bad_usage("--dump needs a file's name"))?;
    if dump::is_taken(&path) {
        return Err(bad_usage(format!("{path:?} exists, and a dump never overwrites a file")));
    } else if path.is_dir() {
        return Err(bad_usage(format!("{path:?} is a folder; --dump needs a file's name")));
    }
    if let Some(folder) = path.parent().filter(|_| !path.exists()) {
        tempfile::tempfile_in(folder).map_err(|error| {
            bad_usage(format!("cannot write a dump in {folder:?}: {}", error.kind()))
        })?;
    }
    Ok(path)
}

#[cfg(windows)]
fn take_standard_output() -> Result<String> {
    Err(bad_usage("on Windows, --dump needs a file's name"))
}

/// Duplicates our standard output for the program to inherit, and returns the copy's `/dev/fd`
/// path.
#[cfg(unix)]
fn take_standard_output() -> Result<String> {
    use std::io::IsTerminal;
    use std::os::fd::AsRawFd;

    use anyhow::Context;
    /// Shell scripts choose descriptors below this number.
    const LOWEST_DESCRIPTOR: i32 = 100;
    if io::stdout().is_terminal() {
        return Err(bad_usage(
            "a dump is no text; pipe `--dump -` into `inkgl print -` or `inkgl replay -`",
        ));
    }
    // SAFETY: `F_DUPFD` only copies a descriptor, and touches no memory.
    let copy = unsafe { libc::fcntl(io::stdout().as_raw_fd(), libc::F_DUPFD, LOWEST_DESCRIPTOR) };
    let copy = (copy >= 0).then_some(copy).ok_or_else(io::Error::last_os_error);
    Ok(format!("/dev/fd/{}", copy.context("cannot dump to standard output")?))
}
