//! Shows the lit cube, and uses GL again from an exit handler.

use std::sync::Mutex;

use test_apps::prelude::*;
use test_apps::report::save_frame;

static WINDOW: Mutex<Option<Window>> = Mutex::new(None);

fn main() {
    variant::run(&[
        ("default", before_the_driver_s_handlers),
        ("late_draw", late_draw),
        ("pending_draw", pending_draw),
    ]);
}

fn register(handler: extern "C" fn()) {
    // SAFETY: the handler is a plain function.
    unsafe { libc::atexit(handler) };
}

fn show_cube() {
    let window = Window::open();
    stage::lit_cube();
    window.present();
    *WINDOW.lock().unwrap() = Some(window);
}

extern "C" fn close_window() {
    WINDOW.lock().unwrap().take().map(Window::close).expect("a window");
    fact("closed", true);
}

fn before_the_driver_s_handlers() {
    extern "C" fn last_frame() {
        stage::lit_cube();
        save_frame();
    }
    show_cube();
    register(last_frame);
}

/// A handler that is registered before the driver is loaded runs after the driver's own.
fn late_draw() {
    extern "C" fn draw_again() {
        stage::lit_cube();
        glFinish();
        close_window();
    }
    register(draw_again);
    show_cube();
}

/// The last draw is in a state that the driver has compiled no code for.
fn pending_draw() {
    register(close_window);
    show_cube();
    glEnable(GL_FOG);
    glDisable(GL_DEPTH_TEST);
    draw::quads(&shapes::cube());
    // The driver holds vertices back until the state changes.
    glDisable(GL_FOG);
}
