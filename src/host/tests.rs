use std::fs;
use std::path::{Path, PathBuf};

use super::assignment::{self, SettingKey, Source};
use super::config::Config;
use super::keys::Chord;
use super::setup::Setup;
use crate::os::folders;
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
    assert_eq!(keys(&general)[3..7], ["Ctrl+Alt+Y", "F8", "Ctrl+Alt+X", "-"]);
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
        ("style = cel", ":1: in \"style = cel\""),
    ] {
        let problems = setup(text, "q").problems;
        assert!(problems.len() == 1 && problems[0].contains(expected), "{text}: {problems:?}");
    }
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
