//! A style as data: a preset or a TOML file, changed by `KEY=VALUE` settings.
#![forbid(unsafe_code)]

mod assets;
mod document;
mod error;
pub(crate) mod look;
mod options;
mod presets;
mod reference;
#[cfg(test)]
mod tests;
mod value;

use std::path::Path;

pub use error::StyleError;
pub(crate) use look::Look;
pub use options::{OPTIONS, StyleOption};
pub use presets::presets;
pub use reference::reference_page;

/// The variable that names the preset or file.
pub const STYLE_VARIABLE: &str = "INKGL_STYLE";
/// The variable that holds comma-separated settings.
pub const SET_VARIABLE: &str = "INKGL_SET";

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Mode {
    Forward,
    Replay,
    Paint,
}

/// The two kinds of surface that a style can treat differently.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum Class {
    #[default]
    Model,
    Wall,
}

const SCOPES: [(&str, Class); 2] = [("models.", Class::Model), ("walls.", Class::Wall)];

#[derive(Clone, Debug, PartialEq)]
pub struct Style {
    pub(crate) mode: Mode,
    looks: [Look; 2],
}

impl Default for Style {
    fn default() -> Self {
        let look = options::default_look();
        Self { mode: Mode::Paint, looks: [look.clone(), look] }
    }
}

impl Style {
    /// Builds a style from a preset's name or a file's path (empty for the default) and
    /// comma-separated settings. Whatever is wrong is left out and reported; the rest applies.
    pub fn parse(name: &str, settings: &str) -> (Self, Vec<StyleError>) {
        let mut style = Self::default();
        let mut errors = document::load(&mut style, name.trim());
        for (key, value) in split(settings) {
            errors.extend(style.set(key, value, Path::new("")).err());
        }
        (style, errors)
    }

    pub(crate) fn look(&self, class: Class) -> &Look {
        &self.looks[class as usize]
    }

    pub(crate) fn has_lines(&self, technique: look::LineTechnique) -> bool {
        self.looks.iter().any(|look| look.lines.techniques.has(technique))
    }

    /// For the keys that belong to the whole scene, and so are the same in both looks.
    pub(crate) fn scene(&self) -> &Look {
        self.look(Class::Model)
    }

    /// Files that the value names are looked for in `folder`.
    fn set(&mut self, key: &str, value: &str, folder: &Path) -> Result<(), StyleError> {
        let (class, option) = options::find(key)?;
        let looks = match class {
            Some(class) => std::slice::from_mut(&mut self.looks[class as usize]),
            None => &mut self.looks[..],
        };
        let set = |look: &mut Look| option.set(look, value, folder);
        looks
            .iter_mut()
            .try_for_each(set)
            .map_err(|refusal| StyleError::refused(key, value, refusal))
    }
}

fn split(settings: &str) -> impl Iterator<Item = (&str, &str)> {
    let settings = settings.split(',').filter(|setting| !setting.trim().is_empty());
    let pairs = settings.map(|setting| setting.split_once('=').unwrap_or((setting, "")));
    pairs.map(|(key, value)| (key.trim(), value.trim()))
}

/// The same name and settings with every path made absolute, for a program that changes its
/// working folder before it draws.
pub fn anchor_paths(name: &str, settings: &str, folder: &Path) -> (String, String) {
    let anchor = |path: &str| folder.join(path).to_string_lossy().into_owned();
    let setting = |(key, value): (&str, &str)| {
        let is_path = options::find(key).is_ok_and(|(_, option)| option.takes_as_path(value));
        // A comma would split the setting in two.
        let anchored = Some(anchor(value)).filter(|path| is_path && !path.contains(','));
        format!("{key}={}", anchored.as_deref().unwrap_or(value))
    };
    let is_file = !name.trim().is_empty() && presets::find(name.trim()).is_none();
    let name = if is_file { anchor(name.trim()) } else { name.into() };
    (name, split(settings).map(setting).collect::<Vec<_>>().join(","))
}
