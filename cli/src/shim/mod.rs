//! Finding the shim for each kind of program.

pub mod binary;
mod embedded;
mod folder;
mod platform;
#[cfg(unix)]
mod preload;

use std::env;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};

#[cfg(windows)]
pub use embedded::unpack;
pub use folder::write_atomically;
pub use platform::Platform;
#[cfg(unix)]
pub use preload::{for_both_word_sizes, path};

/// Without this override, Wine silently ignores the DLL.
pub const WINE_OVERRIDE: &str = "opengl32=n,b";
const PRELOADED_FILE: &str = "libinkgl.so";

/// Print the shim's path, for LD_PRELOAD=$(inkgl lib)
#[derive(clap::Args)]
#[command(after_help = "\
This is the 64-bit shim. `inkgl run` serves 32-bit programs too.

Examples:
  inkgl lib")]
pub struct Lib {}

impl Lib {
    pub fn perform(self) -> Result<()> {
        crate::report::print(&[path()?.as_os_str().as_encoded_bytes(), b"\n"].concat())
    }
}

/// The shim's file. The error says how to get a missing one.
///
/// A file on disk is preferred to the embedded copy, since the file may have been built later.
pub fn find(platform: Platform) -> Result<PathBuf> {
    let executable = env::current_exe().context("cannot find the inkgl executable")?;
    let beside = executable.parent().unwrap_or(&executable);
    let above = beside.parent().unwrap_or(beside);
    let installed = above.join("lib/inkgl");
    let file = installed_file(platform);
    // `cargo build --target` leaves the shim at this path.
    let cross_built = above
        .join(platform.rust_target())
        .join(beside.file_name().unwrap_or_default())
        .join(platform.built_file());
    let candidates = [beside.join(&file), installed.join(&file), cross_built];
    if let Some(found) = candidates.into_iter().find(|path| path.is_file()) {
        return Ok(found);
    }
    if let Some(contents) = embedded::shim(platform) {
        return embedded::unpack(contents, platform.built_file());
    }
    bail!(
        "the shim for {platform} is missing: {} is in neither {beside:?} nor {installed:?}; {}",
        file.display(),
        platform.remedy()
    )
}

/// The shim for the command's own kind of program.
#[cfg(windows)]
pub fn path() -> Result<PathBuf> {
    loadable(Platform::OWN)
}

/// The shim under the name that programs look for, which a build of it does not have.
#[cfg(windows)]
pub fn loadable(platform: Platform) -> Result<PathBuf> {
    match find(platform)? {
        found if found.ends_with(platform.drop_in_file()) => Ok(found),
        found => embedded::unpack(&std::fs::read(found)?, platform.drop_in_file()),
    }
}

fn installed_file(platform: Platform) -> PathBuf {
    match platform {
        Platform::Linux64 => PRELOADED_FILE.into(),
        Platform::Linux32 => Path::new(platform.name()).join(PRELOADED_FILE),
        Platform::Win64 | Platform::Win32 => {
            Path::new(platform.name()).join(platform.drop_in_file())
        }
    }
}

impl Platform {
    /// The kind of program that the command itself is.
    pub const OWN: Self = if cfg!(windows) { Self::Win64 } else { Self::Linux64 };

    /// The system's library that the shim can stand in for.
    pub fn drop_in_file(self) -> &'static str {
        if self.is_windows() { "opengl32.dll" } else { "libGL.so.1" }
    }
}
