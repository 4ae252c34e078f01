//! Threads, forks, exit handlers and file locks on Unix.

use std::fs::{self, File};
use std::os::fd::AsRawFd;
use std::os::unix::fs::MetadataExt;
use std::sync::atomic::Ordering::{Relaxed, SeqCst};
use std::sync::atomic::{AtomicBool, AtomicU32};
use std::sync::{Once, OnceLock};
use std::{io, mem, ptr, thread};

use crate::os::panics::catch_panic;

/// Whether our threads have already been ended when the exit handler runs.
pub const THREADS_END_BEFORE_EXIT: bool = false;

static IS_FORKED_CHILD: AtomicBool = AtomicBool::new(false);
/// The number of threads from [`spawn`] that are running.
static OUR_THREADS: AtomicU32 = AtomicU32::new(0);
static EXIT_HANDLER: OnceLock<fn()> = OnceLock::new();

pub fn spawn(name: &str, work: impl FnOnce() + Send + 'static) -> io::Result<()> {
    watch_forks();
    let counted = || {
        OUR_THREADS.fetch_add(1, SeqCst);
        let _ = catch_panic(work);
        OUR_THREADS.fetch_sub(1, SeqCst);
    };
    without_signals(|| thread::Builder::new().name(name.into()).spawn(counted)).map(drop)
}

/// Ends the process if the program has ended all its own threads, as it may with `pthread_exit`.
/// The C library would have done the same but for our threads.
pub fn exit_if_only_our_threads_remain() {
    // Linux has no such link once the main thread has ended. Nothing here opens a file, which would
    // take a descriptor that the program may count on.
    if fs::read_link("/proc/self/exe").is_ok() {
        return;
    }
    let ours = OUR_THREADS.load(SeqCst);
    // The folder has two links of its own and one for each thread, the ended main thread included.
    let links = fs::metadata("/proc/self/task").map(|folder| folder.nlink());
    if links.is_ok_and(|links| links == u64::from(ours) + 3) && OUR_THREADS.load(SeqCst) == ours {
        std::process::exit(0);
    }
}

/// Runs `start` with all signals blocked. A thread that it spawns gets none of the program's
/// signals, nor `SIGPIPE` from its own writes.
pub fn without_signals<T>(start: impl FnOnce() -> T) -> T {
    // SAFETY: a signal set is plain data, and this thread's mask is put back as it was.
    unsafe {
        let (mut all, mut original) = (mem::zeroed(), mem::zeroed());
        libc::sigfillset(&mut all);
        libc::pthread_sigmask(libc::SIG_SETMASK, &all, &mut original);
        let started = start();
        libc::pthread_sigmask(libc::SIG_SETMASK, &original, ptr::null_mut());
        started
    }
}

/// Runs `write`, and discards any `SIGPIPE` that it raises, which would end the program.
pub fn without_sigpipe<T>(write: impl FnOnce() -> T) -> T {
    // SAFETY: a signal set is plain data, and this thread's mask is put back as it was.
    unsafe {
        let is_pending = || {
            let mut pending = mem::zeroed();
            libc::sigpending(&mut pending);
            libc::sigismember(&pending, libc::SIGPIPE) == 1
        };
        let (mut only_sigpipe, mut original) = (mem::zeroed(), mem::zeroed());
        libc::sigemptyset(&mut only_sigpipe);
        libc::sigaddset(&mut only_sigpipe, libc::SIGPIPE);
        libc::pthread_sigmask(libc::SIG_BLOCK, &only_sigpipe, &mut original);
        let was_pending = is_pending();
        let result = write();
        if !was_pending && is_pending() {
            libc::sigtimedwait(&only_sigpipe, ptr::null_mut(), &mem::zeroed());
        }
        libc::pthread_sigmask(libc::SIG_SETMASK, &original, ptr::null_mut());
        result
    }
}

/// Whether descriptor 2 is still a standard error. If the program has closed it, the number may now
/// be a library's socket. Such a socket is closed on `exec`, and a standard stream is not.
pub fn has_stderr() -> bool {
    // SAFETY: `fcntl` takes no pointers here.
    unsafe { libc::fcntl(libc::STDERR_FILENO, libc::F_GETFD) == 0 }
}

/// Runs `work` on a temporary stack if little of the thread's own is left. The driver needs more
/// stack to compile our shaders than the program may have allowed for.
pub fn with_ample_stack<T>(work: impl FnOnce() -> T) -> T {
    const LEAST_BYTES: usize = 256 << 10;
    stacker::maybe_grow(LEAST_BYTES, 8 * LEAST_BYTES, work)
}

/// Lowers this thread's priority, so that it does not hold up the program and its X server on a
/// machine with few cores. The thread still gets a quarter of a core that it competes for.
pub fn lower_priority() {
    // Outside Linux, `nice` would slow the whole process.
    if cfg!(target_os = "linux") {
        // SAFETY: `nice` takes no pointers.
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

/// Whether this process is a fork of the host. Our threads are then gone, and may have held locks.
#[inline]
pub fn is_forked_child() -> bool {
    IS_FORKED_CHILD.load(Relaxed)
}

/// Has `work` run after the program's own exit handlers, which may draw. Only the first call has
/// any effect.
pub fn at_exit(work: fn()) {
    extern "C" fn run() {
        EXIT_HANDLER.get().map(catch_panic);
    }
    // SAFETY: the section holds pointers to C functions with no arguments.
    #[unsafe(link_section = ".fini_array")]
    #[used]
    static AT_EXIT: extern "C" fn() = run;
    std::hint::black_box(&AT_EXIT);
    EXIT_HANDLER.get_or_init(|| work);
}

/// Locks the file for this process. Returns false if another process holds the lock. A child does
/// not inherit the lock.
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
    fn only_the_calling_thread_has_its_priority_lowered() {
        // SAFETY: `getpriority` takes no pointers.
        let niceness = || unsafe { libc::getpriority(libc::PRIO_PROCESS, 0) };
        let before = niceness();
        let writer = thread::spawn(move || {
            lower_priority();
            niceness()
        });
        assert_eq!((writer.join().unwrap(), niceness()), ((before + 5).min(19), before));
    }
}

/// This process's id, straight from the kernel, since a tool that makes runs repeatable may stand
/// in for `getpid`.
pub fn own_pid() -> u32 {
    // SAFETY: the call has no arguments and cannot fail.
    unsafe { libc::syscall(libc::SYS_getpid) as u32 }
}
