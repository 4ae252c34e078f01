//! Links no GL, and has a plug-in make every call.

use std::ffi::{CStr, CString, c_int};

use test_apps::loader::{self, Scope};
use test_apps::report::fact;
use test_apps::{looked_up, variant};

fn main() {
    let flags = variant::choose(&[("local", libc::RTLD_LOCAL), ("deep_bind", libc::RTLD_DEEPBIND)]);
    fact("libGL loaded at start", loader::is_loaded("libGL.so"));
    let plug_in = Scope::open(loader::helper_path("plug_in"), flags);
    let forwarder = |name: &CStr| {
        plug_in.find(&CString::new([b"plug_in_", name.to_bytes()].concat()).expect("a name"))
    };
    // SAFETY: a forwarder has the signature of its GL function, and the last type is the plug-in's.
    unsafe {
        looked_up::show_cube(forwarder);
        fact("bound deeply", plug_in.function::<extern "C" fn() -> c_int>(c"is_bound_deeply")());
    }
}
