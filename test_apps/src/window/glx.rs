//! The GLX functions that a window needs, linked or looked up.

use std::ffi::{CStr, c_int, c_void};
use std::mem;

use x11_dl::xlib::{Display, XID, XVisualInfo};

pub(super) type Context = *mut c_void;

macro_rules! glx_functions {
    ($(fn $name:ident($($argument:ident: $ty:ty),*) -> $result:ty;)*) => {
        unsafe extern "C" {
            $(fn $name($($argument: $ty),*) -> $result;)*
        }

        #[allow(non_snake_case)]
        pub struct Glx {
            $(pub(super) $name: unsafe extern "C" fn($($ty),*) -> $result,)*
        }

        impl Glx {
            pub fn linked() -> Self {
                Self { $($name,)* }
            }

            /// # Safety
            /// `look_up` gives the address of the named function, or null.
            pub unsafe fn look_up(look_up: impl Fn(&str) -> *const c_void) -> Self {
                Self {$($name: {
                    type Function = Option<unsafe extern "C" fn($($ty),*) -> $result>;
                    let address = look_up(stringify!($name));
                    // SAFETY: the function of this name has this signature, and null is `None`.
                    let function = unsafe { mem::transmute::<*const c_void, Function>(address) };
                    function.expect(stringify!($name))
                },)*}
            }
        }
    };
}

glx_functions! {
    fn glXChooseVisual(display: *mut Display, screen: c_int, wanted: *const c_int)
        -> *mut XVisualInfo;
    fn glXCreateContext(display: *mut Display, visual: *const XVisualInfo, share: Context,
        direct: c_int) -> Context;
    fn glXMakeCurrent(display: *mut Display, window: XID, context: Context) -> c_int;
    fn glXSwapBuffers(display: *mut Display, window: XID) -> ();
}

/// The linked `glXGetProcAddressARB`.
pub fn proc_address(name: &CStr) -> *const c_void {
    unsafe extern "C" {
        fn glXGetProcAddressARB(name: *const u8) -> *const c_void;
    }
    // SAFETY: the name ends in a zero.
    unsafe { glXGetProcAddressARB(name.as_ptr().cast()) }
}
