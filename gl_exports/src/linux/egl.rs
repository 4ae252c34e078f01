//! The EGL calls that make, switch and show contexts.

use std::ffi::{c_char, c_void};
use std::ptr;

use inkgl_core::abi::registry::{self, ContextHandle};

use super::create_surface;
use crate::lookup::substitute;

type Pointer = *mut c_void;

window_system! {
    exported:
    fn eglGetProcAddress(name: *const c_char) -> Pointer = |real| substitute(name, real());

    fn eglCreateContext(display: Pointer, config: Pointer, sharing: ContextHandle, attributes: Pointer) -> ContextHandle
        = |real| registry::create(sharing, real);
    fn eglDestroyContext(display: Pointer, context: ContextHandle) -> u32 = |real| registry::destroy(context, real);

    fn eglCreateWindowSurface(display: Pointer, config: Pointer, window: usize, attributes: Pointer) -> usize
        = |real| create_surface(real, || window);
    fn eglCreatePlatformWindowSurface(display: Pointer, config: Pointer, window: *const u32, attributes: Pointer) -> usize
        = |real| create_surface(real, || pointed_to(window));
    fn eglCreatePlatformWindowSurfaceEXT(display: Pointer, config: Pointer, window: *const u32, attributes: Pointer) -> usize
        = |real| create_surface(real, || pointed_to(window));

    fn eglMakeCurrent(display: Pointer, draw: Pointer, read: Pointer, context: ContextHandle) -> u32
        = |real| registry::make_current(context, [draw.addr(), read.addr()], real);
    fn eglReleaseThread() -> u32 = |real| registry::make_current(ptr::null_mut(), [0; 2], real);

    fn eglSwapBuffers(display: Pointer, surface: Pointer) -> u32 = |real| registry::swap(real);
    fn eglSwapBuffersWithDamageEXT(display: Pointer, surface: Pointer, rects: Pointer, count: i32) -> u32
        = |real| registry::swap(real);
    fn eglSwapBuffersWithDamageKHR(display: Pointer, surface: Pointer, rects: Pointer, count: i32) -> u32
        = |real| registry::swap(real);
}

/// # Safety
/// The driver must have accepted `window`. On X11 it points to an id, and elsewhere to a struct.
unsafe fn pointed_to(window: *const u32) -> usize {
    // SAFETY: the caller's contract.
    if window.is_null() { 0 } else { unsafe { window.read_unaligned() as usize } }
}
