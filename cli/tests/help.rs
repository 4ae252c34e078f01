//! `--help`, `inkgl man` and `inkgl completions`.

mod support;

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;
use std::process::Command;

use support::*;

/// The lines under a heading of a help text.
fn section(help: &str, heading: &str) -> Vec<String> {
    let lines = help.lines().skip_while(|line| *line != heading).skip(1);
    lines.take_while(|line| line.starts_with(' ')).map(String::from).collect()
}

fn help(subcommand: &str) -> String {
    stdout_of(inkgl(&[]).args(subcommand.split_whitespace()).arg("--help"))
}

fn subcommands() -> Vec<String> {
    let rows = section(&help(""), "Commands:");
    let names = rows.iter().filter_map(|row| row.strip_prefix("  ")?.split(' ').next());
    let names: Vec<_> = names.filter(|name| !["", "help"].contains(name)).map(Into::into).collect();
    assert!(names.len() >= 10, "{names:?}");
    names
}

fn flags(help: &str) -> Vec<String> {
    let heads = help.lines().skip_while(|line| *line != "Options:").map(str::trim_start);
    let flags =
        heads.filter(|line| line.starts_with("--")).filter_map(|line| line.split(' ').next());
    flags.map(String::from).collect()
}

#[test]
fn every_subcommand_has_examples_whose_flags_exist() {
    for name in subcommands() {
        let examples = section(&help(&name), "Examples:");
        let own = |line: &String| line.contains(&format!("inkgl {name}"));
        assert!(examples.iter().any(own), "`inkgl {name} --help` has no example");
        for example in examples.iter().filter(|line| own(line)) {
            let words = example[example.find("inkgl ").unwrap()..].split_whitespace().skip(1);
            let words = words.take_while(|word| !["--", "|", ">", "#", "&&"].contains(word));
            // Help comes only if what is before it parses.
            let words = words.map(|word| word.trim_matches(['\'', '"', ')']));
            succeed(inkgl(&[]).args(words).arg("--help"));
        }
    }
}

/// Every `INKGL_` variable in a string in the code under `folder`.
fn variables_in(folder: &Path, found: &mut BTreeSet<String>) {
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        // The names in `paint` are GLSL macros.
        if path.is_dir() && !path.ends_with("paint") {
            variables_in(&path, found);
        } else if path.extension().is_some_and(|ending| ending == "rs") {
            let code = fs::read_to_string(&path).unwrap();
            let names = code.split("\"INKGL_").skip(1).filter_map(|rest| rest.split('"').next());
            let names = names.filter(|name| name.bytes().all(|byte| byte.is_ascii_uppercase()));
            found.extend(names.map(|name| format!("INKGL_{name}")));
        }
    }
}

#[test]
fn the_man_page_is_clean_and_covers_everything() {
    let folder = tempfile::tempdir().unwrap();
    let source = folder.path().join("inkgl.1");
    fs::write(&source, stdout_of(&mut inkgl(&["man"]))).unwrap();
    let options = "-man -ww -Tascii -P-cbou -rLL=2000n".split(' ');
    let output = succeed(Command::new("groff").args(options).arg(source));
    assert_eq!(text(&output.stderr), "");
    let page = text(&output.stdout);

    for name in subcommands() {
        let own = page.split("\n   inkgl ").find(|part| part.starts_with(&format!("{name}\n")));
        let help = help(&name);
        for wanted in flags(&help).iter().chain(&section(&help, "Examples:")) {
            assert_mentions(own.expect(&name), &[wanted.trim()]);
        }
    }
    let mut variables = BTreeSet::new();
    variables_in(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../src"), &mut variables);
    assert!(variables.remove("INKGL_FAULT"), "only debug builds read it");
    let environment = section(&page.replace("\n\n", "\n"), "ENVIRONMENT").concat();
    variables.iter().for_each(|variable| assert_mentions(&environment, &[variable]));
    assert_mentions(&page, &["inkgl/config.toml", "silhouette.width=2.5", "watercolor"]);
    assert!(!page.contains("draw-demo") && !page.contains("--probe"));
}

fn bash_offers(words: &[&str]) -> Vec<String> {
    let script = stdout_of(&mut inkgl(&["completions", "bash"]))
        + r#"
        COMP_WORDS=(inkgl "$@") COMP_CWORD=$#
        _inkgl inkgl "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"
        echo "${COMPREPLY[@]}""#;
    let offers = stdout_of(Command::new("bash").args(["-c", &script, "bash"]).args(words));
    offers.split_whitespace().map(String::from).collect()
}

#[test]
fn bash_completes_commands_flags_and_presets_but_nothing_hidden() {
    assert_eq!(bash_offers(&["d"]), ["demo", "doctor"]);
    assert_eq!(bash_offers(&["doctor", "--"]), ["--help"]);
    assert_eq!(bash_offers(&["view", "--o"]), ["--ortho", "--out", "--outlines"]);
    assert_eq!(bash_offers(&["run", "--style", "pen"]), ["pencil", "pencil-curvature"]);
}

#[test]
fn other_shells_get_a_script_and_unknown_ones_a_list() {
    for shell in ["zsh", "fish", "elvish", "powershell"] {
        let script = stdout_of(&mut inkgl(&["completions", shell]));
        subcommands().iter().for_each(|name| assert_mentions(&script, &[name]));
        assert!(!script.contains("draw-demo"));
    }
    assert_mentions(&complaint(&mut inkgl(&["completions", "csh"]), 2), &["csh", "bash", "zsh"]);
}
