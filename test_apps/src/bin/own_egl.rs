//! The lit cube, from a program that also calls a libEGL.so of its own.

use test_apps::loader::{Scope, helper_path};
use test_apps::prelude::*;

fn main() {
    let has_system_egl = variant::choose(&[("alone", false), ("beside_the_system", true)]);
    if has_system_egl {
        Scope::open("libEGL.so.1", libc::RTLD_LOCAL);
    }
    let own = Scope::open(helper_path("private/libEGL"), libc::RTLD_LOCAL);
    // SAFETY: this is the function's type.
    let get_error: extern "C" fn() -> i32 = unsafe { own.function(c"eglGetError") };
    fact("answer", get_error());
    stage::show(stage::lit_cube);
}
