//! The GL, GLX, EGL and WGL entry points, and nothing else. Each has the contract of the function
//! that it stands for.
#![allow(non_snake_case, clippy::missing_safety_doc)]

#[cfg(not(all(
    any(target_os = "linux", target_os = "windows"),
    any(target_arch = "x86_64", target_arch = "x86"),
    target_env = "gnu",
)))]
compile_error!("the shim needs an x86 or x86-64 target: Linux with glibc, or Windows with MinGW");

#[macro_use]
mod entry;
mod last_error;
#[cfg(unix)]
mod linux;
mod lookup;
mod saved_arguments;
mod trampoline;
#[cfg(windows)]
mod windows;

#[cfg(unix)]
use linux::*;
#[cfg(windows)]
use windows::*;

inkgl_core::each_export!();

#[global_allocator]
static ALLOCATOR: inkgl_core::abi::Allocator = inkgl_core::abi::Allocator;

/// Tells the shim from a real GL library: in a file for `inkgl install`, and in memory for the
/// loader.
#[unsafe(no_mangle)]
pub static inkgl_shim_marker: [u8; 32] = *b"This library is the inkgl shim.\0";
