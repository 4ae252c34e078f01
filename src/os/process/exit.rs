//! Tells how far the process has got in exiting.
//!
//! `exit` first runs the calling thread's thread-local destructors. It then runs the program's exit
//! handlers and the libraries' static destructors, in the reverse order of their registration. So a
//! handler that was registered before the driver was loaded finds parts of the driver destroyed.

use std::cell::Cell;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

#[derive(Clone, Copy, PartialEq)]
pub enum ExitStage {
    Running,
    /// This thread or the whole process is ending, and the driver is still whole.
    Begun,
    /// The driver's static destructors may have run. Its shader compiler would then crash.
    Late,
}

static IS_LATE: AtomicBool = AtomicBool::new(false);
static ON_LATE: OnceLock<fn()> = OnceLock::new();

thread_local! {
    static HAS_BEGUN: Cell<bool> = const { Cell::new(false) };
    static THREAD_END: ThreadEnd = const { ThreadEnd };
}

struct ThreadEnd;

impl Drop for ThreadEnd {
    fn drop(&mut self) {
        HAS_BEGUN.set(true);
    }
}

pub fn exit_stage() -> ExitStage {
    match (IS_LATE.load(Relaxed), HAS_BEGUN.get()) {
        (true, _) => ExitStage::Late,
        (_, true) => ExitStage::Begun,
        _ => ExitStage::Running,
    }
}

/// Has `work` run as [`ExitStage::Late`] begins. It must not panic. Only the first call has any
/// effect.
pub fn before_late_exit(work: fn()) {
    ON_LATE.get_or_init(|| work);
}

/// Call this after the driver has done some work, in which it may have registered destructors.
/// Every exit handler that is registered so far then runs at [`ExitStage::Late`].
pub fn watch_exit() {
    extern "C" fn note_late() {
        if !IS_LATE.swap(true, Relaxed) {
            ON_LATE.get().inspect(|work| work());
        }
    }
    // Windows unloads the driver only after the program's exit handlers.
    if cfg!(unix) {
        let _ = THREAD_END.try_with(|_| {});
        // SAFETY: the shim is never unloaded, so the handler can still be called at exit.
        unsafe { libc::atexit(note_late) };
    }
}
