//! The lit cube in a desktop GL context from EGL.

use std::ffi::{c_ulong, c_void};
use std::ptr;

use test_apps::prelude::*;
use test_apps::report::save_frame;
use test_apps::window::x11::Connection;

type Handle = *mut c_void;

const EGL_RED_SIZE: i32 = 0x3024;
const EGL_DEPTH_SIZE: i32 = 0x3025;
const EGL_NONE: i32 = 0x3038;
const EGL_RENDERABLE_TYPE: i32 = 0x3040;
const EGL_OPENGL_BIT: i32 = 0x0008;
const EGL_OPENGL_API: u32 = 0x30a2;

unsafe extern "C" {
    fn eglGetDisplay(native: Handle) -> Handle;
    fn eglInitialize(display: Handle, major: *mut i32, minor: *mut i32) -> u32;
    fn eglBindAPI(api: u32) -> u32;
    fn eglChooseConfig(
        display: Handle,
        wanted: *const i32,
        configs: *mut Handle,
        room: i32,
        found: *mut i32,
    ) -> u32;
    fn eglCreateWindowSurface(
        display: Handle,
        config: Handle,
        window: c_ulong,
        with: *const i32,
    ) -> Handle;
    fn eglCreateContext(display: Handle, config: Handle, share: Handle, with: *const i32)
    -> Handle;
    fn eglMakeCurrent(display: Handle, draw: Handle, read: Handle, context: Handle) -> u32;
    fn eglSwapBuffers(display: Handle, surface: Handle) -> u32;
    fn eglTerminate(display: Handle) -> u32;
}

fn main() {
    variant::only_default();
    let connection = Connection::open();
    let window = connection.create_window(None);
    let wanted =
        [EGL_RED_SIZE, 8, EGL_DEPTH_SIZE, 24, EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT, EGL_NONE];
    let (mut config, mut found) = (ptr::null_mut(), 0);
    // SAFETY: EGL checks its own handles, the window exists, and the list ends in EGL_NONE.
    unsafe {
        let display = eglGetDisplay(connection.display().cast());
        assert_eq!(eglInitialize(display, ptr::null_mut(), ptr::null_mut()), 1, "no EGL display");
        eglBindAPI(EGL_OPENGL_API);
        eglChooseConfig(display, wanted.as_ptr(), &mut config, 1, &mut found);
        assert_eq!(found, 1, "no EGL config for desktop GL");
        let surface = eglCreateWindowSurface(display, config, window, ptr::null());
        let context = eglCreateContext(display, config, ptr::null_mut(), ptr::null());
        assert_eq!(eglMakeCurrent(display, surface, surface, context), 1, "no EGL context");
        stage::lit_cube();
        save_frame();
        fact("swapped", eglSwapBuffers(display, surface));
        fact("terminated", eglTerminate(display));
    }
}
