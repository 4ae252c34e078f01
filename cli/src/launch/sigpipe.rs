//! Hands the program the SIGPIPE disposition that we inherited.
//!
//! Rust ignores the signal before `main` and resets it to the default before `exec`, so the
//! inherited disposition has to be read earlier and put back later.

use std::os::unix::process::CommandExt;
use std::process::Command;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

static WAS_IGNORED: AtomicBool = AtomicBool::new(false);

// SAFETY: `.init_array` holds pointers to C functions, and `remember` needs no Rust runtime.
#[unsafe(link_section = ".init_array")]
#[used]
static BEFORE_MAIN: extern "C" fn() = remember;

extern "C" fn remember() {
    WAS_IGNORED.store(ignore(), Relaxed);
}

/// Ignores SIGPIPE, and returns whether it was ignored already.
pub fn ignore() -> bool {
    // SAFETY: SIG_IGN runs no code of ours.
    unsafe { libc::signal(libc::SIGPIPE, libc::SIG_IGN) == libc::SIG_IGN }
}

/// Makes `program` start with SIGPIPE ignored if this process did.
pub fn pass_on(program: &mut Command) -> &mut Command {
    let restore = || {
        if WAS_IGNORED.load(Relaxed) {
            ignore();
        }
        Ok(())
    };
    // SAFETY: an atomic load and `signal` are both async-signal-safe.
    unsafe { program.pre_exec(restore) }
}
