//! A dump as a command's argument: a file, or `-` for standard input.

use std::cell::OnceCell;
use std::fmt;
use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use inkgl_core::dump::{DumpReader, Frames};

use crate::report;

pub type DumpInput = io::Take<File>;
pub type InputReader = DumpReader<DumpInput>;

#[derive(clap::Args)]
pub struct Source {
    /// A file from `inkgl run --dump`, or - for standard input
    #[arg(value_name = "DUMP")]
    pub path: PathBuf,
    /// The file's length when it was first opened, or `None` for a pipe. Reading stops there, since
    /// a reader might never catch up with a program that is still writing the dump.
    #[arg(skip)]
    first_length: OnceCell<Option<u64>>,
}

impl Source {
    pub fn new(path: &Path) -> Self {
        Self { path: path.into(), first_length: OnceCell::new() }
    }

    fn is_standard_input(&self) -> bool {
        self.path == Path::new("-")
    }

    /// Whether the dump is a regular file, given by name. Unlike a pipe, such a file can be read
    /// twice, and does not set the pace of a replay.
    pub fn is_named_file(&self) -> bool {
        !self.is_standard_input() && self.path.is_file()
    }

    /// The file's length in bytes. `None` for a pipe, and before `open`.
    pub fn length(&self) -> Option<u64> {
        *self.first_length.get()?
    }

    pub fn open(&self) -> Result<InputReader> {
        let input = if self.is_standard_input() {
            ensure!(
                !io::stdin().is_terminal(),
                "standard input is a terminal; pipe a dump into it"
            );
            standard_input()
        } else {
            File::open(&self.path)
        };
        let input = input.with_context(|| format!("cannot open {self}"))?;
        let length = self.first_length.get_or_init(|| {
            input.metadata().ok().filter(|found| found.is_file()).map(|found| found.len())
        });
        DumpReader::new(input.take(length.unwrap_or(u64::MAX))).with_context(|| self.to_string())
    }

    /// The name of the program that was dumped. It is empty for a pipe, which can be read only once.
    pub fn program(&self) -> String {
        let read = || self.open().ok()?.read_start().ok();
        self.is_named_file().then(read).flatten().unwrap_or_default()
    }

    /// Warns if the dump is cut off. The reader must have reached the end.
    pub fn warn_if_cut_off(&self, reader: &InputReader) {
        reader.warning().inspect(|warning| report::say(format_args!("{self}: {warning}")));
    }
}

impl fmt::Display for Source {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        if self.is_standard_input() {
            out.write_str("standard input")
        } else {
            write!(out, "{:?}", self.path)
        }
    }
}

/// `--frame` and `--frames`.
#[derive(clap::Args)]
pub struct Selection {
    /// Only this frame. Frames have the numbers that they had in the program, from 1
    #[arg(long, value_name = "N", conflicts_with = "frames")]
    frame: Option<Frames>,
    /// Only these frames: 100-200, or 100- for the rest
    #[arg(long, value_name = "A-B")]
    frames: Option<Frames>,
}

impl Selection {
    pub fn get(&self) -> Option<Frames> {
        self.frame.or(self.frames)
    }
}

#[cfg(unix)]
fn standard_input() -> io::Result<File> {
    std::os::fd::AsFd::as_fd(&io::stdin()).try_clone_to_owned().map(File::from)
}

#[cfg(windows)]
fn standard_input() -> io::Result<File> {
    std::os::windows::io::AsHandle::as_handle(&io::stdin()).try_clone_to_owned().map(File::from)
}
