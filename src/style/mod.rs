//! A style as data: a preset or a TOML file, changed by `KEY=VALUE` settings.
#![forbid(unsafe_code)]

mod assets;
mod document;
pub(crate) mod error;
pub(crate) mod look;
mod options;
mod picture_size;
mod presets;
mod reference;
mod rules;
mod saving;
mod scale;
#[cfg(test)]
mod tests;
pub(crate) mod value;

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};

use crate::id::Id;
use crate::os::files::{self, FileStamp};
pub use error::StyleError;
pub(crate) use look::Look;
pub(crate) use options::spelled;
pub use options::{OPTIONS, StyleOption};
pub(crate) use picture_size::PictureSize;
pub(crate) use presets::painting_presets;
pub use presets::presets;
pub use reference::reference_page;
pub(crate) use rules::{Rule, RuledLook, RuledRole};
pub(crate) use scale::factor_for;
pub use value::Kind;

/// The variable that names the preset or file.
pub const STYLE_VARIABLE: &str = "INKGL_STYLE";
/// The variable that holds comma-separated settings.
pub const SET_VARIABLE: &str = "INKGL_SET";

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Mode {
    /// Calls go straight to the driver, as under `off`.
    Forward,
    /// Calls are recorded and replayed unchanged, as under `original`.
    Replay,
    Paint,
}

/// The kinds of surface that a style can treat differently.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum SurfaceClass {
    #[default]
    Model,
    Wall,
    /// Surfaces to which a rule gives the look of the preset with this index.
    Preset(u8),
}

const SCOPES: [(&str, SurfaceClass); 2] =
    [("models.", SurfaceClass::Model), ("walls.", SurfaceClass::Wall)];

#[derive(Clone, Debug)]
pub struct Style {
    pub(crate) mode: Mode,
    /// The looks of models and of walls.
    looks: [Look; 2],
    rules: BTreeMap<Id, Rule>,
    /// The look of each [`SurfaceClass::Preset`] that a rule names.
    preset_looks: BTreeMap<u8, Look>,
    /// See [`Look::is_tuned`], which gets it when the style is scaled.
    pub(crate) is_tuned: bool,
    origin: Origin,
}

/// What a style was made from. It has no bearing on the picture.
#[derive(Clone, Debug, Default)]
struct Origin {
    /// The preset that the style's files finally extend.
    preset: &'static str,
    description: Option<String>,
    /// Every file that was read, or looked for in vain.
    files: Vec<FileStamp>,
    /// The file that a key's value was read from.
    paths: HashMap<(SurfaceClass, &'static str), PathBuf>,
}

impl Origin {
    fn note_file(&mut self, path: &Path) {
        self.files.retain(|earlier| earlier.path != path);
        self.files.push(FileStamp::of(path));
    }
}

impl PartialEq for Style {
    fn eq(&self, other: &Self) -> bool {
        self.mode == other.mode && self.looks == other.looks && self.rules == other.rules
    }
}

impl Default for Style {
    fn default() -> Self {
        let look = options::default_look();
        let origin = Origin { preset: presets::PRESETS[0].0, ..Origin::default() };
        let (rules, preset_looks) = Default::default();
        Self {
            mode: Mode::Paint,
            looks: [look.clone(), look],
            rules,
            preset_looks,
            is_tuned: false,
            origin,
        }
    }
}

impl Style {
    /// Builds a style from a preset's name or a file's path (empty for the default) and
    /// comma-separated settings. Whatever is wrong is left out and reported; the rest applies.
    pub fn parse(name: &str, settings: &str) -> (Self, Vec<StyleError>) {
        Self::build(name, split(settings))
    }

    /// Builds a style from a name and pairs of keys and values. Unlike in [`Style::parse`], a value
    /// may hold commas.
    pub fn build<'a>(
        name: &str,
        settings: impl IntoIterator<Item = (&'a str, &'a str)>,
    ) -> (Self, Vec<StyleError>) {
        let mut style = Self::default();
        let mut errors = document::load(&mut style, name.trim());
        for (key, value) in settings {
            errors.extend(style.set(key, value, Path::new("")).err());
        }
        (style, errors)
    }

    /// A style that gives the same exported models, and paints nothing unless its rules need that.
    pub fn for_models(self) -> Self {
        if self.has_rules() { self } else { Self::parse("original", "").0 }
    }

    /// False for `off` and `original`, which change no pixel.
    pub fn paints(&self) -> bool {
        self.mode == Mode::Paint
    }

    /// A key's value as a setting would give it. This is the models' value, unless the key starts
    /// with `walls.`. `None` for an unknown key.
    pub fn value(&self, key: &str) -> Option<String> {
        if let Ok((id, field)) = rules::parse_key(&spelled(key)) {
            return Some(self.rule(id).unwrap_or_default().value(field));
        }
        let (class, option) = options::find(key).ok()?;
        Some(self.value_of(class.unwrap_or_default(), option))
    }

    fn value_of(&self, class: SurfaceClass, option: &StyleOption) -> String {
        match self.origin.paths.get(&(class, option.key)) {
            Some(path) => path.to_string_lossy().into_owned(),
            None => option.value(self.look(class)),
        }
    }

    pub(crate) fn description(&self) -> Option<&str> {
        self.origin.description.as_deref()
    }

    /// The stamp of each file of the style, from just before the file was read.
    pub(crate) fn files(&self) -> &[FileStamp] {
        &self.origin.files
    }

    /// Whether the style holds a user's GLSL, which only a driver can check.
    pub(crate) fn is_custom(&self) -> bool {
        self.paints() && self.looks.iter().any(|look| look.technique == look::Technique::Custom)
    }

    pub(crate) fn look(&self, class: SurfaceClass) -> &Look {
        match class {
            SurfaceClass::Model => &self.looks[0],
            SurfaceClass::Wall => &self.looks[1],
            SurfaceClass::Preset(at) => self.preset_looks.get(&at).unwrap_or(&self.looks[0]),
        }
    }

    /// The classes that have a look, in the order that their lines are drawn.
    pub(crate) fn classes(&self) -> impl Iterator<Item = SurfaceClass> {
        let presets = self.preset_looks.keys().map(|&at| SurfaceClass::Preset(at));
        [SurfaceClass::Wall, SurfaceClass::Model].into_iter().chain(presets)
    }

    /// The style with plain strokes in place of the lines that it draws edge by edge.
    pub(crate) fn in_strokes(&self) -> Self {
        use look::LineTechnique::{Faces, Sketch, Strokes};
        let mut style = self.clone();
        for look::Look { lines, .. } in
            style.looks.iter_mut().chain(style.preset_looks.values_mut())
        {
            let has = |technique| lines.techniques.has(technique);
            if (has(Faces) || has(Sketch)) && !has(Strokes) {
                (lines.techniques, lines.hidden) =
                    (look::LineTechniques(1 << Strokes as u32), look::Hidden::None);
                let look::Strokes { tolerance, corner, shortest, .. } = lines.strokes;
                let plain = look::Strokes { passes: 1, length: f32::MAX, ..Default::default() };
                lines.strokes = look::Strokes { tolerance, corner, shortest, ..plain };
            }
        }
        style
    }

    pub(crate) fn has_lines(&self, technique: look::LineTechnique) -> bool {
        self.classes().any(|class| self.look(class).lines.techniques.has(technique))
    }

    /// The look to read for keys that belong to the whole scene, and so are the same in both looks.
    pub(crate) fn scene(&self) -> &Look {
        self.look(SurfaceClass::Model)
    }

    /// Sets one key. A file that the value names is looked for in `folder`.
    pub(crate) fn set(&mut self, key: &str, value: &str, folder: &Path) -> Result<(), StyleError> {
        if spelled(key).starts_with(rules::PREFIX) {
            return self.set_rule(&spelled(key), value);
        }
        let (class, option) = options::find(key)?;
        let path = option.takes_as_path(value).then(|| files::locate(folder, value));
        path.iter().for_each(|path| self.origin.note_file(path));
        let looks = SCOPES.into_iter().map(|scope| scope.1).zip(&mut self.looks);
        for (each, look) in looks.filter(|(each, _)| class.is_none_or(|it| it == *each)) {
            option.set(look, value, folder).map_err(|refusal| refusal.explain(key, value))?;
            look.given |= scale::given_bit(option.key);
            match &path {
                Some(path) => self.origin.paths.insert((each, option.key), path.clone()),
                None => self.origin.paths.remove(&(each, option.key)),
            };
        }
        Ok(())
    }
}

/// The keys and values of comma-separated settings.
pub fn split(settings: &str) -> impl Iterator<Item = (&str, &str)> {
    let settings = settings.split(',').filter(|setting| !setting.trim().is_empty());
    let pairs = settings.map(|setting| setting.split_once('=').unwrap_or((setting, "")));
    pairs.map(|(key, value)| (key.trim(), value.trim()))
}

/// A preset's name as it is listed, or a file's path from `folder`.
pub fn anchor_name(name: &str, folder: &Path) -> String {
    let (name, path) = (name.trim(), folder.join(name.trim()));
    match presets::find(name) {
        Some(preset) => preset.0.into(),
        None if !name.is_empty() && document::is_file(name, &path) => path.to_string_lossy().into(),
        None => name.into(),
    }
}

/// A key's value, joined to `folder` if it is a path.
pub fn anchor_value(key: &str, value: &str, folder: &Path) -> String {
    let is_path = options::find(key).is_ok_and(|(_, option)| option.takes_as_path(value));
    if is_path { folder.join(value).to_string_lossy().into() } else { value.into() }
}

/// Makes every path in a style's name and settings absolute, for a program that changes its working
/// folder before it draws.
pub fn anchor_paths(name: &str, settings: &str, folder: &Path) -> (String, String) {
    let setting = |(key, value): (&str, &str)| {
        // A comma would split the setting in two.
        let anchored = Some(anchor_value(key, value, folder)).filter(|path| !path.contains(','));
        format!("{key}={}", anchored.as_deref().unwrap_or(value))
    };
    (anchor_name(name, folder), split(settings).map(setting).collect::<Vec<_>>().join(","))
}

/// Whether setting the `later` key wholly overrides the `earlier` key. Both keys must be
/// [`spelled`].
pub(crate) fn overrides(later: &str, earlier: &str) -> bool {
    later == earlier || SCOPES.iter().any(|scope| earlier.strip_prefix(scope.0) == Some(later))
}

/// Whether a [`spelled`] key is for walls or models alone.
pub(crate) fn is_scoped(key: &str) -> bool {
    SCOPES.iter().any(|(prefix, _)| key.starts_with(prefix))
}
