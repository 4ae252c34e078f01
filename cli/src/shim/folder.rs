//! Private folders and atomic writes, for the libraries that we make programs load.

use std::env;
use std::ffi::OsString;
use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, Write};
#[cfg(unix)]
use std::os::unix::fs::{DirBuilderExt, MetadataExt, PermissionsExt};
use std::path::{Path, PathBuf};

/// The folders for files that need last only until the next boot, best first.
pub fn temporary_parents() -> impl Iterator<Item = PathBuf> {
    let last = if cfg!(unix) { "/tmp".into() } else { env::temp_dir().into() };
    absolute([env::var_os("XDG_RUNTIME_DIR"), env::var_os("TMPDIR"), Some(last)])
}

pub fn absolute<const N: usize>(paths: [Option<OsString>; N]) -> impl Iterator<Item = PathBuf> {
    paths.into_iter().flatten().map(PathBuf::from).filter(|path| path.is_absolute())
}

/// Makes a folder under `parent` that only this user can write to. Equal keys give one folder.
pub fn private(parent: &Path, key: impl Hash) -> io::Result<PathBuf> {
    let mut hasher = DefaultHasher::new();
    key.hash(&mut hasher);
    make_private(parent, hasher.finish())
}

/// A user's home and temporary folder are private on Windows, and so is what is made in them.
#[cfg(windows)]
fn make_private(parent: &Path, key: u64) -> io::Result<PathBuf> {
    let folder = parent.join(format!("inkgl-{key:016x}"));
    fs::create_dir_all(&folder).map(|()| folder)
}

#[cfg(unix)]
fn make_private(parent: &Path, key: u64) -> io::Result<PathBuf> {
    // SAFETY: `geteuid` has no preconditions.
    let user = unsafe { libc::geteuid() };
    let folder = parent.join(format!("inkgl-{user}-{key:016x}"));
    fs::DirBuilder::new().recursive(true).mode(0o700).create(&folder)?;

    // Whoever can write to the folder chooses the code that the program loads.
    let found = fs::symlink_metadata(&folder)?;
    if !found.is_dir() || found.uid() != user || found.mode() & 0o022 != 0 {
        return Err(io::ErrorKind::PermissionDenied.into());
    }
    Ok(folder)
}

/// Writes a temporary file and renames it to `path`. Overwriting the file itself would crash a game
/// that has the old library mapped.
pub fn write_atomically(path: &Path, contents: &[u8], replace: bool) -> io::Result<()> {
    let mut copy =
        tempfile::Builder::new().prefix(".inkgl-").tempfile_in(path.with_file_name(""))?;
    copy.write_all(contents)?;
    #[cfg(unix)]
    copy.as_file().set_permissions(fs::Permissions::from_mode(0o644))?;
    copy.as_file().sync_all()?;
    if replace { copy.persist(path) } else { copy.persist_noclobber(path) }?;
    Ok(())
}
