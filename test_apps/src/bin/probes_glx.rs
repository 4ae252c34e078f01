//! An EGL program that looks for GLX, as a toolkit does to learn which of the two is in use.

use std::ffi::c_void;

use test_apps::loader::{self, Scope};
use test_apps::prelude::*;
use test_apps::report::save_frame;
use test_apps::window::egl::{Api, EglWindow};

fn main() {
    let probe = variant::choose::<fn(&str)>(&[("absent", symbols), ("opened", current_context)]);
    probe("before");
    let window = EglWindow::open(Api::Legacy);
    stage::lit_cube();
    probe("in mid-frame");
    save_frame();
    window.surface.swap();
    probe("after");
}

fn symbols(moment: &str) {
    for name in [c"glXGetCurrentContext", c"glXGetProcAddressARB", c"glXSwapBuffers"] {
        fact(&format!("{moment} {name:?}"), !Scope::DEFAULT.find(name).is_null());
    }
    fact(&format!("{moment} libGLX loaded"), loader::is_loaded("libGLX.so"));
}

fn current_context(moment: &str) {
    let glx = Scope::open("libGLX.so.0", libc::RTLD_LOCAL);
    // SAFETY: this is the function's signature.
    let get: extern "C" fn() -> *mut c_void = unsafe { glx.function(c"glXGetCurrentContext") };
    fact(&format!("{moment} has a GLX context"), !get().is_null());
}
