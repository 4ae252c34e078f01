//! Files that appear whole or not at all.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};

pub type FileContents = (PathBuf, Vec<u8>);

/// Writes each file under a temporary name in its folder, and only then renames them all, in order.
pub fn write_whole(files: &[FileContents]) -> Result<(), String> {
    let failed = |path: &Path, error: io::Error| format!("cannot write {path:?}: {error}");
    let temp_file = |(path, bytes): &FileContents| {
        TempFile::new(path, bytes).map_err(|error| failed(path, error))
    };
    let temp_files = files.iter().map(temp_file).collect::<Result<Vec<_>, _>>()?;
    temp_files.iter().zip(files).try_for_each(|(temp_file, (path, _))| {
        fs::rename(&temp_file.0, path).map_err(|error| failed(path, error))
    })
}

/// A temporary file, which is removed on drop unless it has been renamed.
struct TempFile(PathBuf);

impl TempFile {
    fn new(destination: &Path, bytes: &[u8]) -> io::Result<Self> {
        static COUNT: AtomicU64 = AtomicU64::new(0);
        if destination.is_dir() {
            return Err(io::ErrorKind::IsADirectory.into());
        }
        loop {
            let number = COUNT.fetch_add(1, Ordering::Relaxed);
            let path =
                destination.with_file_name(format!(".inkgl-{}-{number}.part", std::process::id()));
            let mut file = match fs::File::create_new(&path) {
                Err(error) if error.kind() == io::ErrorKind::AlreadyExists => continue,
                created => created?,
            };
            let temp_file = Self(path);
            file.write_all(bytes)?;
            return Ok(temp_file);
        }
    }
}

impl Drop for TempFile {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.0);
    }
}
