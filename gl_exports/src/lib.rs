//! The GL, GLX and EGL entry points, and nothing else. Each has the contract of the function that
//! it stands for.
#![allow(non_snake_case, clippy::missing_safety_doc)]

#[cfg(not(all(target_os = "linux", target_env = "gnu", target_arch = "x86_64")))]
compile_error!("the shim needs x86-64 Linux with glibc");

#[macro_use]
mod entry;
mod deep_binding;
mod egl;
mod glx;
mod lookup;
mod trampoline;

use egl::*;
use glx::*;

inkgl_core::each_export!();

/// Tells the shim from a real libGL: in a file for `inkgl install`, and in memory for the loader.
#[unsafe(no_mangle)]
pub static inkgl_shim_marker: [u8; 32] = *b"This library is the inkgl shim.\0";
