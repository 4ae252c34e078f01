//! `inkgl run`: what it checks, what it hands to the program, and what comes back.

mod support;

use std::ffi::OsStr;
use std::fs;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::symlink;
use std::os::unix::process::ExitStatusExt;

use inkgl_core::style::OPTIONS;
use support::*;

#[test]
fn the_program_has_the_shim_loaded() {
    let maps = stdout_of(&mut inkgl(&["run", "--", "cat", "/proc/self/maps"]));
    assert_mentions(&maps, &[SHIM.to_str().unwrap()]);
}

#[test]
fn arguments_arrive_untouched_with_or_without_the_separator() {
    for start in [&["run", "--", "printf"][..], &["run", "printf"]] {
        let mut command = inkgl(start);
        command
            .args(["[%s]", "--style", "a b", "", "--", "--help"])
            .arg(OsStr::from_bytes(b"\xff"));
        let output = succeed(&mut command);
        assert_eq!(output.stdout, b"[--style][a b][][--][--help][\xff]");
        assert_eq!(text(&output.stderr), "");
    }
}

#[test]
fn the_status_and_signals_are_the_programs_own() {
    let ending = |script| inkgl(&["run", "--", "sh", "-c", script]).status().unwrap();
    assert_eq!(ending("exit 42").code(), Some(42));
    assert_eq!(ending("kill -USR1 $$").signal(), Some(libc::SIGUSR1));
}

#[test]
fn the_program_inherits_the_sigpipe_disposition() {
    let ending = |prelude| {
        let script = format!("{prelude}; exec \"$0\" run -- sh -c 'kill -PIPE $$'");
        isolated("sh").args(["-c", &script, *INKGL]).status().unwrap()
    };
    assert_eq!(ending("true").signal(), Some(libc::SIGPIPE));
    assert_eq!(ending("trap '' PIPE").code(), Some(0));
}

#[test]
fn the_style_flag_beats_the_variable_even_a_bad_one() {
    let style = |flags: &[&str], inherited| {
        let mut command = inkgl(&[&["run"], flags, &["--", "printenv", "INKGL_STYLE"]].concat());
        stdout_of(command.env("INKGL_STYLE", inherited))
    };
    assert_eq!(style(&[], "original"), "original\n");
    assert_eq!(style(&["--style", "off"], "original"), "off\n");
    assert_eq!(style(&["--style", "off"], "nonsense"), "off\n");
}

#[test]
fn settings_follow_the_inherited_ones() {
    let mut command = inkgl(&["run", "--set", "ridge.width=2", "--set", "ridge.color=red"]);
    command.args(["--", "printenv", "INKGL_SET"]);
    assert_eq!(stdout_of(&mut command), "ridge.width=2,ridge.color=red\n");
    command.env("INKGL_SET", "ridge.width=1");
    assert_eq!(stdout_of(&mut command), "ridge.width=1,ridge.width=2,ridge.color=red\n");
}

#[test]
fn the_legacy_flag_beats_the_variable_and_its_absence_leaves_profiles_to_decide() {
    let legacy = |flags: &[&str]| {
        inkgl(&[&["run"], flags, &["--", "sh", "-c", "echo ${INKGL_LEGACY-unset}"]].concat())
    };
    assert_eq!(stdout_of(&mut legacy(&[])), "unset\n");
    assert_eq!(stdout_of(&mut legacy(&["--legacy"])), "1\n");
    assert_eq!(stdout_of(legacy(&[]).env("INKGL_LEGACY", "0")), "0\n");
    assert_eq!(stdout_of(legacy(&["--legacy"]).env("INKGL_LEGACY", "0")), "1\n");
}

#[test]
fn every_mistake_is_named_with_its_source_and_the_program_does_not_start() {
    let mut command = inkgl(&["run", "--style", "cartooon", "--set", "ridge.color=blak"]);
    command.args(["--", "echo", "started"]).env("INKGL_SET", "ridge.widht=2");
    let message = complaint(&mut command, 2);
    let lines: Vec<_> = message.lines().collect();
    assert_eq!(lines.len(), 3, "{message}");
    assert_mentions(lines[0], &["inkgl: --style: ", "\"cartooon\"", "\"cartoon\""]);
    assert_mentions(lines[1], &["inkgl: INKGL_SET: ", "\"ridge.widht\"", "\"ridge.width\""]);
    assert_mentions(lines[2], &["inkgl: --set: ", "\"blak\"", "\"black\""]);
}

#[test]
fn a_bad_inherited_style_is_refused() {
    let message = complaint(inkgl(&["run", "--", "true"]).env("INKGL_STYLE", "orignal"), 2);
    assert_mentions(&message, &["INKGL_STYLE", "\"orignal\"", "\"original\""]);
}

#[test]
fn the_shim_is_appended_to_other_preloads_once() {
    let mut nested = inkgl(&["run", "--", *INKGL, "run", "--", "printenv", "LD_PRELOAD"]);
    let ours = stdout_of(&mut nested).trim_end().to_owned();
    assert_eq!(fs::canonicalize(ours.replace("$PLATFORM", "x86_64")).unwrap(), *SHIM);
    nested.env("LD_PRELOAD", "libm.so.6");
    assert_eq!(stdout_of(&mut nested), format!("libm.so.6:{ours}\n"));

    let folder = tempfile::tempdir().unwrap();
    let alias = folder.path().join("alias.so");
    symlink(&*SHIM, &alias).unwrap();
    let preload = format!("{} libm.so.6", alias.display());
    assert_eq!(stdout_of(nested.env("LD_PRELOAD", &preload)), format!("{ours}:libm.so.6\n"));
}

#[test]
fn the_shim_goes_before_a_library_that_wraps_gl() {
    let mut command = inkgl(&["run", "--", "printenv", "LD_PRELOAD"]);
    let ours = stdout_of(&mut command).trim_end().to_owned();
    // Like an overlay, libGL defines `glXSwapBuffers`.
    command.env("LD_PRELOAD", "libm.so.6:libGL.so.1");
    assert_eq!(stdout_of(&mut command), format!("libm.so.6:{ours}:libGL.so.1\n"));
}

#[test]
fn a_program_that_cannot_start_gives_the_shells_status_and_a_reason() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("notes"), "").unwrap();
    for (program, status, reason) in [
        ("no-such-program", 127, "not found on PATH"),
        ("./no-such-program", 127, "no such file"),
        ("notes", 127, "try ./notes"),
        ("./notes", 126, "Permission denied"),
        ("/", 126, "folder"),
    ] {
        let mut command =
            inkgl(&["run", "--", "env", "PATH=/usr/bin", *INKGL, "run", "--", program]);
        assert_mentions(&complaint(command.current_dir(&folder), status), &[program, reason]);
    }
}

#[test]
fn bad_usage_is_explained() {
    assert_mentions(&complaint(&mut inkgl(&["run"]), 2), &["PROGRAM"]);
    assert_mentions(&complaint(&mut inkgl(&["run", "--styl", "off", "true"]), 2), &["'--style'"]);
}

#[test]
fn help_lists_every_key_and_its_examples_are_valid() {
    let help = stdout_of(&mut inkgl(&["run", "--help"]));
    for option in OPTIONS {
        assert_mentions(&help, &[option.key, option.help]);
    }
    let examples: Vec<_> = help.split_once("Examples:\n").unwrap().1.lines().collect();
    assert!(!examples.is_empty());
    for example in examples {
        let flags: Vec<_> = example.split_whitespace().skip(1).take_while(|&w| w != "--").collect();
        succeed(inkgl(&flags).args(["--", "true"]));
    }
}
