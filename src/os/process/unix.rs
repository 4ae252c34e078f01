use std::fs::File;
use std::os::fd::AsRawFd;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Once, OnceLock};
use std::{io, mem, ptr, thread};

use crate::os::panics::catch_panic;

pub const THREADS_END_BEFORE_EXIT: bool = false;

static IS_FORKED_CHILD: AtomicBool = AtomicBool::new(false);
static LAST_WORK: OnceLock<fn()> = OnceLock::new();

pub fn spawn(name: &str, work: impl FnOnce() + Send + 'static) -> io::Result<()> {
    watch_forks();
    without_signals(|| thread::Builder::new().name(name.into()).spawn(work)).map(drop)
}

/// A thread that `start` starts gets none of the program's signals, nor `SIGPIPE` from its writes.
pub fn without_signals<T>(start: impl FnOnce() -> T) -> T {
    // SAFETY: a signal set is plain data, and this thread's mask is put back as it was.
    unsafe {
        let (mut all, mut program) = (mem::zeroed(), mem::zeroed());
        libc::sigfillset(&mut all);
        libc::pthread_sigmask(libc::SIG_SETMASK, &all, &mut program);
        let started = start();
        libc::pthread_sigmask(libc::SIG_SETMASK, &program, ptr::null_mut());
        started
    }
}

/// Makes this thread wait for the program and its X server, which it would otherwise hold up on a
/// machine with few cores. It keeps a quarter of a core that it shares with one of them.
pub fn lower_priority() {
    // Elsewhere this would slow the whole process.
    if cfg!(target_os = "linux") {
        // SAFETY: it takes no memory.
        unsafe { libc::nice(5) };
    }
}

pub fn watch_forks() {
    static ONCE: Once = Once::new();
    extern "C" fn in_child() {
        IS_FORKED_CHILD.store(true, Relaxed);
    }
    // SAFETY: the handler only stores a flag, and the shim is never unloaded.
    ONCE.call_once(|| _ = unsafe { libc::pthread_atfork(None, None, Some(in_child)) });
}

/// Whether our threads were left behind in a parent, perhaps with a lock in hand.
#[inline]
pub fn is_forked_child() -> bool {
    IS_FORKED_CHILD.load(Relaxed)
}

/// Has `work` run after the program's own exit handlers, which may draw. The first call counts.
pub fn at_exit(work: fn()) {
    extern "C" fn run() {
        LAST_WORK.get().map(catch_panic);
    }
    // SAFETY: the section holds pointers to C functions with no arguments.
    #[unsafe(link_section = ".fini_array")]
    #[used]
    static AT_EXIT: extern "C" fn() = run;
    std::hint::black_box(&AT_EXIT);
    LAST_WORK.get_or_init(|| work);
}

/// False if another process has claimed the file. A child does not inherit the claim.
pub fn claim(file: &File) -> bool {
    // SAFETY: the request is plain data, in which zeros mean the whole file.
    let failed = unsafe {
        let request = libc::flock { l_type: libc::F_WRLCK as _, ..mem::zeroed() };
        libc::fcntl(file.as_raw_fd(), libc::F_SETLK, &request) != 0
    };
    !(failed
        && matches!(io::Error::last_os_error().raw_os_error(), Some(libc::EAGAIN | libc::EACCES)))
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use super::*;

    #[test]
    fn only_the_thread_that_gives_way_is_slowed() {
        // SAFETY: it takes no memory.
        let niceness = || unsafe { libc::getpriority(libc::PRIO_PROCESS, 0) };
        let before = niceness();
        let writer = thread::spawn(move || {
            lower_priority();
            niceness()
        });
        assert_eq!((writer.join().unwrap(), niceness()), ((before + 5).min(19), before));
    }
}
