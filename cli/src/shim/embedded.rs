//! Libraries embedded in the command's own file, since `cargo install` installs nothing else.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

use anyhow::{Context, Result};

use super::{Platform, folder};

/// The bytes of a library from the build script, which leaves the file empty if it did not build
/// that library.
macro_rules! built {
    ($name:literal) => {
        Some(&include_bytes!(concat!(env!("OUT_DIR"), "/", $name))[..]).filter(|it| !it.is_empty())
    };
}

pub fn shim(platform: Platform) -> Option<&'static [u8]> {
    match platform {
        Platform::Linux64 => built!("linux64"),
        Platform::Linux32 => built!("linux32"),
        Platform::Win64 => built!("win64"),
        Platform::Win32 => built!("win32"),
    }
}

/// The 32-bit library that only says that the 32-bit shim is missing.
#[cfg(unix)]
pub fn notice() -> Option<&'static [u8]> {
    built!("notice")
}

/// Writes `contents` to a file in the user's cache, or else in a temporary folder, and returns its
/// path. An existing file is rewritten only if it differs.
pub fn unpack(contents: &[u8], name: &str) -> Result<PathBuf> {
    let home_cache = env::home_dir().map(|home| home.join(".cache").into());
    folder::absolute([env::var_os("XDG_CACHE_HOME"), home_cache])
        .take(1)
        .map(|cache| cache.join("inkgl"))
        .chain(folder::temporary_parents())
        .find_map(|parent| unpack_under(&parent, contents, name).ok())
        .context(
            "cannot unpack the shim; set XDG_CACHE_HOME to a writable folder that programs may \
             run from",
        )
}

fn unpack_under(parent: &Path, contents: &[u8], name: &str) -> io::Result<PathBuf> {
    let folder = folder::private(parent, contents)?;
    #[cfg(unix)]
    if is_noexec(&folder)? {
        return Err(io::ErrorKind::PermissionDenied.into());
    }
    let file = folder.join(name);
    if !fs::read(&file).is_ok_and(|found| found == contents) {
        folder::write_atomically(&file, contents, true)?;
    }
    Ok(file)
}

/// Whether the folder is mounted `noexec`.
#[cfg(unix)]
fn is_noexec(folder: &Path) -> io::Result<bool> {
    let path = std::ffi::CString::new(folder.as_os_str().as_encoded_bytes())?;
    // SAFETY: the struct is plain data, and the path is a C string.
    unsafe {
        let mut mount: libc::statvfs = std::mem::zeroed();
        Ok(libc::statvfs(path.as_ptr(), &mut mount) == 0 && mount.f_flag & libc::ST_NOEXEC != 0)
    }
}
