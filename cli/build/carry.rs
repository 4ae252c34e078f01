//! Builds the libraries that the command carries. One that is not built leaves an empty file.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use crate::Outcome;
use crate::platform::Platform;

const SWITCH: &str = "INKGL_CARRY";
/// All that the shim is made from, and what may change how.
const SHIM_SOURCES: [&str; 6] =
    ["Cargo.toml", "Cargo.lock", "build", "gl_exports", "src", "styles"];

pub fn shims(out: &Path) -> Outcome {
    let workspace =
        PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").ok_or("no manifest")?).join("..");
    let is_wanted = is_wanted(&workspace)?;
    for source in SHIM_SOURCES.iter().filter(|_| is_wanted) {
        println!("cargo::rerun-if-changed=../{source}");
    }
    let is_for_windows = env::var_os("CARGO_CFG_WINDOWS").is_some();
    for platform in Platform::ALL {
        let contents = match platform {
            _ if !is_wanted || (is_for_windows && !platform.is_windows()) => Vec::new(),
            Platform::Linux64 => build_shim(platform, &workspace, out)?,
            _ if !has_standard_library(platform) => Vec::new(),
            _ => build_shim(platform, &workspace, out).unwrap_or_else(|error| {
                println!("cargo::warning={error}, so it is left out; {}", platform.remedy());
                Vec::new()
            }),
        };
        fs::write(out.join(platform.name()), contents)?;
    }
    Ok(())
}

/// Nothing tells a build script of `cargo install`. So we spare only a debug build in a working
/// copy, which has the shim beside it.
fn is_wanted(workspace: &Path) -> Outcome<bool> {
    println!("cargo::rerun-if-env-changed={SWITCH}");
    let is_fetched_by_cargo = workspace.join(".cargo-ok").exists();
    match env::var(SWITCH).unwrap_or_default().as_str() {
        "" => Ok(is_fetched_by_cargo || env::var("PROFILE")? == "release"),
        "0" => Ok(false),
        "1" => Ok(true),
        other => Err(format!("{SWITCH} takes 1 or 0, not {other:?}").into()),
    }
}

fn has_standard_library(platform: Platform) -> bool {
    let mut rustc = Command::new(env::var_os("RUSTC").unwrap_or("rustc".into()));
    let answer =
        rustc.args(["--print", "target-libdir", "--target", platform.rust_target()]).output();
    let Ok(answer) = answer else { return false };
    let folder = PathBuf::from(String::from_utf8_lossy(&answer.stdout).trim_end());
    // Adding a target must lead to another run of this script.
    if let Some(all_targets) = folder.ancestors().nth(2).filter(|it| it.is_dir()) {
        println!("cargo::rerun-if-changed={}", all_targets.display());
    }
    folder.is_dir()
}

fn build_shim(platform: Platform, workspace: &Path, out: &Path) -> Outcome<Vec<u8>> {
    let profile = env::var("PROFILE")?;
    // The Cargo that runs us holds the lock of its own folder.
    let folder = out.join("shims");
    let mut cargo = Command::new(env::var_os("CARGO").ok_or("no cargo")?);
    cargo.current_dir(workspace).args(["build", "--locked", "--package", "inkgl-shim"]);
    cargo.args(["--profile", if profile == "debug" { "dev" } else { "release" }]);
    cargo.args(["--target", platform.rust_target(), "--target-dir"]).arg(&folder);
    cargo.env("CARGO_BUILD_BUILD_DIR", &folder).env_remove("RUSTC_WORKSPACE_WRAPPER");
    // They describe the command. Cargo would leave CARGO_CFG_UNIX set in a build for Windows.
    for (name, _) in env::vars_os() {
        if name.as_encoded_bytes().starts_with(b"CARGO_CFG_") {
            cargo.env_remove(name);
        }
    }
    if platform != Platform::Linux64 {
        // They were chosen for the command's target.
        cargo.env_remove("CARGO_ENCODED_RUSTFLAGS").env_remove("RUSTFLAGS");
    }
    if !cargo.status()?.success() {
        return Err(format!("the shim for {platform} did not build").into());
    }
    Ok(fs::read(folder.join(platform.rust_target()).join(profile).join(platform.built_file()))?)
}

/// It needs no 32-bit headers or libraries, so any x86-64 C compiler can build it.
pub fn notice(out: &Path) -> Outcome {
    const SOURCE: &str = "build/notice.c";
    println!("cargo::rerun-if-changed={SOURCE}");
    let library = out.join("notice");
    let mut compiler = Command::new("cc");
    compiler.args(["-m32", "-Os", "-s", "-shared", "-fPIC", "-nostdlib", "-ffreestanding"]);
    compiler.args(["-fno-stack-protector", SOURCE, "-o"]).arg(&library);
    compiler.arg(format!("-DNOTICE={:?}", Platform::Linux32.unstyled_notice()));
    if !compiler.status().is_ok_and(|status| status.success()) {
        println!("cargo::warning=cc -m32 failed, so 32-bit programs may print a loader error");
        fs::write(library, "")?;
    }
    Ok(())
}
