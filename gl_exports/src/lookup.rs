//! Programs that look GL up at run time get our entry points.

use std::ffi::{CStr, c_char, c_void};

use inkgl_core::abi::Op;
use inkgl_core::abi::loader::Address;

use crate::trampoline;

/// Our entry point for `name`, or `None` for a function that the table lacks or that belongs to
/// another operating system.
pub fn entry_point(name: &CStr) -> Option<*mut c_void> {
    let address = crate::ADDRESSES.0[usize::from(Op::named(name.to_bytes())?.0)];
    Address::new(address.cast_mut().cast()).map(Address::as_ptr)
}

/// Our entry point to hand out in place of `real`, which the driver gave for `name`.
///
/// # Safety
/// `name` must be a C string if `real` is not null.
pub unsafe fn substitute(name: *const c_char, real: *mut c_void) -> *mut c_void {
    if real.is_null() {
        return real;
    }
    // SAFETY: the caller's contract.
    entry_point(unsafe { CStr::from_ptr(name) })
        .or_else(|| trampoline::spare_for(real))
        .unwrap_or(real)
}
