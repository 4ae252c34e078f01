//! Generates the function table, the driver's bindings and the list of exports from the Khronos
//! registry. The output is declarations only; behaviour lives in `src/` and `gl_exports/`.

mod emit;
mod names;
mod registry;
mod signatures;
mod table;

use std::path::Path;
use std::{env, fs};

fn main() {
    println!("cargo::rerun-if-changed=build");
    let registry = registry::Registry::read();
    let rows = table::rows(&registry);
    let (parameters, signatures) = signatures::tables(&rows);
    let folder = env::var_os("OUT_DIR").expect("cargo sets OUT_DIR");
    for (file, text) in [
        ("constants.rs", emit::constants(&registry)),
        ("constants.txt", names::constants(&registry)),
        ("window_constants.txt", names::window_constants()),
        ("parameters.txt", parameters),
        ("treatments.txt", names::treatments(&rows)),
        ("table.rs", emit::table(&rows)),
        ("bindings.rs", emit::bindings(&rows)),
        ("execute.rs", emit::execute(&rows)),
        ("exports.rs", emit::exports(&rows)),
    ] {
        fs::write(Path::new(&folder).join(file), text).expect("OUT_DIR is writable");
    }
    fs::write(Path::new(&folder).join("signatures.bin"), signatures).expect("OUT_DIR is writable");
}
