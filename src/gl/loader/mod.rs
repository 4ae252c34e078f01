//! Finds the real driver's functions, most of them at first use.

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
/// Exported by every copy of the shim.
const MARKER: &std::ffi::CStr = c"inkgl_shim_marker";

static FOUND: [AtomicPtr<c_void>; FUNCTION_COUNT] =
    [const { AtomicPtr::new(ptr::null_mut()) }; FUNCTION_COUNT];

/// The driver's function; if it has none, one that does nothing and returns zero.
#[inline]
pub fn real(op: Op) -> *const () {
    found(op).unwrap_or_else(|| {
        let function = find(op);
        FOUND[usize::from(op.0)].store(function, Relaxed);
        function.cast()
    })
}

/// The same if it has been asked for before.
#[inline(always)]
pub fn found(op: Op) -> Option<*const ()> {
    let function = FOUND[usize::from(op.0)].load(Relaxed);
    (!function.is_null()).then_some(function.cast())
}

#[cold]
fn find(op: Op) -> *mut c_void {
    let name = op.spec().name;
    look_up(&CString::new(name).unwrap_or_default()).map(Address::as_ptr).unwrap_or_else(|| {
        log!(Warn, "the program called {name}, which the driver does not have");
        missing(op)
    })
}

fn note_found(op: Op, function: Address) {
    FOUND[usize::from(op.0)].store(function.as_ptr(), Relaxed);
}

/// The library that the user has named, unless it is of no use.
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
