//! The program's contexts, by their window system's handle.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::ffi::c_void;
use std::sync::{Arc, Once};

use parking_lot::Mutex;

use super::Context;
use super::current::{self, ContextSlot, untracked, with_context, with_pipeline};
use crate::gl;
use crate::host::advice::{self, Obstacle};
use crate::os::process;
use crate::pipeline::Pipeline;

pub type ContextHandle = *mut c_void;

static CONTEXTS: Mutex<BTreeMap<usize, Arc<ContextSlot>>> = Mutex::new(BTreeMap::new());

fn slot(handle: ContextHandle) -> Option<Arc<ContextSlot>> {
    let new = || Arc::new(ContextSlot::new(Arc::default()));
    (!handle.is_null()).then(|| CONTEXTS.lock().entry(handle.addr()).or_insert_with(new).clone())
}

/// Runs `create`, and registers the new context. It shares objects with `sharing`, unless that is
/// null.
pub fn create(sharing: ContextHandle, create: impl FnOnce() -> ContextHandle) -> ContextHandle {
    with_pipeline(Pipeline::sync);
    let handle = untracked(create);
    if !handle.is_null() {
        let group = slot(sharing).map_or_else(Arc::default, |other| other.group.lock().clone());
        CONTEXTS.lock().insert(handle.addr(), Arc::new(ContextSlot::new(group)));
    }
    handle
}

/// Runs `share`, which makes `target` use the objects of `source`. `target` has no objects yet.
///
/// # Safety
/// `share` must return zero if `target` is current on another thread.
pub unsafe fn share(
    source: ContextHandle,
    target: ContextHandle,
    share: impl FnOnce() -> u32,
) -> u32 {
    with_pipeline(Pipeline::sync);
    let succeeded = untracked(share);
    if let Some((source, target)) = slot(source).zip(slot(target)).filter(|_| succeeded != 0) {
        let group = source.group.lock().clone();
        // SAFETY: the caller's contract.
        unsafe { target.share(group) };
    }
    succeeded
}

/// Deletes our GL objects in the current context. They are made again when they are next needed.
pub fn delete_our_objects() {
    with_pipeline(Pipeline::finish_picture);
    with_context(|context| context.pipeline.delete_our_objects());
}

pub fn destroy<T>(handle: ContextHandle, destroy: impl FnOnce() -> T) -> T {
    with_pipeline(Pipeline::sync);
    CONTEXTS.lock().remove(&handle.addr());
    untracked(destroy)
}

/// `surfaces` names what the context will draw to and read from.
///
/// # Safety
/// If `make_current` returns other than zero, it must have made `handle` current on this thread.
pub unsafe fn make_current(
    handle: ContextHandle,
    surfaces: [usize; 2],
    make_current: impl FnOnce() -> u32,
) -> u32 {
    thread_local!(static BOUND: Cell<(usize, [usize; 2])> = const { Cell::new((0, [0; 2])) });
    let is_same = BOUND.replace((handle.addr(), surfaces)) == (handle.addr(), surfaces);
    with_pipeline(if is_same { Pipeline::sync } else { Pipeline::before_leaving });
    let succeeded = untracked(make_current);
    if succeeded != 0 {
        // SAFETY: the caller's contract.
        unsafe { current::switch_to(slot(handle)) };
    } else {
        BOUND.take();
    }
    succeeded
}

/// Call this for a draw that was not recorded. If the driver has a context and we have seen none,
/// another library has been making them behind our back.
pub fn warn_if_bypassed() {
    static ONCE: Once = Once::new();
    ONCE.call_once(|| {
if CONTEXTS.lock().is_empty() && gl::has_current_context() {
log!(Warn, "the program stays unstyled, because another library hides its contexts; put inkgl first in LD_PRELOAD, as `inkgl run` does");
}
});
}

/// Call this before the program destroys a window, which may be the current context's.
pub fn before_destroying_window() {
    // A forked child has the parent's pending commands, but not the driver's threads.
    if !process::is_forked_child() {
        with_pipeline(Pipeline::finish_picture);
    }
}

pub fn swap<T>(swap: impl FnOnce() -> T) -> T {
    if with_context(Context::before_swap).is_none() {
        super::live::note_untracked_swap();
        if current::has_fixed_function() == Some(false) {
            advice::note_frame(Some(Obstacle::ForwardedContext));
        }
    }
    let result = untracked(swap);
    with_context(Context::after_showing);
    result
}

/// Runs `define`, in which the driver itself fills `count` display lists, as it does for a font.
pub fn define_lists(first: u32, count: i32, define: impl FnOnce()) {
    with_pipeline(Pipeline::dump_gap);
    super::hooks::delete_lists(|| untracked(define), first, count);
}
