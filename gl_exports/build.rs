//! Linker options for the shim on Linux.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    if std::env::var_os("CARGO_CFG_UNIX").is_some() {
        // The addresses that we hand out must be our own, even if the program defines the same
        // names.
        println!("cargo::rustc-cdylib-link-arg=-Wl,-Bsymbolic");
        // Threads and the program's function pointers keep pointing into us after a `dlclose`.
        println!("cargo::rustc-cdylib-link-arg=-Wl,-z,nodelete");
        // A 32-bit program may have no libgcc_s, or an ancient one, and would then fail to start.
        if std::env::var("CARGO_CFG_TARGET_ARCH").is_ok_and(|arch| arch == "x86") {
            println!("cargo::rustc-link-lib=static:-bundle,+whole-archive=gcc_eh");
        }
    }
}
