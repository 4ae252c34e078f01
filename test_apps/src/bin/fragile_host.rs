//! The lit cube, from a process that has less to spare than most.

use std::ffi::c_int;
use std::thread;
use std::time::Duration;

use test_apps::prelude::*;

fn main() {
    variant::run(&[
        ("float_traps", float_traps),
        ("main_thread_ends", main_thread_ends),
        ("small_stack", small_stack),
        ("stderr_reused", stderr_reused),
        ("stderr_with_no_reader", stderr_with_no_reader),
    ]);
}

fn float_traps() {
    const INVALID_DIVIDE_AND_OVERFLOW: c_int = 0x0d;
    unsafe extern "C" {
        safe fn feenableexcept(traps: c_int) -> c_int;
        safe fn fedisableexcept(traps: c_int) -> c_int;
    }
    let window = Window::open();
    stage::lit(layout::corner_view());
    let cube = shapes::cube();
    feenableexcept(INVALID_DIVIDE_AND_OVERFLOW);
    draw::quads(&cube);

    window.present();
    fact("traps", fedisableexcept(INVALID_DIVIDE_AND_OVERFLOW));
}

/// Only a new context and its first frame are on the small stack, since a window or a PNG needs more.
fn small_stack() {
    let mut window = Window::open();
    window.release();
    let draw = move || {
        window.exchange_context(window.create_context());
        stage::lit_cube();
        window.swap();
        window.release();
        window
    };
    let thread = thread::Builder::new().stack_size(64 << 10).spawn(draw);
    let window = thread.expect("a thread").join().expect("the frame");
    window.make_current();
    stage::lit_cube();
    window.present();
}

/// The process goes on until its last thread has ended, some time after the main one.
fn main_thread_ends() {
    let window = Window::open();
    stage::lit_cube();
    window.present();
    window.close();
    thread::spawn(|| {
        thread::sleep(Duration::from_millis(300));
        fact("last thread finished", true);
    });
    // SAFETY: no other thread uses this one's stack. Unlike `pthread_exit`, this does not unwind.
    unsafe { libc::syscall(libc::SYS_exit, 0) };
}

fn stderr_with_no_reader() {
    let mut ends = [0; 2];
    // SAFETY: there is room for both ends, and nothing else owns the one that is closed.
    unsafe {
        // Rust ignores this signal, where a C program dies of it.
        libc::signal(libc::SIGPIPE, libc::SIG_DFL);
        assert_eq!(libc::pipe(ends.as_mut_ptr()), 0);
        libc::dup2(ends[1], libc::STDERR_FILENO);
        libc::close(ends[0]);
    }
    stage::show(stage::lit_cube);
}

/// The connection to the X server gets the number of standard error.
fn stderr_reused() {
    // SAFETY: nothing owns the descriptor.
    unsafe { libc::close(libc::STDERR_FILENO) };
    stage::show(stage::lit_cube);
}
