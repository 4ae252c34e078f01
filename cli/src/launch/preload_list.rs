//! Finds the shim's place among the other libraries in `LD_PRELOAD`.

use std::ffi::{CStr, CString, OsStr, OsString, c_char};
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::ptr;

use crate::shim::binary::{self, Binary};

/// Puts `shim` in the list, in place of any other copy, since two would style each other's drawing.
/// It goes before every library that wraps GL, because such a library may call the driver directly
/// and hide the program from those behind it. Other libraries keep their places.
pub fn with_shim(preload: &OsStr, mut shim: Option<&OsStr>) -> OsString {
    let entries = preload.as_bytes().split(|byte| b" :".contains(byte)).map(OsStr::from_bytes);
    let mut kept = Vec::new();
    for entry in entries.filter(|entry| !entry.is_empty()) {
        let library = describe(entry);
        if library.as_ref().is_some_and(|it| it.wraps_gl || it.is_shim) {
            kept.extend(shim.take());
        }
        if !library.is_some_and(|it| it.is_shim) {
            kept.push(entry);
        }
    }
    kept.extend(shim);
    kept.join(OsStr::new(":"))
}

fn describe(entry: &OsStr) -> Option<Binary> {
    // A bare name is not looked for in the current folder, since the loader does not look there.
    let as_written = || {
        let parts = Path::new(entry).iter().filter(|part| *part != "$PLATFORM");
        entry.as_bytes().contains(&b'/').then(|| PathBuf::from_iter(parts))
    };
    binary::read(&loaded_file(entry).or_else(as_written)?).ok()?
}

/// The file that the loader found for an entry, when it preloaded the list into this process.
fn loaded_file(entry: &OsStr) -> Option<PathBuf> {
    /// The public start of the loader's `link_map`.
    #[repr(C)]
    struct LinkMap {
        base: usize,
        name: *const c_char,
    }
    let entry = CString::new(entry.as_bytes()).ok()?;
    let mut library: *const LinkMap = ptr::null();
    // SAFETY: nothing is loaded, the handle is never closed, and a link map's name is a C string.
    let name = unsafe {
        let handle =
            ptr::NonNull::new(libc::dlopen(entry.as_ptr(), libc::RTLD_LAZY | libc::RTLD_NOLOAD))?;
        libc::dlinfo(handle.as_ptr(), libc::RTLD_DI_LINKMAP, (&raw mut library).cast());
        CStr::from_ptr(library.as_ref()?.name)
    };
    Some(OsStr::from_bytes(name.to_bytes()).into())
}
