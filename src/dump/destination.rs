//! The file or pipe that a dump goes to. Nothing that is there already is written over.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use crate::os::descriptor::{Checked, out_of_the_way};
use crate::os::process;

const MOST_NUMBERED_NAMES: u32 = 9999;

pub struct Destination {
    pub path: PathBuf,
    /// `None` until the writer opens the file, which for a pipe may take long.
    file: Option<Checked<File>>,
}

enum OpenError {
    Taken,
    Failed(io::Error),
}

/// Whether a dump at `path` would replace existing data.
pub fn is_taken(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|found| found.is_file() && found.len() > 0)
}

fn is_stream(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|found| !found.is_file() && !found.is_dir())
}

fn is_text(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("txt"))
}

fn open(path: &Path) -> Result<Checked<File>, OpenError> {
    if is_taken(path) {
        return Err(OpenError::Taken);
    }
    // The last lines of a text are written over when an error is marked in them.
    let file = File::options().write(true).append(!is_text(path)).create(true).open(path);
    let file = out_of_the_way(file.map_err(OpenError::Failed)?);
    // A child process inherits `INKGL_DUMP`, and may get here before its parent has written a byte.
    let is_ours =
        process::claim(&file) && file.metadata().is_ok_and(|it| !it.is_file() || it.len() == 0);
    is_ours.then(|| Checked::new(file)).ok_or(OpenError::Taken)
}

impl OpenError {
    fn explain(self, path: &Path) -> String {
        match self {
            Self::Taken if is_stream(path) => format!("another process is dumping to {path:?}"),
            Self::Taken => format!("{path:?} exists, and a dump never overwrites a file"),
            Self::Failed(error) => format!("cannot write the dump {path:?}: {error}"),
        }
    }
}

impl Destination {
    /// A dump to `path`, or to a numbered name beside it if `path` is taken when the dump starts.
    pub fn near(path: PathBuf) -> Self {
        Self { path, file: None }
    }

    pub fn exactly(path: &Path) -> Result<Self, String> {
        let file = (!is_stream(path)).then(|| open(path)).transpose();
        Ok(Self { path: path.into(), file: file.map_err(|refusal| refusal.explain(path))? })
    }

    pub fn is_text(&self) -> bool {
        is_text(&self.path)
    }

    pub fn open(&mut self) -> Result<Checked<File>, String> {
        let wanted = self.path.clone();
        let refusal = match self.file.take().map_or_else(|| open(&wanted), Ok) {
            Ok(file) => return Ok(file),
            Err(OpenError::Taken) if !is_stream(&wanted) && !wanted.starts_with("/dev") => {
                OpenError::Taken
            }
            Err(refusal) => return Err(refusal.explain(&wanted)),
        };
        for path in (2..=MOST_NUMBERED_NAMES).map(|number| numbered(&wanted, number)) {
            match open(&path) {
                Ok(file) => {
                    log!(Warn, "{wanted:?} exists, so this process dumps to {path:?}");
                    self.path = path;
                    return Ok(file);
                }
                Err(OpenError::Taken) => {}
                Err(failed) => return Err(failed.explain(&path)),
            }
        }
        Err(refusal.explain(&wanted))
    }
}

fn numbered(path: &Path, number: u32) -> PathBuf {
    let mut name = path.file_stem().unwrap_or_default().to_owned();
    name.push(format!("-{number}"));
    if let Some(extension) = path.extension() {
        name.push(".");
        name.push(extension);
    }
    path.with_file_name(name)
}
