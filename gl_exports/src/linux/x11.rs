//! The X11 calls that destroy windows. Pending commands must reach the driver first, since drawing
//! on a dead window is an X error, which ends the program.

use std::ffi::{CStr, c_void};

use inkgl_core::abi::loader::{self, Address};
use inkgl_core::abi::registry;

pub struct Destroyer {
    name: &'static CStr,
    library: &'static str,
    pub entry_point: unsafe extern "C" fn(),
}

macro_rules! destroyers {
    ($($name:ident in $library:literal,)*) => {
        const DESTROYERS: &[Destroyer] = &[$(Destroyer {
            name: $name::NAME,
            library: $library,
            entry_point: $name::$name,
        },)*];

        $(mod $name {
            use super::*;

            pub const NAME: &CStr = match CStr::from_bytes_with_nul(concat!(stringify!($name), "\0").as_bytes()) {
                Ok(name) => name,
                Err(_) => unreachable!(),
            };

            #[unsafe(no_mangle)]
            #[unsafe(naked)]
            pub unsafe extern "C" fn $name() {
                tail_call!(route)
            }

            extern "C" fn route(_: usize, _: usize, caller: *const c_void) -> *const c_void {
                prepare(NAME, $library, caller)
            }
        })*
    };
}

destroyers! {
    XCloseDisplay in "libX11.so.6",
    XDestroySubwindows in "libX11.so.6",
    XDestroyWindow in "libX11.so.6",
    xcb_destroy_subwindows in "libxcb.so.1",
    xcb_destroy_subwindows_checked in "libxcb.so.1",
    xcb_destroy_window in "libxcb.so.1",
    xcb_destroy_window_checked in "libxcb.so.1",
}

impl Destroyer {
    pub fn named(name: &CStr) -> Option<&'static Self> {
        DESTROYERS.iter().find(|it| it.name == name)
    }

    /// The function that the program reaches by this name without us, or `None` if no library with
    /// the function is loaded.
    pub fn real(&self) -> Option<Address> {
        loader::next_definition(self.name).or_else(|| loader::in_loaded(self.library, self.name))
    }
}

/// Finishes the pending picture, and returns the function that `caller` would have been linked to.
fn prepare(name: &CStr, library: &str, caller: *const c_void) -> *const c_void {
    extern "C" fn ignore() -> usize {
        0
    }
    registry::before_destroying_window();
    // A plug-in may bring a copy of the library under another name.
    let real = loader::next_definition(name)
        .or_else(|| loader::in_dependencies_of(caller, name))
        .or_else(|| loader::in_loaded(library, name));
    real.map_or(ignore as *const c_void, |real| real.as_ptr())
}
