//! Exports a `glClear` of its own, which looks the real one up and counts its calls.

use std::ffi::{CStr, c_void};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use test_apps::loader::{self, Scope};
use test_apps::prelude::*;
use test_apps::window::glx;

type LookUp = fn(&CStr) -> *const c_void;

static LOOK_UP: OnceLock<LookUp> = OnceLock::new();
static CALLS: AtomicU32 = AtomicU32::new(0);

#[unsafe(export_name = "glClear")]
extern "C" fn trampoline(buffers: u32) {
    CALLS.fetch_add(1, Relaxed);
    let address = LOOK_UP.get().expect("a variant")(c"glClear");
    // SAFETY: this is the signature of `glClear`.
    let real: extern "C" fn(u32) = unsafe { loader::as_function(address) };
    real(buffers);
}

fn main() {
    LOOK_UP.get_or_init(|| {
        variant::choose::<LookUp>(&[
            ("next", |name| Scope::NEXT.find(name)),
            ("proc_address", glx::proc_address),
        ])
    });
    fact("exported from", loader::file_of(Scope::DEFAULT.find(c"glClear")));
    stage::show(|| {
        // It stays in the picture if the second clear overtakes it.
        stage::lit(View::from_distance(3.0));
        draw::quads(&shapes::sphere(layout::COARSE));
        stage::lit_cube();
    });
    fact("calls", CALLS.load(Relaxed));
}
