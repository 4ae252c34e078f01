//! Generates the GL bindings, and links each app against its own choice of libraries.

mod bindings;

use std::path::PathBuf;
use std::{env, fs, io};

/// The support library links nothing, so that an app can do without libGL.
fn libraries(app: &str) -> &'static [&'static str] {
    match app {
        "dlopen" => &[],
        "egl" => &["EGL", "GL"],
        _ => &["GL"],
    }
}

fn main() -> io::Result<()> {
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    bindings::write_linked(&mut fs::File::create(out.join("linked.rs"))?)?;
    bindings::write_table(&mut fs::File::create(out.join("table.rs"))?)?;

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
