//! Programs that look GL up at run time get our entry points, and for everything else exactly the
//! answer that they would have got without us.

use std::ffi::{CStr, c_char, c_void};
use std::sync::LazyLock;

use inkgl_core::abi::Op;
use inkgl_core::abi::loader::{self, Address, Dlsym};

use crate::{deep_binding, trampoline};

pub fn entry_point(op: Op) -> *mut c_void {
    crate::ADDRESSES.0[usize::from(op.0)].cast_mut().cast()
}

/// Our stand-in for the function that the driver gave for `name`.
///
/// # Safety
/// `name` must be a C string if `real` is not null.
pub unsafe fn substitute(name: *const c_char, real: *mut c_void) -> *mut c_void {
    if real.is_null() {
        return real;
    }
    // SAFETY: the caller's contract.
    let name = unsafe { CStr::from_ptr(name) };
    Op::named(name.to_bytes())
        .map(entry_point)
        .or_else(|| trampoline::spare_for(real))
        .unwrap_or(real)
}

/// The C library works out what `RTLD_NEXT` and `RTLD_DEFAULT` mean from its return address, so
/// this jumps to the function that [`route`] picks and leaves no frame of its own.
#[unsafe(no_mangle)]
#[unsafe(naked)]
pub unsafe extern "C" fn dlsym(handle: *mut c_void, name: *const c_char) -> *mut c_void {
    tail_call!(route)
}

unsafe extern "C" fn route(
    handle: *mut c_void,
    name: *const c_char,
    caller: *const c_void,
) -> Dlsym {
    static NEXT_DLSYM: LazyLock<Dlsym> = LazyLock::new(|| {
        // SAFETY: whatever is called `dlsym` has its signature.
        let as_function = |address| unsafe { std::mem::transmute::<Address, Dlsym>(address) };
        loader::next_symbol(c"dlsym").map_or_else(loader::system_dlsym, as_function)
    });
    // SAFETY: `dlsym` takes a C string.
    let name = unsafe { CStr::from_ptr(name) };
    let is_gl = name.to_bytes().starts_with(b"gl") || name.to_bytes().starts_with(b"egl");
    if !is_gl || Op::named(name.to_bytes()).is_none() {
        // SAFETY: the handle is the program's argument to `dlsym`.
        unsafe { deep_binding::relink_if_new(handle) };
        return *NEXT_DLSYM;
    }
    let next = loader::next_definition(name);
    // A shim behind us is looking for the driver. Giving it ours would make a loop.
    let is_from_behind = next.is_some_and(|next| loader::same_file(next.as_ptr(), caller));
    if handle == libc::RTLD_NEXT || is_from_behind {
        return loader::system_dlsym();
    }
    // SAFETY: the handle is the program's argument to `dlsym`.
    match unsafe { loader::symbol(handle, name) } {
        Some(found) if loader::is_in_gl_library(found) => find_ours,
        // Our preloaded export must not make a library seem to be there that is not.
        Some(found)
            if loader::is_ours(found) && next.is_none() && !loader::is_in_loaded_library(name) =>
        {
            find_nothing
        }
        _ => loader::system_dlsym(),
    }
}

unsafe extern "C" fn find_ours(_: *mut c_void, name: *const c_char) -> *mut c_void {
    // SAFETY: `dlsym` takes a C string.
    Op::named(unsafe { CStr::from_ptr(name) }.to_bytes()).map_or(std::ptr::null_mut(), entry_point)
}

/// Fails as the C library does, with a message for `dlerror`.
unsafe extern "C" fn find_nothing(_: *mut c_void, name: *const c_char) -> *mut c_void {
    // SAFETY: `dlsym` takes a C string. `black_box` keeps this the frame that RTLD_NEXT starts at.
    std::hint::black_box(unsafe { loader::system_dlsym()(libc::RTLD_NEXT, name) })
}
