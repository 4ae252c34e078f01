use std::fs;
use std::path::PathBuf;

use glam::Vec3;
use tempfile::TempDir;

use super::look::{Pen, Technique};
use super::*;

fn good(name: &str, settings: &str) -> Style {
    let (style, errors) = Style::parse(name, settings);
    assert_eq!(errors, [], "{name} {settings}");
    style
}

fn error_message(name: &str, settings: &str) -> String {
    let (_, errors) = Style::parse(name, settings);
    assert_eq!(errors.len(), 1, "{errors:?}");
    errors[0].to_string()
}

struct TempFolder(TempDir);

impl TempFolder {
    fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        path
    }

    fn file(&self, name: &str, contents: impl AsRef<[u8]>) -> String {
        fs::write(self.path(name), contents).unwrap();
        self.path(name).to_str().unwrap().into()
    }
}

#[test]
fn settings_apply_in_order() {
    let style = good("", " ridge.width=3, ridge.color = red,,ridge.width=4,backdrop.color=none");
    assert_eq!(style.mode, Mode::Paint);
    assert_eq!(style.scene().lines.ridge, Pen { width: 4.0, color: Vec3::X });
    assert_eq!(style.scene().backdrop, None);
}

#[test]
fn errors_name_the_mistake_and_the_nearest_valid_choice() {
    for (name, settings, mistake, nearest) in [
        ("cartooon", "", "cartooon", "cartoon"),
        ("toon", "", "toon", "cartoon"),
        ("pensil", "", "pensil", "pencil"),
        ("", "silouette.width=2", "silouette.width", "silhouette.width"),
        ("", "wall.ridge.width=2", "wall.ridge.width", "walls.ridge.width"),
        ("", "walls.paper.grain=1", "walls.paper.grain", "paper.grain"),
        ("", "exposure=2", "exposure", "tone.exposure"),
        ("", "silhouette.units=pixel", "pixel", "pixels"),
        ("", "ridge.color=blak", "blak", "black"),
        ("", "backdrop.color=non", "non", "none"),
        ("", "ridge.angle=200", "200", "180"),
        ("", "ridge.width=-1", "-1", "0"),
        ("", "ridge.width=3px", "3px", "3"),
        ("", "cel.levels=2.7", "2.7", "3"),
    ] {
        let message = error_message(name, settings);
        assert!(message.contains(&format!("{mistake:?}")), "{message}");
        assert!(message.ends_with(&format!("(nearest valid: {nearest:?})")), "{message}");
    }
}

#[test]
fn values_with_no_near_neighbour_say_what_the_key_takes() {
    for settings in ["ridge.width=wide", "ridge.width=NaN", "ridge.width=inf", "ridge.width"] {
        assert!(error_message("", settings).ends_with("a number from 0 to 64"), "{settings}");
    }
    assert!(error_message("", "ridge.color=#12").ends_with("a CSS colour name"));
}

#[test]
fn a_bad_setting_leaves_the_others_in_force() {
    let (style, errors) = Style::parse("cartoon", "ridge.width=x,valley.width=5");
    assert_eq!(errors.len(), 1);
    assert_eq!(style, good("", "valley.width=5"));
}

#[test]
fn every_preset_loads_has_a_description_and_is_its_own() {
    let styles: Vec<_> = presets().map(|(name, _)| good(name, "")).collect();
    for (at, (name, description)) in presets().enumerate() {
        assert!(!description.is_empty() && !styles[..at].contains(&styles[at]), "{name}");
    }
    assert_eq!(good("WaterColour", ""), good("watercolor", ""));
}

#[test]
fn the_reference_page_is_current() {
    let page = include_str!("../../docs/style-keys.md");
    assert!(page == reference_page(), "run: inkgl styles --keys > docs/style-keys.md");
}

#[test]
fn a_file_reads_the_same_however_it_is_saved() {
    let expected =
        good("cel", "ridge.color=#ff0000,ridge.width=2,cel.smooth=false,cel.highlight=diffuse");
    let plain = "# caf\u{e9}\nextends = 'cel'\n[ridge]\ncolor = '#ff0000'\nwidth = 2.0\n[cel]\nsmooth = false\nhighlight = 'diffuse'\n";
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<_>>()
    };
    let marked = format!("\u{feff}{plain}");
    let folder = TempFolder::new();
    for saved in [
        plain.into(),
        marked.clone().into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked.replace('\n', "\r\n"), u16::to_be_bytes),
        utf16(plain, u16::to_le_bytes),
        plain.chars().map(|letter| letter as u8).collect(),
        plain.replace('\n', "\r\n").into(),
        plain.replace('\n', "\r").into(),
        plain.to_uppercase().into(),
        plain.replace("false", "False").into(),
        plain.replace("color", "Colour").into(),
        plain.replace("#ff0000", "#F00").into(),
        plain.replace("#ff0000", "Red").into(),
        plain.replace("2.0", "2").into(),
        plain.replace("2.0", "'2'").into(),
    ] {
        assert_eq!(good(&folder.file("style.toml", &saved), ""), expected, "{saved:?}");
    }
}

#[test]
fn walls_and_models_can_differ_and_beat_the_general_key() {
    let folder = TempFolder::new();
    let file = folder
        .file("a.toml", "[walls]\nsurface.technique = 'pencil'\n[surface]\ntechnique = 'gooch'");
    let techniques = |style: Style| {
        [SurfaceClass::Wall, SurfaceClass::Model].map(|class| style.look(class).technique)
    };
    assert_eq!(techniques(good(&file, "")), [Technique::Pencil, Technique::Gooch]);
    assert_eq!(techniques(good(&file, "surface.technique=cel")), [Technique::Cel; 2]);
}

#[test]
fn paths_are_relative_to_the_file_that_names_them() {
    let folder = TempFolder::new();
    image::RgbImage::from_fn(1, 2, |_, y| [y as u8; 3].into())
        .save(folder.path("base/art/ramp.png"))
        .unwrap();
    folder.file("base/shade.glsl", "\u{feff}code\r\n");
    folder.file("base/base.toml", "cel.ramp = 'art\\ramp.png'\nsurface.glsl = 'shade.glsl'");
    let style = good(&folder.file("mine/mine.toml", "extends = '../base/base.toml'"), "");
    assert_eq!(style.scene().cel.ramp.as_ref().unwrap().pixels, [[1, 1, 1, 255], [0, 0, 0, 255]]);
    assert_eq!(
        (style.scene().technique, style.scene().glsl.as_deref()),
        (Technique::Custom, Some("code\n"))
    );
}

#[test]
fn a_mistake_in_a_file_is_located() {
    let folder = TempFolder::new();
    for (text, expected) in [
        (
            "\n[ridge]\n\nwdth = 2",
            ":4: unknown key \"ridge.wdth\" (nearest valid: \"ridge.width\")",
        ),
        ("extend = 'cel'", ":1: unknown key \"extend\" (nearest valid: \"extends\")"),
        ("\nextends = 'pensil'", ":2: unknown style \"pensil\" (nearest valid: \"pencil\")"),
        ("\n\nmarks.anchor = 'objet'", ":3: bad value \"objet\" for marks.anchor"),
        ("cel.ramp = 'gone.png'", ":1: cel.ramp: cannot read"),
        ("\nridge.color = #ff0000", ":2: in \"ridge.color = #ff0000\""),
    ] {
        let file = folder.file("a.toml", text);
        let message = error_message(&file, "");
        assert!(message.starts_with(&format!("{file}{expected}")), "{message}");
    }
}

#[test]
fn cycles_and_oversized_files_are_refused() {
    let folder = TempFolder::new();
    folder.file("b.toml", "extends = './a.toml'");
    assert!(error_message(&folder.file("a.toml", "extends = 'b.toml'"), "").contains("cycle"));
    assert!(error_message(&folder.file("long.toml", " ".repeat(300_000)), "").contains("256 KiB"));
    assert!(error_message("/dev/zero", "").contains("not a regular file"));
    image::GrayImage::new(4097, 1).save(folder.path("wide.png")).unwrap();
    assert!(error_message(&folder.file("c.toml", "paper.image = 'wide.png'"), "").contains("4096"));
    assert!(error_message(&folder.file("d.toml", "paper.image = 'd.toml'"), "").contains("no PNG"));
}

#[test]
fn anchoring_changes_paths_and_nothing_else() {
    let anchored = |name, settings| anchor_paths(name, settings, Path::new("/here"));
    assert_eq!(
        anchored("a.toml", "cel.ramp=r.png"),
        ("/here/a.toml".into(), "cel.ramp=/here/r.png".into())
    );
    assert_eq!(
        anchored("cel", "cel.ramp=none,ridge.color=red"),
        ("cel".into(), "cel.ramp=none,ridge.color=red".into())
    );
}

#[test]
fn every_value_of_every_preset_is_taken_back() {
    for (name, _) in presets() {
        let style = good(name, "");
        for option in OPTIONS {
            let scopes =
                if option.is_for_whole_scene() { &[""][..] } else { &["walls.", "models."] };
            for key in scopes.iter().map(|scope| format!("{scope}{}", option.key)) {
                let mut changed = style.clone();
                changed.set(&key, &style.value(&key).unwrap(), Path::new("")).unwrap();
                // A size that is set no longer grows with the picture.
                changed.looks.iter_mut().for_each(|look| look.given = 0);
                assert!(changed == style, "{name}: {key}");
            }
        }
    }
    let pencil = good("pencil", "ridge.color=navy,lines.technique=rim+faces");
    let values = ["tone.exposure", "walls.tone.exposure", "ridge.color", "lines.technique"];
    assert_eq!(
        values.map(|key| pencil.value(key).unwrap()),
        ["1.6", "3.2", "#000080", "faces rim"]
    );
}

#[test]
fn a_saved_style_can_replace_the_file_that_it_came_from() {
    let folder = TempFolder::new();
    image::GrayImage::new(2, 1).save(folder.path("art/a, \"b\".png")).unwrap();
    folder.file("shade.glsl", "code");
    let own = "description = 'mine'\nextends = 'pencil'\ncel.ramp = 'art/a, \"b\".png'\n\
        [walls]\nsurface.glsl = 'shade.glsl'";
    for settings in [
        &[][..],
        &[("walls.ridge.width", "7"), ("ridge.width", "3"), ("tone.exposure", "1.6")],
        &[("surface.technique", "cel"), ("backdrop.color", "none"), ("cel.colors", "red blue")],
        &[("models.surface.glsl", "f(a, b) {\n\t\"\\\n}"), ("lines.technique", "none")],
    ] {
        let file = folder.file("mine.toml", own);
        let (style, errors) = Style::build(&file, settings.iter().copied());
        assert_eq!(errors, []);
        let text = style.file_text(folder.0.path());
        assert!(text.starts_with("description = \"mine\"\nextends = \"pencil\"\n"), "{text}");
        assert!(text.contains("cel.ramp = \"art/"), "{text}");
        assert!(good(&folder.file("mine.toml", &text), "") == style, "{text}");
    }
    let text = good("cel", "ridge.width=3").file_text(Path::new(""));
    assert_eq!(text, "extends = \"cel\"\n\nridge.width = 3\n");
}

#[test]
fn rules_outlive_saving_and_a_bad_one_names_its_fault() {
    let style = good(
        "ink",
        "rules.T0123ABCD.role=Cut_Out,rules.s00000001.look=pencil,rules.s00000001.hide=yes",
    );
    let folder = TempFolder::new();
    let path = folder.path("saved.toml");
    fs::write(&path, style.file_text(folder.0.path())).unwrap();
    assert_eq!(good(path.to_str().unwrap(), ""), style);
    assert_eq!(style.value("rules.t0123abcd.role").unwrap(), "cut-out");
    assert_eq!(good("ink", "rules.t0123abcd.look=cel,rules.t0123abcd.look=auto"), good("ink", ""));
    for (setting, phrase) in [
        ("rules.t123.role=sky", "is no id"),
        ("rules.t0123abcd.rol=sky", "role, look and hide"),
        ("rules.t0123abcd.role=skye", "background"),
        ("rules.t0123abcd.hide=maybe", "true or false"),
    ] {
        assert!(error_message("", setting).contains(phrase), "{setting}");
    }
}
