//! Asks the dynamic loader questions after drawing the lit cube, and prints the answers.

use std::collections::HashSet;
use std::ffi::{CStr, CString, c_char, c_void};

use test_apps::loader::{self, Scope, file_of, take_error};
use test_apps::prelude::*;
use test_apps::window::glx;

fn main() {
    let ask = variant::choose::<fn()>(&[
        ("next", next),
        ("origin", origin),
        ("dlerror", dlerror),
        ("pending_dlerror", pending_dlerror),
        ("made_up_names", made_up_names),
    ]);
    stage::show(|| {
        stage::lit_cube();
        ask();
    });
}

fn ask_finder(question: &CStr, name: &CStr) -> *const c_void {
    type Question = unsafe extern "C" fn(*const c_char) -> *const c_void;
    let finder = Scope::open(loader::helper_path("finder"), libc::RTLD_LOCAL);
    // SAFETY: each of the finder's functions takes a C string and gives a pointer.
    unsafe { finder.function::<Question>(question)(name.as_ptr()) }
}

fn next() {
    fact("next malloc", file_of(Scope::NEXT.find(c"malloc")));
    fact("the finder's next malloc", file_of(ask_finder(c"finder_next", c"malloc")));
    // libGL was loaded before the finder, and is not among what the finder needs.
    fact("the finder's next glClear", file_of(ask_finder(c"finder_next", c"glClear")));
    fact("the finder's own name", file_of(ask_finder(c"finder_default", c"finder_open")));
}

fn origin() {
    // The bare name goes first, as it must be searched for.
    fact("by run path", !ask_finder(c"finder_open", c"neighbour.so").is_null());
    fact("by $ORIGIN", !ask_finder(c"finder_open", c"$ORIGIN/private/neighbour.so").is_null());
}

fn dlerror() {
    let [gl, maths] = ["libGL.so.1", "libm.so.6"].map(|name| Scope::open(name, libc::RTLD_LOCAL));
    take_error();
    for (scope_name, scope) in [("libGL", gl), ("libm", maths), ("default", Scope::DEFAULT)] {
        for name in [c"glClear", c"glXSwapBuffers", c"eglSwapBuffers", c"glMadeUp", c"cos"] {
            let is_found = !scope.find(name).is_null();
            // Without the start, which names the file that asked.
            let error = take_error().and_then(|text| Some(text.split_once(": ")?.1.to_owned()));
            fact(&format!("{name:?} in {scope_name}"), (is_found, error));
        }
    }
}

fn pending_dlerror() {
    // The driver makes look-ups of its own while it compiles the draw.
    glFinish();
    Scope::DEFAULT.find(c"no_such_symbol");
    glIsList(1);
    fact("still pending", take_error().is_some());
    glIsTexture(1);
    fact("new error", take_error());
}

fn made_up_names() {
    let names = (0..1000).map(|number| CString::new(format!("glMadeUp{number}EXT")).unwrap());
    let names = Vec::from_iter(names);
    let ask_all = || Vec::from_iter(names.iter().map(|name| glx::proc_address(name)));
    let addresses = ask_all();
    fact("null", addresses.iter().filter(|address| address.is_null()).count());
    fact("distinct", HashSet::<_>::from_iter(&addresses).len());
    fact("the same again", addresses == ask_all());
    fact("exported", !Scope::DEFAULT.find(&names[0]).is_null());
    fact("made-up GLX name", !glx::proc_address(c"glXMadeUp").is_null());
}
