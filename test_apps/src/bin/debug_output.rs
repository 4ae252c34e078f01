//! Makes mistakes around the lit cube, and counts the debug messages that have come after each.

use std::ffi::{c_char, c_void};
use std::ptr;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use test_apps::prelude::*;

const NO_SUCH_ENUM: GLenum = 0xdead;

static ERRORS: AtomicU32 = AtomicU32::new(0);

extern "system" fn count(
    _: u32,
    kind: u32,
    _: u32,
    _: u32,
    _: i32,
    _: *const c_char,
    _: *mut c_void,
) {
    ERRORS.fetch_add((kind == GL_DEBUG_TYPE_ERROR).into(), Relaxed);
}

fn main() {
    variant::only_default();
    let window = Window::open();
    // SAFETY: the callback is a plain function that reads no pointer.
    unsafe { glDebugMessageCallback(Some(count), ptr::null()) };
    glEnable(GL_DEBUG_OUTPUT);
    glEnable(GL_DEBUG_OUTPUT_SYNCHRONOUS);
    stage::lit_cube();
    let mistakes: [fn(); 6] = [
        || glEnable(NO_SUCH_ENUM),
        || glBegin(NO_SUCH_ENUM),
        glEnd,
        glPopMatrix,
        || glMaterialf(GL_FRONT, GL_SHININESS, -1.0),
        || stage::material(NO_SUCH_ENUM, layout::GREY),
    ];
    for mistake in mistakes {
        mistake();
        fact("errors", ERRORS.swap(0, Relaxed));
    }
    window.present();
}
