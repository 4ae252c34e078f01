//! Reads the user's files, in any common text encoding and within limits of size.

use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

const LARGEST_TEXT: u64 = 256 << 10;

/// A file's size and times at one moment. They differ once it has been saved, replaced or removed.
#[derive(Clone, Debug, PartialEq)]
pub struct FileStamp {
    pub path: PathBuf,
    found: Option<(u64, [Option<SystemTime>; 2])>,
}

impl FileStamp {
    pub fn of(path: &Path) -> Self {
        let found =
            fs::metadata(path).map(|it| (it.len(), [it.modified().ok(), it.created().ok()]));
        Self { path: path.into(), found: found.ok() }
    }
}

/// Resolves a path from a style or config file, which may have been written with Windows
/// separators.
pub fn locate(folder: &Path, name: &str) -> PathBuf {
    Some(folder.join(name))
        .filter(|path| path.exists())
        .unwrap_or_else(|| folder.join(name.replace('\\', "/")))
}

pub fn bytes(path: &Path, limit: u64) -> Result<Vec<u8>, String> {
    let failed = |error: std::io::Error| format!("cannot read {path:?}: {error}");
    // Opening a pipe would block the program for ever.
    if !fs::metadata(path).map_err(failed)?.is_file() {
        return Err(format!("{path:?} is not a regular file"));
    }
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(limit + 1).read_to_end(&mut bytes))
        .map_err(failed)?;
    if bytes.len() as u64 > limit {
        return Err(format!("{path:?} is larger than the limit of {} KiB", limit >> 10));
    }
    Ok(bytes)
}

/// Reads a UTF-8 or UTF-16 file, and turns every line ending into a line feed.
pub fn text(path: &Path) -> Result<String, String> {
    let bytes = bytes(path, LARGEST_TEXT)?;
    let utf16 = |unit: fn([u8; 2]) -> u16| {
        String::from_utf16_lossy(&bytes.as_chunks().0.iter().copied().map(unit).collect::<Vec<_>>())
    };
    // With no byte-order mark, the first character is ASCII and its zero byte tells the order.
    let text = match bytes[..] {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
            return Err(format!("{path:?} is UTF-32; save it as UTF-8"));
        }
        [0xff, 0xfe, ..] | [1..=255, 0, ..] => utf16(u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=255, ..] => utf16(u16::from_be_bytes),
        // Text in another code page can only be in a comment, or in a path that will then be
        // reported.
        _ => String::from_utf8_lossy(&bytes).into_owned(),
    };
    Ok(text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n"))
}
