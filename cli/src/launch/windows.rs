//! Starting a program that finds the shim before the system's `opengl32.dll`. A child inherits the folder
//! that its parent has given to `SetDllDirectory`, except under Wine. There the shim must lie beside the
//! program.

use std::convert::Infallible;
use std::ffi::OsStr;
use std::os::windows::ffi::OsStrExt;
use std::path::{self, Path, PathBuf};
use std::process::{self, Command};
use std::{env, fs, io};

use anyhow::{Context, Result};
use windows_sys::Win32::System::LibraryLoader::{
    GetModuleHandleW, GetProcAddress, SetDllDirectoryW,
};
use windows_sys::{s, w};

use super::{cannot_start, own_executable};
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
    offer_to_children(&shim)?;
    let is_lent = is_wine() && !beside.exists();
    if is_lent {
        fs::copy(&shim, &beside).with_context(|| format!("cannot write {beside:?}"))?;
    }
    // PyOpenGL looks for the DLL on `PATH` alone.
    let listed = env::var_os("PATH").unwrap_or_default();
    located.envs(
        env::join_paths([shim.with_file_name("")].into_iter().chain(env::split_paths(&listed)))
            .map(|it| ("PATH", it)),
    );
    let status = located.status();
    if is_lent {
        let _ = fs::remove_file(&beside);
    }
    let status = status.map_err(|error| cannot_start(&named, &error))?;
    process::exit(status.code().unwrap_or(1))
}

/// This command, to be started again by [`super::exec_with_shim`].
pub fn own_command() -> Result<Command> {
    own_command_with(Some(&shim::path()?))
}

/// This command with this shim, or none. A copy in the cache has the shim beside it.
pub fn own_command_with(shim: Option<&Path>) -> Result<Command> {
    let own = own_executable()?;
    let Some(shim) = shim else { return Ok(Command::new(own)) };
    let (copy, library) = (shim::unpack(&fs::read(own)?, "inkgl.exe")?, fs::read(shim)?);
    let beside = copy.with_file_name(Platform::OWN.drop_in_file());
    if !fs::read(&beside).is_ok_and(|found| found == library) {
        shim::write_atomically(&beside, &library, true)
            .with_context(|| format!("cannot write {beside:?}"))?;
    }
    Ok(Command::new(copy))
}

fn offer_to_children(shim: &Path) -> Result<()> {
    let folder = Vec::from_iter(shim.with_file_name("").as_os_str().encode_wide().chain([0]));
    // SAFETY: the text ends with a zero.
    let is_set = unsafe { SetDllDirectoryW(folder.as_ptr()) } != 0;
    is_set.then_some(()).ok_or_else(io::Error::last_os_error).context("cannot offer the shim")
}

fn is_wine() -> bool {
    // SAFETY: both names end with a zero, and every process has this library.
    unsafe { GetProcAddress(GetModuleHandleW(w!("ntdll.dll")), s!("wine_get_version")) }.is_some()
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
