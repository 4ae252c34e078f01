//! The materials of an OBJ file. Nothing that is wrong here stops the model from being shown.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use glam::{DVec3, Vec3};

use super::files::{self, Files};
use super::wavefront::{keyword, numbers, statements};
use super::{Material, Opacity, Texture, displayable, text};

#[derive(Default)]
pub struct MaterialLibrary {
    entries: HashMap<String, Entry>,
    /// Whether every material file was read. Only then does a missing material get its own warning.
    is_complete: bool,
}

#[derive(Default)]
struct Entry {
    folder: PathBuf,
    color: Option<Vec3>,
    texture: Option<String>,
    emission: Option<Vec3>,
    emission_map: Option<String>,
    dissolve: Option<f64>,
    has_alpha_map: bool,
}

impl MaterialLibrary {
    /// `lines` holds the arguments of each `mtllib`: one name with spaces, or several names.
    pub fn read(lines: &[String], model: &Path, files: &mut Files) -> Self {
        let folder = model.parent().unwrap_or(model);
        let mut library = Self { is_complete: !lines.is_empty(), ..Self::default() };
        for line in lines {
            let mut paths = Vec::from_iter(files::find(folder, line));
            if paths.is_empty() {
                paths.extend(line.split_whitespace().filter_map(|name| files::find(folder, name)));
            }
            // The model and its material file may have been renamed together.
            if paths.is_empty() {
                paths.extend(Some(model.with_extension("mtl")).filter(|path| path.is_file()));
            }
            if paths.is_empty() {
                files.warn(format!("cannot find the material file {line:?}, so colours are plain"));
                library.is_complete = false;
            }
            paths.iter().for_each(|path| library.add(path, files));
        }
        library
    }

    fn add(&mut self, path: &Path, files: &mut Files) {
        let text = match files.read(path) {
            Ok(bytes) => text::decode(&bytes).into_owned(),
            Err(error) => {
                self.is_complete = false;
                return files.warn(format!("cannot read {path:?}, so colours are plain: {error}"));
            }
        };
        let mut current = None;
        for (line, statement) in statements(&text) {
            let (word, rest) = keyword(&statement);
            if word.eq_ignore_ascii_case("newmtl") {
                let entry = Entry { folder: path.with_file_name(""), ..Entry::default() };
                current = Some(self.entries.entry(rest.into()).insert_entry(entry).into_mut());
            } else if current.as_mut().is_some_and(|entry| entry.set(word, rest).is_none()) {
                files.warn(format!("{path:?}, line {line}: cannot read the numbers of {word}"));
            }
        }
    }

    pub fn material(&self, name: &str, files: &mut Files) -> Material {
        let Some(entry) = self.entries.get(name) else {
            // Blender writes these names for no material.
            if self.is_complete && !["", "None", "(null)"].contains(&name) {
                files.warn(format!("the material {name:?} is not defined, so it is plain"));
            }
            return Material::default();
        };
        let image = entry.texture.as_ref().and_then(|name| files.texture(&entry.folder, name));
        // Exporters put anything in `Kd` beside a texture, black included.
        let color = entry.color.filter(|&color| entry.texture.is_none() || color != Vec3::ZERO);
        let mut material = match (image, color) {
            (Some(image), _) => Material::textured(image),
            (None, Some(color)) => Material { color: color.extend(1.0), ..Material::default() },
            (None, None) => Material::default(),
        };
        (material.emission, material.emission_map) = entry.emission(files);
        if entry.has_alpha_map {
            material.use_alpha(0.5);
        }
        // Tools disagree on whether 0 or 1 is opaque, and nobody means a surface to be invisible.
        if let Some(alpha) = entry.dissolve.filter(|alpha| (0.01..0.99).contains(alpha)) {
            (material.color.w, material.opacity) = (alpha as f32, Opacity::Translucent);
        }
        material
    }
}

impl Entry {
    fn emission(&self, files: &mut Files) -> (Vec3, Option<Texture>) {
        let color = self.emission.map(displayable).filter(|&color| color != Vec3::ZERO);
        let Some(name) = &self.emission_map else { return (color.unwrap_or_default(), None) };
        match files.texture(&self.folder, name) {
            // Exporters leave `Ke` black beside a map.
            Some(image) => (color.unwrap_or(Vec3::ONE), Some(Texture::repeating(image))),
            None => (Vec3::ZERO, None),
        }
    }

    fn set(&mut self, word: &str, arguments: &str) -> Option<()> {
        let number = || numbers(arguments.trim_start_matches("-halo")).ok()?.first().copied();
        let color = || match numbers(arguments).ok()?[..] {
            [red, green, blue, ..] => Some(DVec3::new(red, green, blue).as_vec3()),
            [grey] => Some(Vec3::splat(grey as f32)),
            _ => None,
        };
        match &*word.to_ascii_lowercase() {
            "kd" => self.color = Some(color()?),
            "ke" => self.emission = Some(color()?),
            "d" => self.dissolve = Some(number()?),
            "tr" => self.dissolve = self.dissolve.or(Some(1.0 - number()?)),
            "map_kd" => self.texture = file_name(arguments).map(Into::into),
            "map_ke" => self.emission_map = file_name(arguments).map(Into::into),
            "map_d" => self.has_alpha_map = true,
            _ => {}
        }
        Some(())
    }
}

/// The file name that follows a map's options, such as `-s 1 1 1 -clamp on`. The name may hold
/// spaces.
fn file_name(mut arguments: &str) -> Option<&str> {
    while arguments.starts_with('-') && !keyword(arguments).1.is_empty() {
        // Every option has a first value, and any further values are numbers.
        arguments = keyword(keyword(arguments).1).1;
        while let (value, rest) = keyword(arguments)
            && value.parse::<f32>().is_ok()
        {
            arguments = rest;
        }
    }
    Some(arguments).filter(|name| !["", "."].contains(name))
}
