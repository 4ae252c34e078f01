//! The small C libraries in `helpers/`: plug-ins for the apps, and other shims for the tests.

use std::path::Path;
use std::process::Command;
use std::{env, fs, io};

/// The library's path without `.so`, its source, and its own flags.
const HELPERS: [(&str, &str, &[&str]); 11] = [
    ("plug_in", "plug_in", &["-lGL"]),
    ("finder", "finder", &["-Wl,--enable-new-dtags,-rpath,$ORIGIN/private"]),
    ("private/neighbour", "neighbour", &[]),
    ("private/libEGL", "own_egl", &[]),
    ("counter_by_next", "swap_counter", &[]),
    ("counter_by_handle", "swap_counter", &["-DBY_HANDLE"]),
    ("meter", "meter", &[]),
    ("other_driver", "other_driver", &[]),
    ("overlay", "overlay", &[]),
    ("shader_saver", "shader_saver", &[]),
    ("shader_spoiler", "shader_spoiler", &[]),
];

pub fn build(out: &Path) -> io::Result<()> {
    println!("cargo::rerun-if-changed=helpers");
    fs::create_dir_all(out.join("private"))?;
    for (library, source, flags) in HELPERS {
        let status = Command::new(env::var_os("CC").unwrap_or("cc".into()))
            // Unoptimised, since a tail call would change who the loader thinks is asking.
            .args(["-shared", "-fPIC", "-O0", "-Wall", "-D_GNU_SOURCE", "-o"])
            .arg(out.join(format!("{library}.so")))
            .arg(format!("helpers/{source}.c"))
            .args(flags)
            .arg("-ldl")
            .status()?;
        assert!(status.success(), "cannot build {library}.so");
    }
    Ok(())
}
