//! The habit of debug builds: `glGetError` after every call.

use std::cell::Cell;

use super::{GL_NO_ERROR, glGetError};

thread_local! {
    static POLLING: Cell<bool> = const { Cell::new(false) };
    static INSIDE_BEGIN: Cell<bool> = const { Cell::new(false) };
}

/// From now on, an error on this thread is a panic that names the call.
pub fn poll_errors_after_every_call() {
    POLLING.set(true);
}

pub(super) fn after_call(name: &str) {
    match name {
        "glGetError" => return,
        "glBegin" => INSIDE_BEGIN.set(true),
        "glEnd" => INSIDE_BEGIN.set(false),
        _ => {}
    }
    if POLLING.get() && !INSIDE_BEGIN.get() {
        assert_eq!(glGetError(), GL_NO_ERROR, "after {name}");
    }
}
