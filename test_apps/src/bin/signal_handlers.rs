//! Handles some signals itself, and checks after a frame that nothing about signals has changed.

use std::ffi::c_int;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::{mem, ptr};

use test_apps::prelude::*;

const HANDLED: [c_int; 5] =
    [libc::SIGSEGV, libc::SIGFPE, libc::SIGINT, libc::SIGTERM, libc::SIGUSR1];

static CAUGHT: AtomicU32 = AtomicU32::new(0);

extern "C" fn count(_: c_int) {
    CAUGHT.fetch_add(1, Relaxed);
}

fn main() {
    variant::only_default();
    fact(
        "handled at start",
        Vec::from_iter((1..=libc::SIGRTMAX()).filter(|&signal| action(signal).0 != libc::SIG_DFL)),
    );
    for signal in HANDLED {
        // SAFETY: the handler only touches an atomic.
        unsafe { libc::signal(signal, count as *const () as libc::sighandler_t) };
    }
    let before = Vec::from_iter((1..=libc::SIGRTMAX()).map(|signal| (signal, action(signal))));
    stage::show(stage::lit_cube);
    let changed = before.into_iter().filter(|&(signal, was)| action(signal) != was);
    fact("changed", Vec::from_iter(changed.map(|(signal, _)| signal)));
    for signal in HANDLED {
        // SAFETY: the signal is handled.
        unsafe { libc::raise(signal) };
    }
    fact("caught", CAUGHT.load(Relaxed));
}

/// The handler and its flags.
fn action(signal: c_int) -> (libc::sighandler_t, c_int) {
    // SAFETY: the struct is plain data, and with no new action nothing is changed.
    unsafe {
        let mut action: libc::sigaction = mem::zeroed();
        libc::sigaction(signal, ptr::null(), &mut action);
        (action.sa_sigaction, action.sa_flags)
    }
}
