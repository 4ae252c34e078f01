//! Gets every GL and GLX function from `glXGetProcAddressARB`.

use test_apps::window::glx;
use test_apps::{looked_up, variant};

fn main() {
    variant::only_default();
    // SAFETY: GLX gives the address of the named function.
    unsafe { looked_up::show_cube(glx::proc_address) };
}
