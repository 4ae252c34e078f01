//! The context whose calls this thread records. It is null while we work on that context, so that
//! calls which the driver or another shim makes meanwhile go straight through.
//!
//! Every `glVertex` reads it, and a shared library pays a function call for a thread-local. So the
//! first thread to draw, which is usually the only one, keeps a copy in a plain static.

use std::cell::Cell;
use std::ptr;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicPtr, AtomicUsize};

use super::Context;

type Tracked = *mut Option<Context>;

thread_local!(static OWN: Cell<Tracked> = const { Cell::new(ptr::null_mut()) });

/// The one thread that may use [`COPY`], or zero.
static FAST_PATH_THREAD: AtomicUsize = AtomicUsize::new(0);
static COPY: AtomicPtr<Option<Context>> = AtomicPtr::new(ptr::null_mut());

#[inline(always)]
pub fn get() -> Tracked {
    #[cold]
    #[inline(never)]
    fn own() -> Tracked {
        OWN.get()
    }
    match this_thread() {
        Some(thread) if thread == FAST_PATH_THREAD.load(Relaxed) => COPY.load(Relaxed),
        Some(_) => own(),
        None => OWN.get(),
    }
}

/// The same, but null where that would take a call that the favourite is spared.
#[inline(always)]
pub fn get_on_fast_path() -> Tracked {
    match this_thread() {
        Some(thread) if thread != FAST_PATH_THREAD.load(Relaxed) => ptr::null_mut(),
        Some(_) => COPY.load(Relaxed),
        None => OWN.get(),
    }
}

/// Returns the one before.
pub fn replace(tracked: Tracked) -> Tracked {
    if this_thread() == Some(FAST_PATH_THREAD.load(Relaxed)) {
        COPY.store(tracked, Relaxed);
    }
    OWN.replace(tracked)
}

/// The same when the program changes context, which is when the favourite may change too.
pub fn switch_to(tracked: Tracked) {
    if let Some(thread) = this_thread() {
        // The favourite may have ended with this context current, and its address may be reused.
        let _ = COPY.compare_exchange(tracked, ptr::null_mut(), Relaxed, Relaxed);
        let _ = match tracked.is_null() {
            true => FAST_PATH_THREAD.compare_exchange(thread, 0, Release, Relaxed),
            false => FAST_PATH_THREAD.compare_exchange(0, thread, Acquire, Relaxed),
        };
    }
    replace(tracked);
}

/// The address of its control block, where that takes one instruction.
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
    fn each_thread_has_its_own_whichever_is_the_favourite() {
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
