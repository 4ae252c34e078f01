//! Names for the shim that the dynamic loader can take.

use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};
use std::{fs, io};

use anyhow::{Context, Result};

use super::{PRELOADED_FILE, Platform, embedded, find, folder};

/// The values that glibc's loader gives `$PLATFORM` in a 64-bit process. Unlike those of `$LIB`,
/// they do not vary between distributions. The value is empty if a script has the shell expand it.
const PLATFORMS_64: &[&str] = &["x86_64", "haswell", "xeon_phi", ""];
/// The values of `$PLATFORM` in a 32-bit process.
const PLATFORMS_32: &[&str] = &["i686", "i586"];

/// An absolute path to the 64-bit shim that is fit for `LD_PRELOAD`.
pub fn path() -> Result<PathBuf> {
    let shim = find(Platform::Linux64)?;
    if is_preloadable(&shim) {
        return Ok(shim);
    }
    let folder = folder_of_links(&[(&[""], &shim)]).with_context(|| {
        format!(
            "LD_PRELOAD cannot hold the space, colon or dollar sign in {shim:?}, and no link \
             to it could be made; move it, or set TMPDIR to a writable folder"
        )
    })?;
    Ok(folder.join(PRELOADED_FILE))
}

/// An entry for `LD_PRELOAD` that gives each process the library for its word size, 32 or 64 bits.
pub fn for_both_word_sizes() -> Result<PathBuf> {
    let library_64 = find(Platform::Linux64)?;
    let notice = || embedded::unpack(embedded::notice()?, "libinkgl-notice.so").ok();
    let library_32 = find(Platform::Linux32).ok().or_else(notice);
    match library_32
        .and_then(|it| folder_of_links(&[(PLATFORMS_64, &library_64), (PLATFORMS_32, &it)]))
    {
        Some(folder) => Ok(folder.join("$PLATFORM").join(PRELOADED_FILE)),
        None => path(),
    }
}

/// The loader splits `LD_PRELOAD` at spaces and colons, expands `$LIB`, and has no escapes.
fn is_preloadable(path: &Path) -> bool {
    !path.as_os_str().as_bytes().iter().any(|byte| b" :$".contains(byte))
}

/// Makes a private folder, with a link to each library in each of the subfolders listed with it.
/// The links are never removed, since the program's children need them too, and later runs reuse
/// them.
fn folder_of_links(libraries: &[(&[&str], &Path)]) -> Option<PathBuf> {
    let link_under = |parent: PathBuf| -> io::Result<PathBuf> {
        let folder = folder::private(&parent, libraries)?;
        for (subfolders, library) in libraries {
            subfolders.iter().try_for_each(|subfolder| link(library, &folder.join(subfolder)))?;
        }
        Ok(folder)
    };
    let mut parents = folder::temporary_parents().filter(|parent| is_preloadable(parent));
    parents.find_map(|parent| link_under(parent).ok())
}

fn link(library: &Path, folder: &Path) -> io::Result<()> {
    fs::create_dir_all(folder)?;
    let link = folder.join(PRELOADED_FILE);
    // An earlier run may have made the link.
    let made = symlink(library, &link);
    if fs::read_link(&link)? == library { Ok(()) } else { made }
}
