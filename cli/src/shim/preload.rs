//! Names for the shim that the dynamic loader can take.

use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};
use std::{fs, io};

use anyhow::{Context, Result};

use super::{PRELOADED_FILE, Platform, embedded, find, folder};

/// What glibc's loader puts for `$PLATFORM`, by processor. Unlike `$LIB`, it is the same in every
/// distribution. It comes out empty if a script has the shell expand it.
const PLATFORMS_64: &[&str] = &["x86_64", "haswell", "xeon_phi", ""];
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

/// An entry for `LD_PRELOAD` that gives each process the library of its own width.
pub fn for_both_widths() -> Result<PathBuf> {
    let wide = find(Platform::Linux64)?;
    let notice = || embedded::unpack(embedded::notice()?, "libinkgl-notice.so").ok();
    let narrow = find(Platform::Linux32).ok().or_else(notice);
    match narrow.and_then(|it| folder_of_links(&[(PLATFORMS_64, &wide), (PLATFORMS_32, &it)])) {
        Some(folder) => Ok(folder.join("$PLATFORM").join(PRELOADED_FILE)),
        None => path(),
    }
}

/// The loader splits `LD_PRELOAD` at spaces and colons, expands `$LIB`, and has no escapes.
fn is_preloadable(path: &Path) -> bool {
    !path.as_os_str().as_bytes().iter().any(|byte| b" :$".contains(byte))
}

/// Each library is linked to from each of its subfolders. The links stay, since the program's
/// children need them too. Later runs use the same ones.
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
    // An earlier run may have made it.
    let made = symlink(library, &link);
    if fs::read_link(&link)? == library { Ok(()) } else { made }
}
