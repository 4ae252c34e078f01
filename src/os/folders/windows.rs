//! Where the user's files are on Windows: beside the DLL, as with other mods of a game.

use std::ffi::OsString;
use std::os::windows::ffi::OsStringExt;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;
use std::{env, ptr};

use windows_sys::Win32::Foundation::HMODULE;
use windows_sys::Win32::System::LibraryLoader::{
    GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS, GET_MODULE_HANDLE_EX_FLAG_PIN, GetModuleFileNameW,
    GetModuleHandleExW,
};
use windows_sys::Win32::System::SystemInformation::GetSystemDirectoryW;

pub fn home() -> Option<PathBuf> {
    env::home_dir().filter(|home| home.is_absolute())
}

/// Under `inkgl run`, a DLL with no file of its own follows the command's.
pub fn config_file() -> Option<PathBuf> {
    let own = own_folder().join("inkgl.toml");
    let command = env::var_os("INKGL_COMMAND").filter(|_| !own.exists());
    Some(command.map_or(own, |it| Path::new(&it).with_file_name("inkgl.toml")))
}

/// The default folder for the files that hotkeys save. A game under Program Files may not write to
/// its own folder.
pub fn default_output() -> PathBuf {
    home().map_or_else(|| own_folder().into(), |home| home.join("Pictures")).join("inkgl")
}

/// The folder that holds the system's own `opengl32.dll`.
pub fn system_folder() -> PathBuf {
    // SAFETY: the buffer has `PATH_UNITS` units.
    read_path(|to| unsafe { GetSystemDirectoryW(to, PATH_UNITS) })
}

/// The length of the longest path that Windows allows, in UTF-16 units.
const PATH_UNITS: u32 = 32_768;

/// The folder that this DLL is in.
pub fn own_folder() -> &'static Path {
    static FOLDER: LazyLock<PathBuf> = LazyLock::new(|| {
        // SAFETY: the buffer has `PATH_UNITS` units.
        let file = read_path(|to| unsafe { GetModuleFileNameW(pinned_module(), to, PATH_UNITS) });
        file.parent().map(Into::into).unwrap_or_default()
    });
    &FOLDER
}

/// This DLL, which from now on is never unloaded.
pub fn pinned_module() -> HMODULE {
    let flags = GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN;
    let mut module = ptr::null_mut();
    // SAFETY: with these flags, the name is any address in the module.
    unsafe { GetModuleHandleExW(flags, pinned_module as *const u16, &mut module) };
    module
}

/// Reads a path that `fill` writes to a buffer of `PATH_UNITS` units. `fill` returns its length.
fn read_path(fill: impl FnOnce(*mut u16) -> u32) -> PathBuf {
    let mut units = vec![0; PATH_UNITS as usize];
    let length = fill(units.as_mut_ptr());
    units.truncate(length as usize);
    OsString::from_wide(&units).into()
}
