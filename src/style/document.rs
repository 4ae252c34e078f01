//! Style files: TOML whose keys are the option table's, on top of the style that `extends` names.

use std::path::{Path, PathBuf};

use super::error::nearest;
use super::options::spelled;
use super::presets::{self, PRESETS, Preset};
use super::{Style, StyleError, is_scoped};
use crate::flat_toml::{Entry, entries};
use crate::os::files;

/// The most files that may extend one another in a row.
const DEEPEST: usize = 16;

struct Loader<'a> {
    style: &'a mut Style,
    errors: Vec<StyleError>,
    /// The files that are being read, each extending the next.
    open_files: Vec<PathBuf>,
}

/// Applies a preset or a file.
pub fn load(style: &mut Style, name: &str) -> Vec<StyleError> {
    let mut loader = Loader { style, errors: Vec::new(), open_files: Vec::new() };
    let loaded = loader.load(if name.is_empty() { PRESETS[0].0 } else { name }, Path::new(""));
    loader.errors.into_iter().chain(loaded.err()).collect()
}

/// Whether a name that is no preset's means the file at `path`.
pub fn is_file(name: &str, path: &Path) -> bool {
    path.exists() || name.contains(['/', '\\']) || name.to_lowercase().ends_with(".toml")
}

impl Loader<'_> {
    fn load(&mut self, name: &str, folder: &Path) -> Result<(), StyleError> {
        let path = files::locate(folder, name);
        match presets::find(name) {
            Some((name, preset)) => {
                match preset {
                    Preset::Unstyled(mode, _) => self.style.mode = *mode,
                    Preset::File(text) => self.apply(text, name, folder)?,
                }
                self.style.origin.preset = name;
                self.style.looks.iter_mut().for_each(|look| look.given = 0);
            }
            None if is_file(name, &path) => self.load_file(&path)?,
            None => {
                let nearest = nearest(name, PRESETS.iter().map(|preset| preset.0));
                return Err(StyleError::new(format!("unknown style {name:?}"), nearest));
            }
        }
        Ok(())
    }

    fn load_file(&mut self, path: &Path) -> Result<(), StyleError> {
        let identity = path.canonicalize().unwrap_or_else(|_| path.into());
        if let Some(first) = self.open_files.iter().position(|earlier| *earlier == identity) {
            let cycle: Vec<_> = self.open_files[first..]
                .iter()
                .chain([&identity])
                .map(|it| it.display().to_string())
                .collect();
            return Err(StyleError::plain(format!(
                "extends makes a cycle: {}",
                cycle.join(" -> ")
            )));
        }
        if self.open_files.len() == DEEPEST {
            return Err(StyleError::plain(format!(
                "extends goes deeper than the limit of {DEEPEST} files"
            )));
        }
        self.style.origin.note_file(path);
        let text = files::text(path).map_err(StyleError::plain)?;
        self.open_files.push(identity);
        let applied = self.apply(&text, &path.display().to_string(), path.parent().unwrap_or(path));
        self.open_files.pop();
        applied
    }

    fn apply(&mut self, text: &str, label: &str, folder: &Path) -> Result<(), StyleError> {
        let location = |line| format!("{label}:{line}");
        let mut entries = entries(text)
            .map_err(|(line, problem)| StyleError::plain(problem).at(location(line)))?;
        // What a file says of walls or models beats what it says of both, wherever it stands.
        entries.sort_by_cached_key(|entry| {
            let key = spelled(&entry.key);
            (key != "extends", is_scoped(&key))
        });
        let mut description = None;
        for Entry { key, value, line } in entries {
            let applied = match spelled(&key).as_str() {
                "description" => {
                    description = Some(value);
                    Ok(())
                }
                "extends" => self.load(value.trim(), folder),
                // GLSL is not trimmed, since the driver's log counts lines from its start.
                _ => self.style.set(
                    &key,
                    if value.contains('{') { &value } else { value.trim() },
                    folder,
                ),
            };
            self.errors.extend(applied.err().map(|error| error.at(location(line))));
        }
        // Only a file's description is kept: a preset's would not be true of a file that changes
        // the preset.
        self.style.origin.description = description.filter(|_| !self.open_files.is_empty());
        Ok(())
    }
}
