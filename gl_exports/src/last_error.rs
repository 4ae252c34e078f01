//! A Windows program asks `GetLastError` why a WGL call failed, and our own work after the call,
//! even reading a thread-local, changes the answer. Elsewhere this does nothing.

use std::cell::Cell;

#[cfg(windows)]
#[link(name = "kernel32")]
unsafe extern "system" {
    safe fn GetLastError() -> u32;
    safe fn SetLastError(code: u32);
}

#[cfg(unix)]
fn GetLastError() -> u32 {
    0
}

#[cfg(unix)]
fn SetLastError(_: u32) {}

/// The error code as the program would see it without us. Dropping the value restores the code.
pub struct LastError(Cell<u32>);

impl LastError {
    pub fn save() -> Self {
        Self(GetLastError().into())
    }

    pub fn let_driver_change<T>(&self, call: impl FnOnce() -> T) -> T {
        SetLastError(self.0.get());
        let result = call();
        self.0.set(GetLastError());
        result
    }
}

impl Drop for LastError {
    fn drop(&mut self) {
        SetLastError(self.0.get());
    }
}
