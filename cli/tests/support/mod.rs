//! What the tests of the command share.
#![allow(dead_code, reason = "each test binary uses a part")]

pub mod picture;

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::sync::LazyLock;
use std::{env, fs, thread};

const OWN_COMMAND: &str = env!("CARGO_BIN_EXE_inkgl");

/// The folder of Cargo's build. `cargo test` builds neither a cdylib nor the test apps, so the
/// first use of this does.
static OWN_BUILD: LazyLock<&Path> = LazyLock::new(|| {
    let folder = Path::new(OWN_COMMAND).parent().unwrap();
    let profile = folder.file_name().unwrap().to_str().unwrap();
    succeed(
        Command::new(env!("CARGO"))
            .args(["build", "--locked", "--workspace", "--profile"])
            .arg(if profile == "debug" { "dev" } else { profile })
            .arg("--target-dir")
            .arg(folder.parent().unwrap()),
    );
    folder
});

/// The command under test. `scripts/smoke-test` names the folder of an optimised one.
pub static INKGL: LazyLock<&str> = LazyLock::new(|| {
    let Ok(folder) = env::var("OPTIMISED_BUILD") else { return OWN_COMMAND };
    // The script looks for this line. Unlike `eprintln!`, it is not captured by the test harness.
    io::stderr().write_all(format!("testing the build in {folder}\n").as_bytes()).unwrap();
    format!("{folder}/inkgl").leak()
});

/// The shim beside the command under test.
pub static SHIM: LazyLock<PathBuf> = LazyLock::new(|| {
    LazyLock::force(&OWN_BUILD);
    Path::new(*INKGL).with_file_name("libinkgl.so").canonicalize().unwrap()
});

/// A command with a time limit, that the developer's own settings and display do not reach.
pub fn isolated(program: impl AsRef<Path>) -> Command {
    LazyLock::force(&SHIM);
    let mut command = Command::new("timeout");
    command.args(["--foreground", "-s", "KILL", "600"]).arg(program.as_ref());
    for variable in [
        "INKGL_STYLE",
        "INKGL_SET",
        "INKGL_LEGACY",
        "INKGL_HIDE_SHADERS",
        "INKGL_LOG",
        "INKGL_DUMP",
        "INKGL_FRAMES",
        "INKGL_OUT",
        "INKGL_OUT_FRAME",
        "INKGL_OUT_OPTIONS",
        "INKGL_OUT_TEXTURES",
        "LD_PRELOAD",
        "DISPLAY",
        "SIZE",
        "STEP",
    ] {
        command.env_remove(variable);
    }
    command.env("XDG_CONFIG_HOME", "/nonexistent");
    command
}

pub fn inkgl(args: &[&str]) -> Command {
    let mut command = isolated(*INKGL);
    command.args(args);
    command
}

/// Without the game's data, says that the test is skipped.
pub fn has_quake() -> bool {
    let has_data = env::var_os("QUAKE_BASEDIR").is_some_and(|folder| !folder.is_empty());
    if !has_data {
        let notice =
            format!("SKIPPED {}: QUAKE_BASEDIR is not set\n", thread::current().name().unwrap());
        // Unlike `eprintln!`, this is not captured by the test harness.
        io::stderr().write_all(notice.as_bytes()).unwrap();
    }
    has_data
}

pub fn test_app(name: &str) -> PathBuf {
    OWN_BUILD.join(name)
}

pub fn script(name: &str) -> String {
    format!("{}/../scripts/{name}", env!("CARGO_MANIFEST_DIR"))
}

/// Copies a file, with its folders. Another process does the writing: a file that this one had
/// open while some other test forked could not be executed.
pub fn install(from: impl AsRef<Path>, to: &Path) {
    fs::create_dir_all(to.parent().unwrap()).unwrap();
    succeed(Command::new("cp").arg(from.as_ref()).arg(to));
}

#[track_caller]
pub fn succeed(command: &mut Command) -> Output {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{command:?}: {}\n{}", output.status, text(&output.stderr));
    output
}

#[track_caller]
pub fn stdout_of(command: &mut Command) -> String {
    text(&succeed(command).stdout)
}

/// The message of a command that must fail with `status` and print nothing else.
#[track_caller]
pub fn complaint(command: &mut Command, status: i32) -> String {
    let output = command.output().unwrap();
    let message = text(&output.stderr);
    assert_eq!(output.status.code(), Some(status), "{message}");
    assert_eq!(text(&output.stdout), "");
    assert!(message.starts_with("inkgl: "), "{message}");
    message
}

#[track_caller]
pub fn assert_mentions(message: &str, parts: &[&str]) {
    for part in parts {
        assert!(message.contains(part), "no {part:?} in:\n{message}");
    }
}

pub fn text(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into_owned()
}
