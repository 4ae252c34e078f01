//! Linker options for the shim on Linux, and its version resource on Windows.

#[path = "../build/version_resource.rs"]
mod version_resource;

use std::env;

/// `scripts/release` names a folder with an old glibc's libraries for each architecture.
const OLD_GLIBC: &str = "INKGL_OLD_GLIBC";

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    if env::var_os("CARGO_CFG_WINDOWS").is_some() {
        version_resource::link("opengl32.dll").expect("the version resource needs MinGW's windres");
    } else {
        // The addresses that we hand out must be our own, even if the program defines the same
        // names.
        println!("cargo::rustc-cdylib-link-arg=-Wl,-Bsymbolic");
        // Threads and the program's function pointers keep pointing into us after a `dlclose`.
        println!("cargo::rustc-cdylib-link-arg=-Wl,-z,nodelete");
        // A 32-bit program may have no libgcc_s, or an ancient one, and would then fail to start.
        let arch = env::var("CARGO_CFG_TARGET_ARCH").unwrap_or_default();
        if arch == "x86" {
            println!("cargo::rustc-link-lib=static:-bundle,+whole-archive=gcc_eh");
        }
        println!("cargo::rerun-if-env-changed={OLD_GLIBC}");
        if let Ok(folder) = env::var(OLD_GLIBC) {
            println!("cargo::rustc-cdylib-link-arg=-L{folder}/{arch}");
            // A function that the old glibc lacks must stop the build, and not the program.
            println!("cargo::rustc-cdylib-link-arg=-Wl,-z,defs");
        }
    }
}
