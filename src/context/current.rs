//! The context that is current on this thread.

use std::cell::{Cell, UnsafeCell};
use std::ptr;
use std::sync::{Arc, Once, OnceLock};

use parking_lot::Mutex;

use super::{Context, tracked};
use crate::gl::{Gl, loader};
use crate::os::process::with_ample_stack;
use crate::os::{catch_panic, memory, silence_panics, without_float_traps};
use crate::pipeline::{Pipeline, ShareGroup};
use crate::record::Stream;

/// A context that the program has created. It is examined when it is first made current.
pub struct ContextSlot {
    pub group: Mutex<Arc<Mutex<ShareGroup>>>,
    /// Whether the context has the fixed-function pipeline, which a core or ES context lacks.
    has_fixed_function: OnceLock<bool>,
    addresses: loader::ContextAddresses,
    /// The tracked context, or `None` if we only forward its calls.
    context: UnsafeCell<Option<Context>>,
}

// SAFETY: `context` is reached only by the thread that it is current on, and the window system
// lets a context be current on one thread at a time.
unsafe impl Send for ContextSlot {}
// SAFETY: `context` is used by one thread at a time, and the other fields are `Sync`.
unsafe impl Sync for ContextSlot {}

impl ContextSlot {
    /// # Safety
    /// The context must not be current on another thread, nor be borrowed by this thread.
    pub unsafe fn share(&self, group: Arc<Mutex<ShareGroup>>) {
        // SAFETY: the caller's contract.
        if let Some(context) = unsafe { &mut *self.context.get() } {
            context.pipeline.set_group(group.clone());
        }
        *self.group.lock() = group;
    }

    pub fn new(group: Arc<Mutex<ShareGroup>>) -> Self {
        Self {
            group: Mutex::new(group),
            has_fixed_function: OnceLock::new(),
            addresses: Default::default(),
            context: UnsafeCell::new(None),
        }
    }
}

// These thread-locals have no destructors, so GL still works from `atexit` and from threads that
// are ending.
thread_local! {
    /// The current context's slot, from `Arc::into_raw`. It keeps the context alive if the program
    /// destroys it while it is current.
    static SLOT: Cell<*const ContextSlot> = const { Cell::new(ptr::null()) };
    /// Whether a call to the driver is in progress. Another shim between us and the driver may
    /// switch contexts during a swap, and switch back.
    static IS_INSIDE_DRIVER: Cell<bool> = const { Cell::new(false) };
}

/// Runs `append` on the tracked context's stream, if there is such a context. `append` must not
/// call GL.
#[inline(always)]
pub fn with_stream<T>(append: impl FnOnce(&mut Stream) -> T) -> Option<T> {
    // SAFETY: the pointer is null or this thread's alone, and nothing else borrows it meanwhile.
    unsafe { stream_of(tracked::get()) }.map(append)
}

/// Runs `append` as [`with_stream`] does, but returns `None` on a thread other than the fast-path
/// thread. See [`tracked::get_on_fast_path`].
#[inline(always)]
pub fn with_fast_path_stream<T>(append: impl FnOnce(&mut Stream) -> T) -> Option<T> {
    // SAFETY: the pointer is null or this thread's alone, and nothing else borrows it meanwhile.
    unsafe { stream_of(tracked::get_on_fast_path()) }.map(append)
}

/// # Safety
/// The pointer must come from [`tracked`], and its context must not be borrowed.
#[inline(always)]
unsafe fn stream_of<'a>(pointer: *mut Option<Context>) -> Option<&'a mut Stream> {
    // SAFETY: the caller's contract. The `Option` is emptied only while its pointer is out of
    // `tracked`, and that pointer is then never put back.
    unsafe {
        let Some(context) = pointer.as_mut()? else { std::hint::unreachable_unchecked() };
        Some(&mut context.pipeline.recorder.stream)
    }
}

/// Runs `work` on the current context's pipeline. Returns `None` if `work` panics, or if calls are
/// only being forwarded, as they are after a panic.
#[inline]
pub fn with_pipeline<T>(work: impl FnOnce(&mut Pipeline) -> T) -> Option<T> {
    // SAFETY: the pointer is null or this thread's alone, and nothing else borrows it meanwhile.
    let is_recording = unsafe { tracked::get().as_ref() }?.as_ref()?.pipeline.is_recording();
    is_recording.then(|| with_context(|context| work(&mut context.pipeline)))?
}

/// Runs `work` on the current context, even while tracking is suspended. `None` if there is no
/// tracked context, or `work` panics.
pub fn with_context<T>(work: impl FnOnce(&mut Context) -> T) -> Option<T> {
    let pointer = tracked::replace(ptr::null_mut());
    // SAFETY: the pointer is null or this thread's alone, and `tracked` cannot give it out again
    // until it is put back.
    let tracked = unsafe { pointer.as_mut() }?;
    let context = tracked.as_mut()?;
    let result = catch_panic(|| {
        without_float_traps(|| {
            let result = work(context);
            context.recover();
            result
        })
    });
    match &result {
        _ if memory::is_short() => abandon(tracked, memory::SHORTAGE),
        Err(failure) => abandon(tracked, failure),
        Ok(_) => _ = tracked::replace(pointer),
    }
    result.ok()
}

/// Drops the context after a panic or a shortage of memory. If this were inlined, every caller would reserve stack space
/// for a whole context.
#[cold]
#[inline(never)]
fn abandon(tracked: &mut Option<Context>, failure: &str) {
    if let Some(context) = tracked.take() {
        context.abandon(failure);
    }
}

/// Whether the current context has the fixed-function pipeline, or `None` if no context is current.
pub fn has_fixed_function() -> Option<bool> {
    // SAFETY: the pointer is null, or owns a reference count of the slot.
    unsafe { SLOT.get().as_ref() }?.has_fixed_function.get().copied()
}

/// Runs a driver call that may itself call GL functions, which are not the program's.
pub fn untracked<T>(call: impl FnOnce() -> T) -> T {
    let pointer = tracked::replace(ptr::null_mut());
    let was_inside = IS_INSIDE_DRIVER.replace(true);
    let result = call();
    IS_INSIDE_DRIVER.set(was_inside);
    tracked::replace(pointer);
    result
}

/// # Safety
/// The driver must have just made the slot's context current on this thread.
pub unsafe fn switch_to(slot: Option<Arc<ContextSlot>>) {
    if IS_INSIDE_DRIVER.get() {
        return;
    }
    static FIRST: Once = Once::new();
    FIRST.call_once(|| {
        silence_panics();
        loader::find_linked();
    });
    // SAFETY: `SLOT` keeps the slot alive until the next switch.
    unsafe { loader::use_addresses(slot.as_ref().map(|slot| &slot.addresses)) };
    let tracked = slot.as_ref().and_then(|slot| {
        // SAFETY: the context is current here, so it is this thread's alone.
        let (gl, context) = unsafe { (Gl::assume_current(), &mut *slot.context.get()) };
        tracked::replace(ptr::null_mut());
        slot.has_fixed_function.get_or_init(|| {
            let gl = gl.identified();
            let new = || Context::new(gl, slot.group.lock().clone());
            with_ample_stack(|| *context = catch_panic(|| without_float_traps(new)).ok().flatten());
            gl.has_fixed_function()
        });
        context.is_some().then_some(ptr::from_mut(context))
    });
    tracked::switch_to(tracked.unwrap_or(ptr::null_mut()));
    let old = SLOT.replace(slot.map_or(ptr::null(), Arc::into_raw));
    if !old.is_null() {
        // SAFETY: `old` came from `Arc::into_raw`, and the thread-locals no longer rely on its
        // count.
        drop(unsafe { Arc::from_raw(old) });
    }
    with_context(Context::made_current);
}
