//! `inkgl styles` and `inkgl lib`, and where the shim may be installed.

mod support;

use std::fs::{self, Permissions};
use std::io;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::process::Command;

use inkgl_core::style::presets;
use support::*;
use tempfile::TempDir;

/// A copy of the command in `bin`, with the shim in `lib`, both under a new folder.
fn installation(bin: &str, lib: Option<&str>) -> (TempDir, PathBuf) {
    let root = tempfile::tempdir().unwrap();
    let executable = root.path().join(bin).join("inkgl");
    install(*INKGL, &executable);
    if let Some(lib) = lib {
        install(&*SHIM, &root.path().join(lib).join("libinkgl.so"));
    }
    (root, executable)
}

fn printed_path(command: &mut Command) -> PathBuf {
    stdout_of(command.arg("lib")).trim_end().into()
}

#[test]
fn styles_gives_a_name_and_a_description_on_each_line() {
    let list = stdout_of(&mut inkgl(&["styles"]));
    let rows = list.lines().map(|line| line.split_once(' ').unwrap());
    let rows: Vec<_> = rows.map(|(name, rest)| (name, rest.trim_start())).collect();
    let presets: Vec<_> = presets().collect();
    assert_eq!(rows, presets.iter().map(|(name, text)| (*name, text.as_str())).collect::<Vec<_>>());
}

#[test]
fn lib_finds_the_shim_beside_the_command() {
    assert_eq!(printed_path(&mut inkgl(&[])), *SHIM);
}

#[test]
fn lib_finds_the_shim_of_an_installation() {
    let (root, executable) = installation("bin", Some("lib/inkgl"));
    let expected = root.path().canonicalize().unwrap().join("lib/inkgl/libinkgl.so");
    assert_eq!(printed_path(&mut isolated(executable)), expected);
}

#[test]
fn a_missing_shim_is_reported_with_the_places_searched() {
    let (_root, executable) = installation("bin", None);
    for args in [&["lib"][..], &["run", "--", "true"], &["demo"]] {
        let message = complaint(isolated(&executable).args(args), 1);
        assert_mentions(&message, &["libinkgl.so", "/bin", "/lib/inkgl", "cargo build"]);
    }
}

#[test]
fn the_shim_loads_from_a_path_that_the_loader_would_split_or_expand() {
    for folder in ["my games", "a:b", "$LIB"] {
        let (root, executable) = installation(folder, Some(folder));
        let mut nested = isolated(&executable);
        nested.args(["run", "--"]).arg(&executable).args(["run", "--", "sh", "-c"]);
        nested.arg("printenv LD_PRELOAD; cat /proc/self/maps").env("XDG_RUNTIME_DIR", root.path());
        let output = succeed(&mut nested);
        assert_eq!(text(&output.stderr), "");
        let output = text(&output.stdout);
        let (preload, maps) = output.split_once('\n').unwrap();
        assert!(Path::new(&preload.replace("$PLATFORM", "x86_64")).is_file(), "{preload}");
        assert_mentions(maps, &[&format!("/{folder}/libinkgl.so")]);
    }
}

#[test]
fn a_link_in_a_folder_that_others_can_write_to_is_not_used() {
    let (root, executable) = installation("my games", Some("my games"));
    let fallback = tempfile::tempdir().unwrap();
    let link = || {
        printed_path(
            isolated(&executable)
                .env("XDG_RUNTIME_DIR", root.path())
                .env("TMPDIR", fallback.path()),
        )
    };
    let first = link();
    assert!(first.starts_with(&root));
    fs::set_permissions(first.parent().unwrap(), Permissions::from_mode(0o777)).unwrap();
    assert!(link().starts_with(&fallback));
}

#[test]
fn a_closed_pipe_ends_output_quietly() {
    for args in [&["styles"][..], &["lib"], &["run", "--help"]] {
        let (reader, writer) = io::pipe().unwrap();
        drop(reader);
        assert_eq!(text(&succeed(inkgl(args).stdout(writer)).stderr), "");
    }
}

#[test]
fn the_command_links_neither_gl_nor_x11() {
    let libraries = stdout_of(isolated("ldd").arg(*INKGL));
    assert_mentions(&libraries, &["libc.so"]);
    for name in ["libGL", "libEGL", "libOpenGL", "libX11", "libxcb"] {
        assert!(!libraries.contains(name), "{libraries}");
    }
}
