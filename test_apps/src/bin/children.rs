//! Starts other processes in the middle of a frame of the lit cube.

use std::process::Command;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc;
use std::thread;

use test_apps::loader::Scope;
use test_apps::prelude::*;

const CHILD_STATUS: i32 = 7;

fn main() {
    let start = variant::choose::<fn()>(&[
        ("fork", || fact("child", fork_and_end(libc::exit))),
        ("fork_while_drawing", fork_while_drawing),
        ("helper", helper),
    ]);
    stage::show_cube(|| {
        let cube = shapes::cube();
        draw::quads(&cube[..3]);
        start();
        draw::quads(&cube[3..]);
    });
}

/// The child looks a name up, and ends. Gives its exit code, if it had one.
fn fork_and_end(end: unsafe extern "C" fn(i32) -> !) -> Option<i32> {
    let mut status = 0;
    // SAFETY: the child makes no GL call, and has an alarm in case it hangs.
    unsafe {
        let child = libc::fork();
        if child == 0 {
            libc::alarm(20);
            Scope::DEFAULT.find(c"glClear");
            end(CHILD_STATUS);
        }
        assert_eq!(libc::waitpid(child, &mut status, 0), child);
    }
    libc::WIFEXITED(status).then(|| libc::WEXITSTATUS(status))
}

fn fork_while_drawing() {
    let (is_done, (drawn, frames)) = (AtomicBool::new(false), mpsc::channel());
    thread::scope(|scope| {
        scope.spawn(|| {
            let window = Window::open();
            while !is_done.load(Relaxed) {
                stage::lit_cube();
                window.swap();
                drawn.send(()).expect("a listener");
            }
        });
        // By then the driver has finished compiling, and holds none of its own locks.
        frames.iter().nth(3);
        // Not `exit`: with two displays open, Mesa's own exit handlers crash the child.
        fact("child", (0..10).map(|_| fork_and_end(libc::_exit)).min().flatten());
        is_done.store(true, Relaxed);
    });
}

fn helper() {
    let script = format!("echo hello | cat; exit {CHILD_STATUS}");
    let output = Command::new("sh").args(["-c", &script]).output().expect("a shell");
    fact("child", output.status.code());
    fact("said", [&output.stdout, &output.stderr].map(|text| String::from_utf8_lossy(text)));
}
