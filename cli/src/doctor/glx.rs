//! A GLX context for a trial.

use std::ffi::{c_char, c_int, c_ulong, c_void};
use std::ptr;

use anyhow::{Result, ensure};
use libloading::Library;

use super::probe::{SIZE, load};

/// Makes a context current the way that most old programs do, but on a pbuffer.
pub fn start() -> Result<&'static Library> {
    type Handle = *mut c_void;
    type OpenDisplay = unsafe extern "C" fn(*const c_char) -> Handle;
    type DefaultScreen = unsafe extern "C" fn(Handle) -> c_int;
    type Choose = unsafe extern "C" fn(Handle, c_int, *const c_int, *mut c_int) -> *const Handle;
    type NewPbuffer = unsafe extern "C" fn(Handle, Handle, *const c_int) -> c_ulong;
    type NewContext = unsafe extern "C" fn(Handle, Handle, c_int, Handle, c_int) -> Handle;
    type MakeCurrent = unsafe extern "C" fn(Handle, c_ulong, Handle) -> c_int;
    const RED_SIZE: c_int = 8;
    const DEPTH_SIZE: c_int = 12;
    const DRAWABLE_TYPE: c_int = 0x8010;
    const PBUFFER_BIT: c_int = 4;
    const RGBA_TYPE: c_int = 0x8014;
    const PBUFFER_HEIGHT: c_int = 0x8040;
    const PBUFFER_WIDTH: c_int = 0x8041;

    let (gl, x11) = (load("libGL.so.1")?, load("libX11.so.6")?);
    let wanted = [DRAWABLE_TYPE, PBUFFER_BIT, RED_SIZE, 1, DEPTH_SIZE, 16, 0];
    let size = [PBUFFER_WIDTH, SIZE[0].into(), PBUFFER_HEIGHT, SIZE[1].into(), 0];
    // SAFETY: the types are those of Xlib and GLX 1.3, both lists end in 0, and each result is
    // checked before it is used.
    unsafe {
        let display = x11.get::<OpenDisplay>(b"XOpenDisplay")?(ptr::null());
        ensure!(!display.is_null(), "cannot open the display");
        let screen = x11.get::<DefaultScreen>(b"XDefaultScreen")?(display);
        let mut count = 0;
        let choose = gl.get::<Choose>(b"glXChooseFBConfig")?;
        let configs = choose(display, screen, wanted.as_ptr(), &mut count);
        ensure!(!configs.is_null() && count > 0, "the display has no format with a depth buffer");
        let pbuffer = gl.get::<NewPbuffer>(b"glXCreatePbuffer")?(display, *configs, size.as_ptr());
        let new_context = gl.get::<NewContext>(b"glXCreateNewContext")?;
        let context = new_context(display, *configs, RGBA_TYPE, ptr::null_mut(), 1);
        let make_current = gl.get::<MakeCurrent>(b"glXMakeCurrent")?;
        ensure!(!context.is_null() && make_current(display, pbuffer, context) != 0, "no context");
    }
    Ok(gl)
}
