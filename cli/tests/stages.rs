//! The runner of `.ci/run`'s stages.

mod support;

use support::*;

/// The exit status, the stages' own output, and each row of the summary without its time.
fn run(stages: &str) -> (Option<i32>, String, Vec<String>) {
    let (common, runner) = (script("lib/common.sh"), script("lib/stages.sh"));
    let program = format!("source '{common}'; source '{runner}'; {stages}; summarise_stages");
    let output = isolated("bash").args(["-c", &program]).output().unwrap();
    let printed = text(&output.stdout);
    let (log, summary) = printed.split_once("==== summary\n").expect("a summary");
    let row = |line: &str| {
        let words: Vec<_> = line.split_whitespace().collect();
        let [name, result, _, "min", _, "s"] = words[..] else { panic!("odd row: {line}") };
        format!("{name} {result}")
    };
    (output.status.code(), log.into(), summary.lines().map(row).collect())
}

#[test]
fn stages_that_pass_give_status_0() {
    let (status, _, rows) = run("start_stage aside true; stage first true");
    assert_eq!(status, Some(0));
    assert_eq!(rows, ["aside ok", "first ok"]);
}

#[test]
fn a_stage_ends_at_its_first_error_and_later_stages_still_run() {
    let (status, log, rows) = run("broken() { false; echo went on; }; \
        stage first broken; stage second die gone; stage third echo third ran");
    assert_eq!(status, Some(1));
    assert_eq!(rows, ["first FAILED", "second FAILED", "third ok"]);
    assert!(log.contains("third ran") && !log.contains("went on"), "{log}");
}

#[test]
fn a_failure_in_the_background_counts_and_its_output_is_shown() {
    let (status, log, rows) = run("start_stage aside die it broke; stage first true");
    assert_eq!(status, Some(1));
    assert_eq!(rows, ["aside FAILED", "first ok"]);
    assert_mentions(&log, &["it broke"]);
}
