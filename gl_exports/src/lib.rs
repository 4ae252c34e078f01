//! The GL, GLX and EGL entry points, and nothing else. Each has the contract of the function that
//! it stands for.
#![allow(non_snake_case, clippy::missing_safety_doc)]

#[cfg(not(all(target_os = "linux", target_env = "gnu", target_arch = "x86_64")))]
compile_error!("the shim needs x86-64 Linux with glibc");

#[macro_use]
mod entry;
mod egl;
mod glx;
mod lookup;
mod trampoline;

use egl::*;
use glx::*;

inkgl_core::each_export!();
