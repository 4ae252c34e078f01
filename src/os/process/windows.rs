//! Threads, exit handlers and file locks on Windows, which has no forks.

use std::fs::File;
use std::os::windows::io::{AsRawHandle, RawHandle};
use std::sync::OnceLock;
use std::{io, thread};

use windows_sys::Win32::Foundation::{
    CloseHandle, ERROR_LOCK_VIOLATION, GENERIC_READ, INVALID_HANDLE_VALUE,
};

use crate::os::panics::catch_panic;

/// Windows ends every other thread before it tells a DLL that the process is ending.
pub const THREADS_END_BEFORE_EXIT: bool = true;

static EXIT_HANDLER: OnceLock<fn()> = OnceLock::new();

#[link(name = "kernel32")]
unsafe extern "system" {
    fn ReOpenFile(file: RawHandle, access: u32, sharing: u32, flags: u32) -> RawHandle;
    fn LockFile(file: RawHandle, low: u32, high: u32, count_low: u32, count_high: u32) -> i32;
}

/// Starts a thread. Never wait for it: under the loader's lock, a new thread does not start.
pub fn spawn(name: &str, work: impl FnOnce() + Send + 'static) -> io::Result<()> {
    thread::Builder::new().name(name.into()).spawn(work).map(drop)
}

/// Does nothing, since on Windows a thread of lower priority may get no time at all.
pub fn lower_priority() {}

pub fn watch_forks() {}

#[inline]
pub fn is_forked_child() -> bool {
    false
}

/// Has `work` run after the program's own exit handlers, which may draw. Only the first call has
/// any effect.
pub fn at_exit(work: fn()) {
    extern "C" fn run() {
        EXIT_HANDLER.get().map(catch_panic);
    }
    if EXIT_HANDLER.set(work).is_ok() {
        // SAFETY: a DLL has its own list of handlers, which run as it is detached.
        unsafe { libc::atexit(run) };
    }
}

/// Locks the file until this process ends. Returns false if another process holds the lock.
pub fn claim(file: &File) -> bool {
    const SHARE_ALL: u32 = 7;
    // SAFETY: the file is open, and the second handle is ours alone.
    unsafe {
        // A handle that only appends may not lock.
        let reader = ReOpenFile(file.as_raw_handle(), GENERIC_READ, SHARE_ALL, 0);
        // A lock shuts readers out too, so it is on a byte far past the end.
        if reader == INVALID_HANDLE_VALUE || LockFile(reader, 0, 1 << 30, 1, 0) != 0 {
            return true;
        }
        let error = io::Error::last_os_error().raw_os_error();
        CloseHandle(reader);
        error != Some(ERROR_LOCK_VIOLATION as i32)
    }
}
