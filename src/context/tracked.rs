//! A pointer to the context whose calls this thread records. It is null while we work on that
//! context, so that calls which the driver or another shim makes meanwhile go straight through.
//!
//! Every `glVertex` reads the pointer, and a shared library pays a function call for a
//! thread-local. So the *fast-path thread*, which is the first to draw and usually the only one,
//! keeps a copy in a plain static.

use std::cell::Cell;
use std::ptr;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicPtr, AtomicUsize};

use super::Context;

type Tracked = *mut Option<Context>;

thread_local!(static THREAD_CONTEXT: Cell<Tracked> = const { Cell::new(ptr::null_mut()) });

/// The id of the one thread that may use [`FAST_PATH_CONTEXT`], or zero.
static FAST_PATH_THREAD: AtomicUsize = AtomicUsize::new(0);
/// The fast-path thread's copy of its pointer.
static FAST_PATH_CONTEXT: AtomicPtr<Option<Context>> = AtomicPtr::new(ptr::null_mut());

#[inline(always)]
pub fn get() -> Tracked {
    #[cold]
    #[inline(never)]
    fn read_thread_local() -> Tracked {
        THREAD_CONTEXT.get()
    }
    match this_thread() {
        Some(thread) if thread == FAST_PATH_THREAD.load(Relaxed) => FAST_PATH_CONTEXT.load(Relaxed),
        Some(_) => read_thread_local(),
        None => THREAD_CONTEXT.get(),
    }
}

/// Returns this thread's pointer without a function call, or null if another thread holds the fast
/// path. On a target with no fast-path thread, this equals [`get`].
#[inline(always)]
pub fn get_on_fast_path() -> Tracked {
    match this_thread() {
        Some(thread) if thread != FAST_PATH_THREAD.load(Relaxed) => ptr::null_mut(),
        Some(_) => FAST_PATH_CONTEXT.load(Relaxed),
        None => THREAD_CONTEXT.get(),
    }
}

/// Sets this thread's pointer, and returns the previous pointer.
pub fn replace(tracked: Tracked) -> Tracked {
    if this_thread() == Some(FAST_PATH_THREAD.load(Relaxed)) {
        FAST_PATH_CONTEXT.store(tracked, Relaxed);
    }
    THREAD_CONTEXT.replace(tracked)
}

/// Sets this thread's pointer when the program changes context. The thread takes the fast path if
/// it is vacant, or gives it up if `tracked` is null.
pub fn switch_to(tracked: Tracked) {
    if let Some(thread) = this_thread() {
        // The fast-path thread may have ended with this context current. A new thread may get the
        // same id, and must not find the context there.
        let _ = FAST_PATH_CONTEXT.compare_exchange(tracked, ptr::null_mut(), Relaxed, Relaxed);
        let _ = match tracked.is_null() {
            true => FAST_PATH_THREAD.compare_exchange(thread, 0, Release, Relaxed),
            false => FAST_PATH_THREAD.compare_exchange(0, thread, Acquire, Relaxed),
        };
    }
    replace(tracked);
}

/// This thread's id, which is the address of its thread control block. `None` on a target where
/// that takes more than one instruction to read.
#[inline(always)]
fn this_thread() -> Option<usize> {
    #[cfg(all(target_os = "linux", target_arch = "x86_64"))]
    // SAFETY: the ABI keeps the block's own address in its first word.
    return unsafe {
        let block;
        std::arch::asm!("mov {}, fs:0", out(reg) block, options(pure, nomem, nostack, preserves_flags));
        Some(block)
    };
    #[cfg(not(all(target_os = "linux", target_arch = "x86_64")))]
    None
}

#[cfg(test)]
mod tests {
    use std::thread;

    use super::*;

    #[test]
    fn each_thread_has_its_own_context_whichever_holds_the_fast_path() {
        let [first, second] = [16, 32].map(|address| move || ptr::without_provenance_mut(address));
        let on_another_thread = move || {
            assert!(get().is_null());
            switch_to(second());
            assert_eq!((get(), replace(first()), get()), (second(), second(), first()));
            switch_to(ptr::null_mut());
            assert!(get().is_null());
        };
        for own in [first(), ptr::null_mut()] {
            switch_to(own);
            thread::spawn(on_another_thread).join().unwrap();
            assert_eq!(get(), own);
        }
    }
}
