//! The GLX calls that make, switch and show contexts.

use std::ffi::{c_char, c_int, c_ulong, c_void};

use inkgl_core::abi::registry::{self, ContextHandle};

use crate::lookup::substitute;

type Pointer = *mut c_void;
type Xid = c_ulong;

window_system! {
    exported:
    fn glXGetProcAddress(name: *const c_char) -> Pointer = |real| substitute(name, real());
    fn glXGetProcAddressARB(name: *const c_char) -> Pointer = |real| substitute(name, real());

    fn glXCreateContext(display: Pointer, visual: Pointer, sharing: ContextHandle, direct: c_int) -> ContextHandle
        = |real| registry::create(sharing, real);
    fn glXCreateNewContext(display: Pointer, config: Pointer, kind: c_int, sharing: ContextHandle, direct: c_int) -> ContextHandle
        = |real| registry::create(sharing, real);
    fn glXCreateContextWithConfigSGIX(display: Pointer, config: Pointer, kind: c_int, sharing: ContextHandle, direct: c_int) -> ContextHandle
        = |real| registry::create(sharing, real);
    fn glXCreateContextAttribsARB(display: Pointer, config: Pointer, sharing: ContextHandle, direct: c_int, attributes: Pointer) -> ContextHandle
        = |real| registry::create(sharing, real);
    fn glXDestroyContext(display: Pointer, context: ContextHandle) = |real| registry::destroy(context, real);

    fn glXCreateWindow(display: Pointer, config: Pointer, window: Xid, attributes: Pointer) -> usize
        = |real| super::create_surface(real, || window as usize);

    fn glXMakeCurrent(display: Pointer, drawable: Xid, context: ContextHandle) -> u32
        = |real| registry::make_current(context, [drawable as usize; 2], real);
    fn glXMakeContextCurrent(display: Pointer, draw: Xid, read: Xid, context: ContextHandle) -> u32
        = |real| registry::make_current(context, [draw, read].map(|it| it as usize), real);
    fn glXMakeCurrentReadSGI(display: Pointer, draw: Xid, read: Xid, context: ContextHandle) -> u32
        = |real| registry::make_current(context, [draw, read].map(|it| it as usize), real);

    fn glXSwapBuffers(display: Pointer, drawable: Xid) = |real| registry::swap(real);
    fn glXSwapBuffersMscOML(display: Pointer, drawable: Xid, target: i64, divisor: i64, remainder: i64) -> i64
        = |real| registry::swap(real);
    fn glXUseXFont(font: Xid, first: c_int, count: c_int, list: c_int)
        = |real| registry::define_lists(list as u32, count, real);
}
