//! The GLX functions that a window needs, linked or looked up.

use std::ffi::{CStr, c_int, c_void};
use std::{mem, ptr};

use x11_dl::glx::arb::{GLX_CONTEXT_MAJOR_VERSION_ARB, GLX_CONTEXT_MINOR_VERSION_ARB};
use x11_dl::xlib::{Display, True, XID, XVisualInfo};

use crate::loader;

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
    fn glXDestroyContext(display: *mut Display, context: Context) -> ();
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

/// # Safety
/// The display must be open, and the list of wanted attributes must end in zero.
pub(super) unsafe fn create_core_context(display: *mut Display, wanted: &[c_int]) -> Context {
    type Config = *mut c_void;
    type Choose =
        unsafe extern "C" fn(*mut Display, c_int, *const c_int, &mut c_int) -> *const Config;
    type Create =
        unsafe extern "C" fn(*mut Display, Config, Context, c_int, *const c_int) -> Context;
    // From 3.2 on, the profile is core unless another is asked for.
    let version = [GLX_CONTEXT_MAJOR_VERSION_ARB, 3, GLX_CONTEXT_MINOR_VERSION_ARB, 3, 0];
    // SAFETY: the caller's contract; and these are the functions' signatures.
    unsafe {
        let choose: Choose = loader::as_function(proc_address(c"glXChooseFBConfig"));
        let create: Create = loader::as_function(proc_address(c"glXCreateContextAttribsARB"));
        let config = choose(display, 0, wanted.as_ptr(), &mut 0).as_ref().expect("a GLX config");
        create(display, *config, ptr::null_mut(), True, version.as_ptr())
    }
}
