//! Generates the GL bindings, builds the helpers, and links each app against its own libraries.

mod bindings;
mod helpers;

use std::path::PathBuf;
use std::{env, fs, io};

/// The support library links nothing, so that an app can do without libGL.
fn libraries(app: &str) -> &'static [&'static str] {
    match app {
        "dlopen" | "plug_in" => &[],
        "egl" | "live" | "modern_contexts" | "profiles" | "surfaceless_start" => &["EGL", "GL"],
        "glu_quadrics" | "glu_tessellator" => &["GLU", "GL"],
        "glut_shapes" => &["glut", "GL"],
        "links_opengl" => &["OpenGL", "GLX"],
        "probes_glx" => &["EGL", "OpenGL"],
        "wayland" => &["EGL", "OpenGL", ":libwayland-client.so.0", ":libwayland-egl.so.1"],
        _ => &["GL"],
    }
}

fn main() -> io::Result<()> {
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    bindings::write_linked(&mut fs::File::create(out.join("linked.rs"))?)?;
    bindings::write_table(&mut fs::File::create(out.join("table.rs"))?)?;
    helpers::build(&out)?;

    println!("cargo::rustc-link-arg-bin=own_trampoline=-Wl,--export-dynamic-symbol=glClear");
    println!("cargo::rustc-link-arg-examples=-lGL");
    println!("cargo::rerun-if-changed=src/bin");
    for entry in fs::read_dir("src/bin")? {
        let path = entry?.path();
        let app = path.file_stem().expect("an app has a name").to_string_lossy();
        for library in libraries(&app) {
            println!("cargo::rustc-link-arg-bin={app}=-l{library}");
        }
    }
    Ok(())
}
