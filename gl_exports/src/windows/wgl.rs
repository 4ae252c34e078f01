//! The WGL calls that make, switch and show contexts. gdi32's `SwapBuffers` arrives here too.

use std::collections::BTreeMap;
use std::ffi::{CStr, c_char, c_void};
use std::ptr;
use std::sync::Mutex;

use inkgl_core::abi::registry::{self, ContextHandle};
use inkgl_core::abi::{Op, loader};

use crate::lookup::substitute;

type Pointer = *mut c_void;

const SWAP_MAIN_PLANE: u32 = 1;

/// The device that each context was last made current with.
static DEVICES: Mutex<BTreeMap<usize, usize>> = Mutex::new(BTreeMap::new());

window_system! {
    exported:
    fn wglGetProcAddress(name: *const c_char) -> Pointer = |real| stand_in(name, real());

    fn wglCreateContext(device: Pointer) -> ContextHandle = |real| registry::create(ptr::null_mut(), real);
    fn wglCreateLayerContext(device: Pointer, plane: i32) -> ContextHandle
        = |real| registry::create(ptr::null_mut(), real);
    fn wglShareLists(source: ContextHandle, target: ContextHandle) -> u32 = |real| share(source, target, real);
    fn wglDeleteContext(context: ContextHandle) -> u32 = |real| delete(context, real);

    fn wglMakeCurrent(device: Pointer, context: ContextHandle) -> u32 = |real| make_current(context, [device; 2], real);

    fn wglSwapBuffers(device: Pointer) -> u32 = |real| registry::swap(real);
    fn wglSwapMultipleBuffers(count: u32, swaps: Pointer) -> u32 = |real| registry::swap(real);
    fn wglSwapLayerBuffers(device: Pointer, planes: u32) -> u32 = |real| swap_layers(planes, real);

    fn wglUseFontBitmapsA(device: Pointer, first: u32, count: u32, list: u32) -> u32
        = |real| define_font(list, count, real);
    fn wglUseFontBitmapsW(device: Pointer, first: u32, count: u32, list: u32) -> u32
        = |real| define_font(list, count, real);
    fn wglUseFontOutlinesA(device: Pointer, first: u32, count: u32, list: u32, deviation: f32, depth: f32, format: i32, metrics: Pointer) -> u32
        = |real| define_font(list, count, real);
    fn wglUseFontOutlinesW(device: Pointer, first: u32, count: u32, list: u32, deviation: f32, depth: f32, format: i32, metrics: Pointer) -> u32
        = |real| define_font(list, count, real);
}

window_system! {
    looked_up:
    fn wglCreateContextAttribsARB(device: Pointer, sharing: ContextHandle, attributes: Pointer) -> ContextHandle
        = |real| registry::create(sharing, real);
    fn wglMakeContextCurrentARB(draw: Pointer, read: Pointer, context: ContextHandle) -> u32
        = |real| make_current(context, [draw, read], real);
    fn wglMakeContextCurrentEXT(draw: Pointer, read: Pointer, context: ContextHandle) -> u32
        = |real| make_current(context, [draw, read], real);
    fn wglSwapBuffersMscOML(device: Pointer, target: i64, divisor: i64, remainder: i64) -> i64
        = |real| registry::swap(real);
    fn wglSwapLayerBuffersMscOML(device: Pointer, planes: u32, target: i64, divisor: i64, remainder: i64) -> i64
        = |real| swap_layers(planes, real);
}

/// # Safety
/// `name` must be a C string if the driver's answer is a function.
unsafe fn stand_in(name: *const c_char, answer: Pointer) -> Pointer {
    let Some(function) = loader::as_function(answer) else { return answer };
    // SAFETY: the caller's contract.
    let (text, ours) = unsafe { (CStr::from_ptr(name), substitute(name, answer)) };
    if let Some(op) = Op::named(text.to_bytes()).filter(|_| ours != answer) {
        loader::note_answer(op, text, function);
    }
    ours
}

fn current_context() -> ContextHandle {
    // SAFETY: the function takes nothing, and may be called at any time.
    unsafe { real!(Op::wglGetCurrentContext, () -> ContextHandle) }
}

/// A driver refuses to let a context share once it has objects of its own, and those may be ours. So
/// after a refusal we delete ours, and ask again.
///
/// # Safety
/// `share` must return zero if `target` is current on another thread.
unsafe fn share(source: ContextHandle, target: ContextHandle, share: impl Fn() -> u32) -> u32 {
    // SAFETY: the caller's contract. Each context is made current just as the program last did it.
    unsafe {
        let succeeded = registry::share(source, target, &share);
        let device = DEVICES.lock().ok().and_then(|it| it.get(&target.addr()).copied());
        let Some(device) = device.filter(|_| succeeded == 0) else { return succeeded };
        let switch = |device: Pointer, context: ContextHandle| {
            make_current(
                context,
                [device; 2],
                || real!(Op::wglMakeCurrent, (device: Pointer, context: ContextHandle) -> u32),
            )
        };
        let (old_device, old_context) =
            (real!(Op::wglGetCurrentDC, () -> Pointer), current_context());
        if switch(ptr::without_provenance_mut(device), target) != 0 {
            registry::delete_our_objects();
        }
        switch(old_device, old_context);
        registry::share(source, target, &share)
    }
}

/// Deletes a context. Unlike GLX, WGL releases the current context when it is deleted.
fn delete(context: ContextHandle, delete: impl FnOnce() -> u32) -> u32 {
    let _ = DEVICES.lock().map(|mut devices| devices.remove(&context.addr()));
    if context != current_context() {
        return registry::destroy(context, delete);
    }
    registry::destroy(context, || ());
    // SAFETY: once the current context is deleted, no context is current.
    unsafe { registry::make_current(ptr::null_mut(), [0; 2], delete) }
}

/// # Safety
/// If `make_current` returns other than zero, it must have made `context` current on this thread.
unsafe fn make_current(
    context: ContextHandle,
    devices: [Pointer; 2],
    make_current: impl FnOnce() -> u32,
) -> u32 {
    // SAFETY: the caller's contract. The second call is made only if no context is current.
    unsafe {
        let succeeded = registry::make_current(context, devices.map(Pointer::addr), make_current);
        // Unlike GLX, WGL may release the old context even though the call fails.
        if succeeded == 0 && current_context().is_null() {
            registry::make_current(ptr::null_mut(), [0; 2], || 1);
        } else if succeeded != 0 && !context.is_null() {
            let _ = DEVICES.lock().map(|mut known| known.insert(context.addr(), devices[0].addr()));
        }
        succeeded
    }
}

/// Only a swap of the main plane ends a frame; a swap of an overlay plane does not.
fn swap_layers<T>(planes: u32, swap: impl FnOnce() -> T) -> T {
    if planes & SWAP_MAIN_PLANE != 0 {
        return registry::swap(swap);
    }
    inkgl_core::abi::prepare_for(None);
    swap()
}

fn define_font(list: u32, count: u32, define: impl FnOnce() -> u32) -> u32 {
    let mut succeeded = 0;
    registry::define_lists(list, count.try_into().unwrap_or(i32::MAX), || succeeded = define());
    succeeded
}
