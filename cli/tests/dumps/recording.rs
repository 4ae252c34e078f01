//! A dump harms neither the program nor other files, and outlives the program.

use std::fs;
use std::process::Stdio;

use super::desktop::{Running, wait_for};
use super::*;

#[test]
fn a_killed_program_leaves_all_its_calls_and_a_warning() {
    let desk = Desk::new();
    let mut command = desk.shell(
        "echo $$ >pid; exec $INKGL run --dump a.inkgl -- $APPS/lasting_state waits_for_input",
    );
    let mut program = Running(command.stdin(Stdio::piped()).spawn().unwrap());
    // The program makes no further call, not even a flush.
    wait_for("the last call to reach the file", || {
        let printed = desk.inkgl("print a.inkgl --frame 5").output().unwrap();
        text(&printed.stdout).contains("5 glLineWidth(width = 7.5)").then_some(())
    });
    succeed(&mut desk.shell("kill -KILL $(<pid)"));
    program.0.wait().unwrap();
    let replayed = succeed(&mut desk.inkgl("replay a.inkgl --out last.png"));
    assert_mentions(
        &text(&succeed(&mut desk.inkgl("print a.inkgl")).stderr),
        &["cut off in frame 5"],
    );
    assert_mentions(&text(&replayed.stderr), &["cut off in frame 5", "wrote frame 4"]);
}

#[test]
fn a_program_that_exits_leaves_a_whole_dump_with_its_last_calls() {
    for (name, variant, last) in [
        ("sudden_end", "exit", "2 glBegin(mode = GL_QUADS) // "),
        ("lasting_state", "waits_for_input", "5 glLineWidth(width = 7.5) // "),
    ] {
        let desk = Desk::new();
        desk.run("--dump a.inkgl", name, variant).output().unwrap();
        let printed = succeed(&mut desk.inkgl("print a.inkgl"));
        assert_eq!(text(&printed.stderr), "");
        assert!(text(&printed.stdout).lines().last().unwrap().starts_with(last), "{name}");
    }
}

#[test]
fn a_full_disk_a_size_limit_and_a_closed_pipe_stop_the_dump_and_not_the_program() {
    for (script, cause) in [
        ("$INKGL run --dump /dev/full -- $APPS/moving animated", "No space left"),
        ("ulimit -f 4; $INKGL run --dump a.inkgl -- $APPS/moving animated", "File too large"),
        ("$INKGL run --dump - -- $APPS/moving animated | head -c 1 >/dev/null", "Broken pipe"),
    ] {
        let desk = Desk::new();
        // The limit would reach the driver's cache too.
        let message =
            text(&succeed(desk.shell(script).env("MESA_SHADER_CACHE_DISABLE", "true")).stderr);
        assert_mentions(&message, &[cause, "the program goes on"]);
        assert_eq!(message.lines().count(), 1, "{message}");
    }
}

#[test]
fn a_file_that_exists_is_never_overwritten() {
    let desk = Desk::new();
    fs::write(desk.path("a.inkgl"), "precious").unwrap();
    assert_mentions(
        &complaint(&mut desk.run("--dump a.inkgl", "lasting_state", "ends"), 2),
        &["a.inkgl", "exists"],
    );
    let by_variable =
        succeed(desk.run("--style off", "lasting_state", "ends").env("INKGL_DUMP", "a.inkgl"));
    assert_mentions(&text(&by_variable.stderr), &["exists", "a-2.inkgl"]);
    assert_eq!(fs::read(desk.path("a.inkgl")).unwrap(), b"precious");
    assert_eq!(frames_in(&desk.path("a-2.inkgl")), [1, 2, 3, 4]);
}

#[test]
fn each_process_that_draws_gets_a_dump_of_its_own() {
    let desk = Desk::new();
    let script = "glxinfo >/dev/null; $APPS/lasting_state ends & $APPS/moving turning; wait";
    succeed(&mut desk.shell(&format!("$INKGL run --dump a.inkgl -- bash -c '{script}'")));
    let mut lengths = ["a.inkgl", "a-2.inkgl"].map(|name| frames_in(&desk.path(name)).len());
    lengths.sort_unstable();
    assert_eq!(lengths, [4, 12]);
    assert!(!desk.path("a-3.inkgl").exists());
}

#[test]
fn a_forked_child_writes_nothing_into_the_dump() {
    for variant in ["fork", "fork_while_drawing", "helper"] {
        let desk = Desk::new();
        assert_mentions(
            &stdout_of(&mut desk.run("--dump a.inkgl", "children", variant)),
            &["child: Some(7)"],
        );
        assert_eq!(text(&succeed(&mut desk.inkgl("print a.inkgl")).stderr), "", "{variant}");
        assert_eq!(desk.replay("a.inkgl --style off").width, 320);
    }
}

#[test]
fn a_name_ending_in_txt_gives_what_print_would() {
    let desk = Desk::new();
    let dump = |name: &str| {
        succeed(&mut desk.run(&format!("--dump {name} --frames 2-3"), "moving", "turning"))
    };
    let _ = ["a.txt", "a.inkgl"].map(dump);
    // Addresses differ from run to run.
    let calls = |text: String| {
        text.lines().filter(|line| !line.contains("0x")).collect::<Vec<_>>().join("\n")
    };
    let written = calls(fs::read_to_string(desk.path("a.txt")).unwrap());
    assert_mentions(&written, &["3 glBegin(mode = GL_QUADS)"]);
    assert!(written == calls(stdout_of(&mut desk.inkgl("print a.inkgl"))));
    assert_mentions(
        &complaint(&mut desk.inkgl("replay a.txt --out a.png"), 1),
        &["magic number", "as text"],
    );
}

#[test]
fn mistakes_in_the_flags_stop_the_command_and_others_are_told() {
    let desk = Desk::new();
    for (flags, cause) in [
        ("--frames 1-2", "needs --dump"),
        ("--dump a --frames 0-2", "count from 1"),
        ("--dump a --frames 9-2", "ends before"),
        ("--dump missing/a", "missing"),
        ("--dump .", "is a folder"),
    ] {
        assert_mentions(&complaint(&mut desk.run(flags, "lasting_state", "ends"), 2), &[cause]);
    }
    let late = succeed(&mut desk.run("--dump a.inkgl --frames 9-", "lasting_state", "ends"));
    assert_mentions(&text(&late.stderr), &["ended after frame 4", "a.inkgl"]);
}
