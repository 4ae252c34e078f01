//! The built-in styles: the files in `styles/`, and the two that change no pixel.

use super::Mode;

pub(super) enum Preset {
    File(&'static str),
    Unstyled(Mode, &'static str),
}

macro_rules! file {
    ($name:literal) => {
        ($name, Preset::File(include_str!(concat!("../../styles/", $name, ".toml"))))
    };
}

pub(super) const PRESETS: &[(&str, Preset)] = &[
    file!("cartoon"),
    file!("three-tone"),
    file!("cel"),
    file!("comic"),
    file!("gooch"),
    file!("textured"),
    file!("halftone"),
    file!("engraving"),
    file!("charcoal"),
    file!("crosshatch"),
    file!("pencil"),
    file!("pencil-curvature"),
    file!("watercolor"),
    file!("sumi-e"),
    file!("ink"),
    file!("hidden-line"),
    file!("sketch"),
    file!("brush"),
    file!("blueprint"),
    file!("wireframe"),
    file!("painted"),
    file!("debug"),
    (
        "original",
        Preset::Unstyled(Mode::Replay, "records and replays every frame, and changes no pixel"),
    ),
    ("off", Preset::Unstyled(Mode::Forward, "forwards every call to the driver")),
];

pub(super) fn find(name: &str) -> Option<&'static (&'static str, Preset)> {
    let name = name.to_lowercase().replace("colour", "color").replace('_', "-");
    PRESETS.iter().find(|preset| preset.0 == name)
}

/// The names of the presets that paint a picture. `debug` paints a diagram.
pub(crate) fn painting_presets() -> impl Iterator<Item = &'static str> {
    let files = PRESETS.iter().filter(|preset| matches!(preset.1, Preset::File(_)));
    files.map(|preset| preset.0).filter(|&name| name != "debug")
}

/// Each preset's name and description. The first is the default.
pub fn presets() -> impl Iterator<Item = (&'static str, String)> {
    PRESETS.iter().map(|&(name, ref preset)| match *preset {
        Preset::File(text) => (name, description(text)),
        Preset::Unstyled(_, text) => (name, text.into()),
    })
}

fn description(text: &str) -> String {
    let mut entries = crate::flat_toml::entries(text).unwrap_or_default().into_iter();
    entries.find(|entry| entry.key == "description").map(|entry| entry.value).unwrap_or_default()
}
