use std::fs;
use std::path::{Path, PathBuf};

use super::action::Action;
use super::assignment::{self, SettingKey, Source};
use super::config::Config;
use super::keys::Chord;
use super::setup::Setup;
use crate::flat_toml::entries_and_mistakes;
use crate::os::{folders, variables};
use crate::style::Style;

fn setup(text: impl AsRef<[u8]>, program: &str) -> Setup {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("config.toml");
    fs::write(&path, text).unwrap();
    Setup::new(&Config::read(Some(path)), program, Vec::new())
}

fn keys(setup: &Setup) -> Vec<String> {
    let name = |chord: Option<Chord>| chord.map_or("-".into(), |it| it.to_string());
    setup.hotkeys.bindings.iter().map(|it| name(it.chord)).collect()
}

/// Users keep their files, so this one must go on meaning the same.
#[test]
fn the_sample_means_what_it_says() {
    let examples = PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("docs/examples");
    let config = Config::read(Some(examples.join("config.toml")));
    let [general, quake, blender] =
        ["glxgears", "quakespasm", "blender"].map(|name| Setup::new(&config, name, Vec::new()));
    assert!([&general, &quake, &blender].iter().all(|setup| setup.problems.is_empty()));

    assert!(
        *general.style == Style::parse("cel", "silhouette.width=3,walls.ridge.color=#403050").0
    );
    assert_eq!(general.output().0, folders::home().unwrap().join("Pictures/games"));
    let chosen = [Action::Split, Action::Screenshot, Action::Export, Action::Dump];
    let keys = chosen.map(|action| keys(&general).swap_remove(action as usize));
    assert_eq!(keys, ["Ctrl+Alt+Y", "F8", "Ctrl+Alt+X", "-"]);
    assert_eq!(general.get(&SettingKey::Legacy), None);

    let dusk = examples.join("dusk.toml").display().to_string();
    assert!(*quake.style == Style::parse(&dusk, "silhouette.width=2,walls.ridge.color=#403050").0);
    assert!(quake.get(&SettingKey::Legacy).unwrap().is_on());

    assert!(!blender.style.paints() && blender.hotkeys.list().is_empty());
}

#[test]
fn a_section_is_found_by_the_whole_name_or_its_start() {
    let text = "style = 'cel'\n[programs.Quake.x86_64]\nstyle = 'ink'\n[programs.quake]\nstyle = 'gooch'\n\
        [programs.'my game.exe']\nstyle = 'brush'";
    for (program, style) in [
        ("quake.x86_64", "ink"),
        ("QUAKE-sdl2", "gooch"),
        ("quake2", "cel"),
        ("My Game.exe", "brush"),
    ] {
        assert_eq!(setup(text, program).name().value, style, "{program}");
    }
}

#[test]
fn a_file_reads_the_same_however_it_is_saved() {
    let plain = "style = 'cel'\nlegacy = true\n[programs.q]\nhotkeys.next = 'ctrl+f8'\nset.ridge.color = 'red'\n";
    let utf16 = format!("\u{feff}{plain}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for saved in [
        format!("\u{feff}{plain}").into_bytes(),
        utf16,
        plain.replace('\n', "\r\n").into(),
        plain.to_uppercase().into(),
        plain.replace("color", "colour").replace("true", "'yes'").into(),
        plain.replace("ctrl+f8", " Control + F8 ").into(),
    ] {
        let setup = setup(&saved, "q");
        assert_eq!(setup.problems, [""; 0]);
        assert!(*setup.style == Style::parse("cel", "ridge.color=red").0);
        assert!(setup.get(&SettingKey::Legacy).unwrap().is_on() && keys(&setup)[0] == "Ctrl+F8");
    }
}

#[test]
fn a_mistake_is_located_and_named() {
    for (text, expected) in [
        ("\nstile = 'cel'", ":2: unknown key \"stile\" (nearest valid: \"style\")"),
        ("style = 'pensil'", ":1: unknown style \"pensil\" (nearest valid: \"pencil\")"),
        ("ridge.width = 2", "(nearest valid: \"set.ridge.width\")"),
        ("[q]\nstyle = 'cel'", "(nearest valid: \"programs.q.style\")"),
        ("[programs.q]\nhotkeys.nxt = 'f8'", "(nearest valid: \"hotkeys.next\")"),
        ("[set]\nridge.width = 99", ":2: bad value \"99\" for ridge.width"),
        ("legacy = 'maybe'", ":1: legacy takes true or false"),
        ("hotkeys = 3", ":1: hotkeys takes true or false"),
        ("hotkeys.next = 'crtl+n'", "no modifier is called \"crtl\" (nearest valid: \"ctrl\")"),
        ("hotkeys.next = 'ctrl+'", ":1: no key is called"),
        ("hotkeys.next = 'f25'", ":1: no key is called \"f25\""),
        ("[hotkeys]\nnext = 'f8'\nhelp = 'F8'", ":3: F8 is hotkeys.next already"),
        ("style: cel", ":1: in \"style: cel\""),
        ("style = 'cel'\nstyle = 'ink'", ":2: \"style\" is set on line 1 already"),
        ("[programs.q]\nlegacy = 1\nlegacy = 0", "goes above the first [section]"),
        (r#"output = "shots\new""#, "a backslash is an escape; write a path with / or in single"),
        (r#"style = "my\toon.toml""#, "a backslash is an escape"),
        ("[programs.q\nstyle = 'ink'", "the keys under it cannot be placed"),
    ] {
        let problems = setup(text, "q").problems;
        assert!(problems.len() == 1 && problems[0].contains(expected), "{text}: {problems:?}");
    }
}

#[test]
fn a_bad_line_costs_only_itself() {
    let after =
        "legacy = true\n[set]\nridge.color = \"\"\"\nred\"\"\"\n[programs.q]\nhotkeys.next = 'f8'";
    for bad in [
        "output = 'unclosed",
        "output = '''unclosed",
        "output =",
        "output = # where?",
        "output = [1, 2",
        "set = { ridge.width = }",
        "just words",
        "; a comment",
        "= 3",
        "style = 'ink'",
        "output = 'a' 'b'",
    ] {
        let setup = setup(format!("style = 'cel'\n{bad}\n{after}"), "q");
        assert!(matches!(&setup.problems[..], [only] if only.contains(":2: ")), "{bad}");
        assert!(*setup.style == Style::parse("cel", "ridge.color=red").0, "{bad}");
        assert!(setup.get(&SettingKey::Legacy).unwrap().is_on(), "{bad}");
        let source = setup.get(&SettingKey::Hotkey(Action::Next)).unwrap().source.to_string();
        assert_eq!(source, "config, program section q, line 8");
    }
}

#[test]
fn the_keys_under_a_broken_heading_reach_no_other_section() {
    for heading in ["[programs.other", "[programs.my game]", "[[programs.other]]"] {
        let text = format!(
            "[programs.q]\nlegacy = true\n{heading}\nstyle = 'ink'\n[set]\nridge.width = 3"
        );
        let setup = setup(text, "q");
        assert!(setup.problems.len() == 1 && setup.get(&SettingKey::Legacy).is_some(), "{heading}");
        assert!(*setup.style == Style::parse("cartoon", "ridge.width=3").0, "{heading}");
    }
}

#[test]
fn a_slip_with_one_meaning_is_taken() {
    for text in [
        "style = cel\nset.ridge.color = #ff0000 # red",
        "style\u{a0}=\u{a0}'cel'\u{a0}\n\u{a0}\n\u{a0}[set]\u{a0}\n\u{200b}ridge.color = \"red\"\u{a0}# a",
        "style = “cel”\nset = {\u{a0}ridge.color = 'red' }",
        "[set]\nridge.color = red\nstyle = cel",
        "style = 'ink'\n[hotkeys]\nstyle = 'cel'\nset.ridge.color = 'red'",
        "[programs.q.set]\nridge.color = 'red'\nstyle = 'cel'",
        "[set]\nridge.color = 'red'\n[hotkeys]\n[set]\nStyle = ‘cel’",
    ] {
        let setup = setup(text, "q");
        assert_eq!(setup.problems, [""; 0], "{text}");
        assert!(*setup.style == Style::parse("cel", "ridge.color=red").0, "{text}");
    }
    let last = setup("[rules.t0123abcd]\nhide = true\nlegacy = true", "q");
    assert!(last.problems.is_empty() && last.get(&SettingKey::Legacy).unwrap().is_on());
}

#[test]
fn a_windows_path_keeps_its_backslashes_and_an_escape_its_meaning() {
    for (written, meant) in [
        (r#""C:\Users\me""#, r"C:\Users\me"),
        (r#""C:\temp\new" # mine"#, r"C:\temp\new"),
        (r#""d:\x64\""#, r"d:\x64\"),
        (r#""..\Saved Games""#, r"..\Saved Games"),
        (r"C:\Program Files\new", r"C:\Program Files\new"),
        (r"'C:\temp\new'", r"C:\temp\new"),
        (r#""C:\\temp\\caf\u00e9""#, r"C:\temp\café"),
        ("'a\u{a0}b'", "a\u{a0}b"),
    ] {
        for rest in ["", "legacy = yes"] {
            let (entries, mistakes) = entries_and_mistakes(&format!("output = {written}\n{rest}"));
            assert_eq!((&*entries[0].value, mistakes.len()), (meant, 0));
        }
    }
}

#[test]
fn a_variable_s_key_counts_under_the_last_heading_too() {
    let text = "log = 'info'\n[hotkeys]\ndump = 'f8'\nDriver = 'a.dll'\n[programs.q]\nframes = 3";
    let (entries, _) = entries_and_mistakes(text);
    let has = |key| entries.iter().any(|entry| variables::stands_for(entry, key));
    assert_eq!(["log", "dump", "driver", "frames"].map(has), [true, false, true, false]);
}

#[test]
fn chords_are_read_as_people_write_them() {
    for (text, expected) in [
        ("shift+CTRL+a", "Ctrl+Shift+A"),
        ("win+Page_Down", "Super+PageDown"),
        ("ctrl++", "Ctrl++"),
        ("alt+bracketleft", "Alt+["),
        ("f", "F"),
        ("KP_5", "KP5"),
        ("ctrl+Ö", "Ctrl+ö"),
    ] {
        let chord = Chord::parse(text).unwrap();
        assert_eq!((chord.to_string().as_str(), Chord::parse(expected)), (expected, Ok(chord)));
    }
}

#[test]
fn a_chord_does_one_thing() {
    let text = "hotkeys = { help = 'alt+j', modifiers = 'alt', split = 'f8' }\n\
        programs.q.hotkeys.toggle = 'f8'";
    assert_eq!(keys(&setup(text, "q"))[..4], ["-", "Alt+K", "F8", "-"]);
    let text = "hotkeys = false\nprograms.q.hotkeys.next = 'f8'";
    assert_eq!(setup(text, "q").hotkeys.list(), [("F8".into(), "Next style")]);
}

#[test]
fn a_flag_that_a_script_has_overridden_counts_as_a_variable() {
    let sources = |variables: &[(&str, &str)]| {
        let read =
            |name: &str| variables.iter().find(|it| it.0 == name).map_or("", |it| it.1).into();
        Vec::from_iter(
            assignment::from_variables(read, Path::new("/")).into_iter().map(|it| it.source),
        )
    };
    let flags = [("INKGL_STYLE_FLAG", "cel"), ("INKGL_SET_FLAG", "b=2")];
    assert_eq!(
        sources(&[&flags[..], &[("INKGL_STYLE", "cel"), ("INKGL_SET", "a=1,b=2")]].concat()),
        [Source::Flag("--style"), Source::Variable("INKGL_SET"), Source::Flag("--set")]
    );
    assert_eq!(
        sources(&[&flags[..], &[("INKGL_STYLE", "ink"), ("INKGL_SET", "b=3")]].concat()),
        [Source::Variable("INKGL_STYLE"), Source::Variable("INKGL_SET")]
    );
}

#[test]
fn a_program_under_wine_goes_by_its_own_name() {
    let name = super::windows_program;
    assert_eq!(name(b"Z:\\My Games\\GLQuake.EXE\0-window\0").as_deref(), Some("GLQuake.EXE"));
    assert_eq!(name(b"/usr/bin/winefish\0a.exe\0"), None);
}
