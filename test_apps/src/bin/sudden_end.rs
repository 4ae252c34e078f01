//! Shows the lit cube, then ends inside a `glBegin` block of the next frame.

use test_apps::prelude::*;

fn main() {
    let end = variant::choose::<fn()>(&[
        ("exit", || std::process::exit(7)),
        // SAFETY: nothing needs cleaning up.
        ("_exit", || unsafe { libc::_exit(7) }),
        ("terminated", || raise(libc::SIGTERM)),
        ("killed", || raise(libc::SIGKILL)),
    ]);
    stage::show(stage::lit_cube);
    stage::lit_cube();
    glBegin(GL_QUADS);
    end();
}

fn raise(signal: i32) {
    // SAFETY: the signal ends this process, and touches no other.
    unsafe { libc::raise(signal) };
}
