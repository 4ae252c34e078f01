//! `dlsym` gives our entry points for GL and for destroying windows. For everything else it gives
//! exactly the answer that the program would have got without us.

use std::ffi::{CStr, c_char, c_void};
use std::sync::LazyLock;

use inkgl_core::abi::loader::{self, Address, Dlsym};

use super::deep_binding;
use super::x11::Destroyer;
use crate::lookup::entry_point;

/// The C library works out what `RTLD_NEXT` and `RTLD_DEFAULT` mean from its return address, so
/// this jumps to the function that [`route`] picks and leaves no frame of its own.
#[unsafe(no_mangle)]
#[unsafe(naked)]
pub unsafe extern "C" fn dlsym(handle: *mut c_void, name: *const c_char) -> *mut c_void {
    tail_call!(route)
}

/// Picks the function that answers a `dlsym` call from the address `caller`.
///
/// # Safety
/// `handle` and `name` must be valid arguments for `dlsym`.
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
    if let Some(destroyer) = Destroyer::named(name) {
        // SAFETY: the handle is the program's argument to `dlsym`.
        return unsafe { route_destroyer(handle, name, caller, destroyer) };
    }
    let is_gl = name.to_bytes().starts_with(b"gl") || name.to_bytes().starts_with(b"egl");
    if !is_gl || entry_point(name).is_none() {
        // SAFETY: the handle is the program's argument to `dlsym`.
        unsafe { deep_binding::relink_if_new(handle) };
        return *NEXT_DLSYM;
    }
    let next = loader::next_definition(name);
    // Another shim between us and the driver is looking for the driver's function. Giving it our
    // entry point would make a loop.
    let is_from_next_shim = next.is_some_and(|next| loader::same_file(next.as_ptr(), caller));
    if handle == libc::RTLD_NEXT || is_from_next_shim {
        return loader::system_dlsym();
    }
    // SAFETY: the handle is the program's argument to `dlsym`.
    match unsafe { loader::symbol(handle, name) } {
        Some(found) if loader::is_in_gl_library(found) => find_ours,
        // Our preloaded export must not make the program believe that a GL library is loaded.
        Some(found)
            if loader::is_ours(found) && next.is_none() && !loader::is_in_loaded_library(name) =>
        {
            find_nothing
        }
        _ => loader::system_dlsym(),
    }
}

/// Picks the function that answers a `dlsym` call for one of the X11 functions that we export.
///
/// # Safety
/// `handle` must be a valid first argument for `dlsym`.
unsafe fn route_destroyer(
    handle: *mut c_void,
    name: &CStr,
    caller: *const c_void,
    destroyer: &Destroyer,
) -> Dlsym {
    let real = destroyer.real();
    // Another shim behind us is looking for the real function, and ours would make a loop.
    if handle == libc::RTLD_NEXT || real.is_some_and(|it| loader::same_file(it.as_ptr(), caller)) {
        return loader::system_dlsym();
    }
    // SAFETY: the caller's contract.
    match (unsafe { loader::symbol(handle, name) }, real) {
        (Some(found), Some(real)) if found == real => find_ours,
        (Some(found), None) if loader::is_ours(found) => find_nothing,
        _ => loader::system_dlsym(),
    }
}

entry! {
    looked_up fn find_ours(_handle: *mut c_void, name: *const c_char) -> *mut c_void {
        // SAFETY: `dlsym` takes a C string.
        let name = unsafe { CStr::from_ptr(name) };
        let destroyer = || Some(Destroyer::named(name)?.entry_point as *mut c_void);
        entry_point(name).or_else(destroyer).unwrap_or_default()
    }
}

entry! {
    /// Fails as the C library does, with a message for `dlerror`.
    looked_up fn find_nothing(_handle: *mut c_void, name: *const c_char) -> *mut c_void {
        // SAFETY: `dlsym` takes a C string. `black_box` rules out a tail call, so that `RTLD_NEXT`
        // starts after this library.
        std::hint::black_box(unsafe { loader::system_dlsym()(libc::RTLD_NEXT, name) })
    }
}
