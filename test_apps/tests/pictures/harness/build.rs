//! Where the apps and the shim are.

use std::env;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::sync::LazyLock;

fn profile_directory() -> &'static Path {
    Path::new(env!("CARGO_BIN_EXE_cube")).parent().unwrap()
}

pub fn app_path(app: &str) -> PathBuf {
    profile_directory().join(app)
}

pub fn variants(app: &str) -> Vec<String> {
    let listing = Command::new(app_path(app)).arg("--list").output().unwrap().stdout;
    let names: Vec<_> =
        String::from_utf8(listing).unwrap().split_whitespace().map(Into::into).collect();
    assert!(!names.is_empty(), "{app} lists no variants");
    names
}

/// Cargo builds neither the shim nor the command for the tests of another package, so they ask.
/// The whole workspace has the features that its tests have, so the core is not built again.
fn built(file: &str) -> PathBuf {
    static BUILD: LazyLock<Output> = LazyLock::new(|| {
        let directory = profile_directory();
        let name = directory.file_name().unwrap().to_str().unwrap();
        let profile = if name == "debug" { "dev" } else { name };
        Command::new(env!("CARGO"))
            .args(["build", "--workspace", "--profile", profile])
            .arg("--target-dir")
            .arg(directory.parent().unwrap())
            .output()
            .expect("cannot run cargo")
    });
    let log = String::from_utf8_lossy(&BUILD.stderr);
    assert!(BUILD.status.success(), "inkgl does not build:\n{log}");
    profile_directory().join(file)
}

/// The folder of an optimised command and shim, which `scripts/smoke-test` has the tests use.
static OPTIMISED_BUILD: LazyLock<Option<PathBuf>> = LazyLock::new(|| {
    let folder = PathBuf::from(env::var_os("OPTIMISED_BUILD")?);
    let notice = format!("testing the build in {}\n", folder.display());
    // The script looks for this line. Unlike `eprintln!`, it is not captured by the test harness.
    io::stderr().write_all(notice.as_bytes()).unwrap();
    Some(folder)
});

fn under_test(file: &str) -> PathBuf {
    OPTIMISED_BUILD.as_ref().map_or_else(|| built(file), |folder| folder.join(file))
}

pub fn is_debug_shim() -> bool {
    cfg!(debug_assertions) && OPTIMISED_BUILD.is_none()
}

pub fn shim_path() -> PathBuf {
    under_test("libinkgl.so")
}

pub fn command_path() -> PathBuf {
    under_test("inkgl")
}
