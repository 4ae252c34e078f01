//! Is not linked against libGL, and opens it by handle as SDL does.

use std::ffi::{CStr, c_char, c_void};
use std::{fs, ptr};

use libloading::Library;
use test_apps::report::fact;
use test_apps::{looked_up, variant};

type GetProcAddress = unsafe extern "C" fn(*const c_char) -> *const c_void;

fn main() {
    let only_dlsym = variant::choose(&[("dlsym", true), ("dlsym_then_proc_address", false)]);
    let mappings = fs::read_to_string("/proc/self/maps").expect("the process's mappings");
    fact("libGL loaded at start", mappings.contains("/libGL.so"));
    // SAFETY: libGL is never closed, and both look-ups give the function of the name asked for.
    unsafe {
        let library = Box::leak(Box::new(Library::new("libGL.so.1").expect("libGL")));
        if only_dlsym {
            let dlsym =
                |name: &CStr| library.get(name.to_bytes()).map_or(ptr::null(), |found| *found);
            looked_up::show_cube(dlsym);
        } else {
            let get = library.get::<GetProcAddress>(b"glXGetProcAddressARB").expect("GLX");
            looked_up::show_cube(|name| get(name.as_ptr()));
        }
    }
}
