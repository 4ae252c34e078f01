//! Starting a program that finds the shim before the system's `opengl32.dll`. A child inherits the folder
//! that its parent has given to `SetDllDirectory`, so nothing is placed beside the program.

use std::convert::Infallible;
use std::ffi::OsStr;
use std::os::windows::ffi::OsStrExt;
use std::path::{self, Path, PathBuf};
use std::process::{self, Command};
use std::{env, io, ptr};

use anyhow::{Context, Result};
use windows_sys::Win32::System::LibraryLoader::SetDllDirectoryW;

use super::cannot_start;
use crate::report;
use crate::shim::{self, Platform, binary};

pub fn exec(command: &mut Command) -> Result<Infallible> {
    let named = PathBuf::from(command.get_program());
    let program = locate(named.as_os_str())
        .ok_or_else(|| cannot_start(&named, &io::ErrorKind::NotFound.into()))?;
    let platform = binary::platform(&program).filter(|it| it.is_windows()).unwrap_or(Platform::OWN);
    let beside = program.with_file_name(platform.drop_in_file());
    if binary::is_shim(&beside).is_ok_and(|is_shim| !is_shim) {
        report::say(format_args!(
            "{named:?} may run unstyled, since Windows prefers its own {beside:?}; the manual's page on Windows says how to use both"
        ));
    }
    // Rust's own search leaves the working folder out, and a shell's does not.
    let mut located = Command::new(program);
    located
        .args(command.get_args())
        .envs(command.get_envs().filter_map(|(name, value)| Some((name, value?))));
    let shim = shim::loadable(platform)?;
    preload(&mut located, Some(&shim))?;
    // PyOpenGL looks for the DLL on `PATH` alone.
    let listed = env::var_os("PATH").unwrap_or_default();
    located.envs(
        env::join_paths([shim.with_file_name("")].into_iter().chain(env::split_paths(&listed)))
            .map(|it| ("PATH", it)),
    );
    let status = located.status().map_err(|error| cannot_start(&named, &error))?;
    process::exit(status.code().unwrap_or(1))
}

/// Has the commands that are started from now on find this shim, or none.
pub fn preload(_: &mut Command, shim: Option<&Path>) -> Result<()> {
    let folder = shim
        .and_then(Path::parent)
        .map(|it| Vec::from_iter(it.as_os_str().encode_wide().chain([0])));
    // SAFETY: the argument is null, or text that ends with a zero.
    let is_set = unsafe { SetDllDirectoryW(folder.as_ref().map_or(ptr::null(), Vec::as_ptr)) } != 0;
    is_set.then_some(()).ok_or_else(io::Error::last_os_error).context("cannot offer the shim")
}

/// The file that a shell would start.
fn locate(name: &OsStr) -> Option<PathBuf> {
    let listed = env::var_os("PATH").unwrap_or_default();
    let places =
        [PathBuf::new()].into_iter().chain(env::split_paths(&listed)).map(|it| it.join(name));
    let mut files = places.flat_map(|it| {
        [".exe", ""]
            .map(|ending| PathBuf::from([it.as_os_str(), ending.as_ref()].join(OsStr::new(""))))
    });
    path::absolute(files.find(|it| it.is_file())?).ok()
}
