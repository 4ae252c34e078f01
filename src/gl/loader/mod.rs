//! Finds the real driver's functions, most of them at first use.

#[cfg(windows)]
mod export_table;
#[cfg_attr(unix, path = "unix.rs")]
#[cfg_attr(windows, path = "windows.rs")]
mod platform;

use std::ffi::{CString, c_void};
use std::ptr::{self, NonNull};
use std::sync::atomic::{AtomicPtr, Ordering::Relaxed};

pub use platform::*;

use super::table::{FUNCTION_COUNT, Op};

pub type Address = NonNull<c_void>;

const DRIVER_VARIABLE: &str = "INKGL_DRIVER";
/// A symbol that every copy of the shim exports, and no real driver does.
const MARKER: &std::ffi::CStr = c"inkgl_shim_marker";

/// The address of each function that is the same in every context, or null until it has been looked
/// up.
static FOUND: [AtomicPtr<c_void>; FUNCTION_COUNT] =
    [const { AtomicPtr::new(ptr::null_mut()) }; FUNCTION_COUNT];

/// The driver's function, or a stub that returns zero if the driver lacks it.
#[inline]
pub fn real(op: Op) -> *const () {
    found(op).unwrap_or_else(|| platform::resolve(op).cast())
}

/// The function that [`real`] returns, or `None` if that is not at hand.
#[inline(always)]
pub fn found(op: Op) -> Option<*const ()> {
    let function = FOUND[usize::from(op.0)].load(Relaxed);
    (!function.is_null()).then_some(function.cast())
}

/// Says that the driver lacks a function, and returns a stub for it.
fn stub(op: Op) -> *mut c_void {
    log!(Warn, "the program called {}, which the driver does not have", op.spec().name);
    missing(op)
}

fn c_name(op: Op) -> CString {
    CString::new(op.spec().name).unwrap_or_default()
}

fn note_found(op: Op, function: Address) {
    FOUND[usize::from(op.0)].store(function.as_ptr(), Relaxed);
}

/// The library that `INKGL_DRIVER` names, unless it cannot be loaded or is the shim itself.
fn chosen_driver() -> Option<DriverLibrary> {
    let path = crate::os::variables::read(DRIVER_VARIABLE)?;
    let report = |error: &_| log!(Warn, "{DRIVER_VARIABLE}: {error}; using the system's driver");
    let library = DriverLibrary::open(&path).map_err(|error| error.to_string());
    let checked = library
        .and_then(|it| if it.is_shim() { Err("that is the shim itself".into()) } else { Ok(it) });
    checked.inspect_err(report).ok()
}

impl DriverLibrary {
    fn is_shim(&self) -> bool {
        self.symbol(MARKER).is_some()
    }
}
