//! `inkgl install` and `inkgl uninstall`. The pictures are tested in `real_programs`.

mod support;

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::Read;
use std::os::unix::fs::{MetadataExt, symlink};
use std::path::{Path, PathBuf};
use std::process::Command;

use support::*;
use tempfile::tempdir;

const LIBRARY: &str = "libGL.so.1";

fn inkgl_in(verb: &str, folder: &Path) -> Command {
    let mut command = inkgl(&[verb]);
    command.arg(folder);
    command
}

fn names_in(folder: &Path) -> Vec<String> {
    let entries = fs::read_dir(folder).unwrap();
    entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect()
}

fn is_copy_of_shim(path: &Path) -> bool {
    fs::read(path).unwrap() == fs::read(&*SHIM).unwrap()
}

fn system_libgl() -> PathBuf {
    let cache = stdout_of(Command::new("/sbin/ldconfig").arg("-p"));
    let entry = cache.lines().find(|line| line.contains("libGL.so.1 (libc6,x86-64"));
    entry.unwrap().split_once("=> ").unwrap().1.into()
}

fn exported_functions(library: &Path) -> BTreeSet<String> {
    let symbols = stdout_of(Command::new("nm").args(["-D", "--defined-only"]).arg(library));
    let functions =
        symbols.lines().filter_map(|line| match line.split(' ').collect::<Vec<_>>()[..] {
            [_, "T" | "W" | "i", name] if !["_init", "_fini"].contains(&name) => Some(name.into()),
            _ => None,
        });
    functions.collect()
}

fn compile(source: &str, flags: &[&str], output: &Path) {
    let folder = tempdir().unwrap();
    let file = folder.path().join("source.c");
    fs::write(&file, source).unwrap();
    succeed(Command::new("cc").args(flags).arg("-o").arg(output).arg(file));
}

/// Both commands must refuse what `make` puts in the library's place, and leave it as it is.
#[track_caller]
fn check_left_alone(reason: &str, make: impl FnOnce(&Path)) {
    let folder = tempdir().unwrap();
    let library = folder.path().join(LIBRARY);
    make(&library);
    let identity = || {
        let found = fs::symlink_metadata(&library).unwrap();
        (found.ino(), found.mode(), found.len(), found.modified().unwrap())
    };
    let before = identity();
    for verb in ["install", "uninstall"] {
        let message = complaint(&mut inkgl_in(verb, folder.path()), 1);
        assert_mentions(&message, &[library.to_str().unwrap(), reason, "left alone"]);
        assert_eq!(identity(), before);
        assert_eq!(names_in(folder.path()), [LIBRARY]);
    }
}

#[test]
fn install_adds_one_readable_file_and_uninstall_removes_only_that() {
    let parent = tempdir().unwrap();
    let folder = parent.path().join("game/lib");
    let library = folder.join(LIBRARY);
    assert_mentions(&stdout_of(&mut inkgl_in("install", &folder)), &["Installed", LIBRARY]);
    assert_eq!(names_in(&folder), [LIBRARY]);
    assert!(is_copy_of_shim(&library));
    assert_eq!(library.metadata().unwrap().mode() & 0o777, 0o644);

    fs::write(folder.join("saved-game"), "").unwrap();
    assert_mentions(&stdout_of(&mut inkgl_in("uninstall", &folder)), &["Removed", LIBRARY]);
    assert_eq!(names_in(&folder), ["saved-game"]);
    assert_mentions(&complaint(&mut inkgl_in("uninstall", &folder), 1), &["nothing to uninstall"]);
}

#[test]
fn the_printed_command_loads_the_copy_whatever_the_folder_is_called() {
    for name in ["plain", "Tux's game", "a:b;$LIB"] {
        let parent = tempdir().unwrap();
        let advice = stdout_of(inkgl(&["install", name]).current_dir(&parent));
        let program = format!("env LD_PRELOAD={LIBRARY} cat /proc/self/maps");
        let command = advice.lines().last().unwrap().replace("PROGRAM", &program);
        let maps = stdout_of(isolated("sh").args(["-c", &command]));
        assert_mentions(&maps, &[&format!("/{name}/{LIBRARY}")]);
    }
}

#[test]
fn an_earlier_shim_is_replaced_and_whoever_has_it_open_keeps_it() {
    let folder = tempdir().unwrap();
    let library = folder.path().join(LIBRARY);
    compile("const char inkgl_shim_marker[] = \"old\";", &["-shared", "-fPIC"], &library);
    let earlier = fs::read(&library).unwrap();
    let mut in_use = File::open(&library).unwrap();

    assert_mentions(&stdout_of(&mut inkgl_in("install", folder.path())), &["Updated"]);
    assert!(is_copy_of_shim(&library));
    assert_eq!(names_in(folder.path()), [LIBRARY]);
    let mut kept = Vec::new();
    in_use.read_to_end(&mut kept).unwrap();
    assert!(kept == earlier);
}

#[test]
fn other_files_are_left_alone() {
    let cut_short = &fs::read(&*SHIM).unwrap()[..4096];
    let real = fs::read(system_libgl()).unwrap();
    for contents in [&b""[..], b"inkgl_shim_marker", cut_short, &real] {
        check_left_alone("not inkgl's", |path| fs::write(path, contents).unwrap());
    }
}

#[test]
fn elf_files_that_are_not_libraries_exporting_the_marker_are_left_alone() {
    let library = ["-shared", "-fPIC"];
    for (source, flags) in [
        ("extern char inkgl_shim_marker; char *user = &inkgl_shim_marker;", library),
        ("__attribute__((visibility(\"hidden\"))) char inkgl_shim_marker = 1;", library),
        ("char inkgl_shim_marker = 1; int main(void) { return 0; }", ["-no-pie", "-rdynamic"]),
    ] {
        check_left_alone("not inkgl's", |path| compile(source, &flags, path));
    }
}

#[test]
fn links_are_left_alone_even_if_they_dangle_or_lead_to_a_shim() {
    let elsewhere = tempdir().unwrap();
    let shim = elsewhere.path().join("shim.so");
    install(&*SHIM, &shim);
    for target in [&shim, &elsewhere.path().join("missing")] {
        check_left_alone("symbolic link", |path| symlink(target, path).unwrap());
    }
    assert_eq!(names_in(elsewhere.path()), ["shim.so"]);
}

#[test]
fn folders_and_pipes_are_left_alone() {
    check_left_alone("a folder", |path| fs::create_dir(path).unwrap());
    check_left_alone("not inkgl's", |path| drop(succeed(Command::new("mkfifo").arg(path))));
}

#[test]
fn a_file_given_as_the_folder_is_refused() {
    let folder = tempdir().unwrap();
    let game = folder.path().join("game");
    fs::write(&game, "game").unwrap();
    assert_mentions(&complaint(&mut inkgl_in("install", &game), 1), &["cannot make the folder"]);
    assert_mentions(&complaint(&mut inkgl_in("uninstall", &game), 1), &["Not a directory"]);
    assert_eq!(fs::read(&game).unwrap(), b"game");
}

#[test]
fn the_installed_library_exports_every_function_of_the_systems() {
    let folder = tempdir().unwrap();
    succeed(&mut inkgl_in("install", folder.path()));
    let system = exported_functions(&system_libgl());
    assert!(system.contains("glBegin") && system.contains("glXSwapBuffers"));
    let ours = exported_functions(&folder.path().join(LIBRARY));
    let missing: Vec<_> = system.difference(&ours).collect();
    assert!(missing.is_empty(), "{} are missing: {missing:?}", missing.len());
}
