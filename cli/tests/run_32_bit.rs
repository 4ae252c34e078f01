//! `inkgl run` on a 32-bit program, with no 32-bit shim at hand.

mod support;

use std::fs;
use std::process::Command;

use support::*;
use tempfile::TempDir;

/// Becomes `printenv`, with no C library, so that the test sees the environment that it was given.
const SOURCE: &str = r#"
    .globl _start
_start:
    mov (%esp), %eax
    lea 8(%esp,%eax,4), %edx    # the environment follows the arguments
    lea 4(%esp), %ecx
    mov $printenv, %ebx
    mov $11, %eax               # execve
    int $0x80
printenv:
    .asciz "/usr/bin/printenv"
"#;

fn folder_with_old_game() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("game.s"), SOURCE).unwrap();
    succeed(Command::new("as").args(["--32", "-o", "game.o", "game.s"]).current_dir(&folder));
    let link = ["-m", "elf_i386", "-o", "old-game", "game.o"];
    succeed(Command::new("ld").args(link).current_dir(&folder));
    install(*INKGL, &folder.path().join("bin/inkgl"));
    install(&*SHIM, &folder.path().join("bin/libinkgl.so"));
    folder
}

fn run_in(folder: &TempDir, words: &[&str]) -> Command {
    let mut command = isolated(folder.path().join("bin/inkgl"));
    command.args(["run", "--"]).args(words).current_dir(folder);
    command
}

/// Checks the notice, and returns what the program printed.
#[track_caller]
fn run_unstyled(command: &mut Command) -> String {
    let output = succeed(command);
    let message = text(&output.stderr);
    assert_eq!(message.lines().count(), 1, "{message}");
    assert_mentions(
        &message,
        &["inkgl: ", "old-game", "32-bit", "unstyled", "cross-build linux32"],
    );
    text(&output.stdout)
}

#[test]
fn it_runs_without_the_shim_after_one_notice_by_path_or_by_name() {
    let folder = folder_with_old_game();
    // A file that cannot be executed does not end the search of PATH.
    install(folder.path().join("game.s"), &folder.path().join("decoy/old-game"));
    let path = format!("{0}/decoy:{0}:/usr/bin:/bin", folder.path().display());
    for program in ["./old-game", "old-game"] {
        let mut command = run_in(&folder, &[program]);
        let environment = run_unstyled(command.env("PATH", &path));
        assert_mentions(&environment, &[&path]);
        assert!(!environment.contains("LD_PRELOAD="));
    }
}

#[test]
fn an_inherited_shim_is_dropped_and_other_preloads_stay() {
    let folder = folder_with_old_game();
    let mut nested = run_in(&folder, &["bin/inkgl", "run", "--", "./old-game", "LD_PRELOAD"]);
    assert_eq!(run_unstyled(nested.env("LD_PRELOAD", "libm.so.6")), "libm.so.6\n");
}
