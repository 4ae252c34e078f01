//! The options of an export, and how they pass from the command to a running program.

use std::path::PathBuf;

use super::texture_folder::TextureFolder;
use crate::export::model::ModelOptions;
use crate::export::{Format, FrameExport};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct ExportOptions {
    pub model: ModelOptions,
    /// The folder in which to save every texture.
    pub textures: Option<PathBuf>,
}

impl ExportOptions {
    /// The model's options, as the names of their flags with commas between.
    pub fn words(&self) -> &'static str {
        match (self.model.drops_baked_light, self.model.keeps_transforms) {
            (false, false) => "",
            (true, false) => "no-baked-light",
            (false, true) => "keep-transforms",
            (true, true) => "no-baked-light,keep-transforms",
        }
    }

    pub(crate) fn from_words(words: &str, textures: Option<PathBuf>) -> Result<Self, String> {
        let mut model = ModelOptions::default();
        for word in words.split(',').map(str::trim).filter(|word| !word.is_empty()) {
            match word {
                "no-baked-light" => model.drops_baked_light = true,
                "keep-transforms" => model.keeps_transforms = true,
                _ => return Err(format!("{word:?} is neither no-baked-light nor keep-transforms")),
            }
        }
        Ok(Self { model, textures })
    }

    /// Fails if an option means nothing in a format. `None` stands for a picture.
    pub fn check(&self, format: Option<Format>) -> Result<(), String> {
        let ModelOptions { drops_baked_light, keeps_transforms } = self.model;
        Err(match format {
            Some(Format::Gltf) => return Ok(()),
            Some(Format::Obj) if keeps_transforms => {
                "OBJ has no transforms, so --keep-transforms needs a .glb file"
            }
            Some(Format::Obj) => return Ok(()),
            _ if keeps_transforms => "--keep-transforms needs a .glb file",
            _ if drops_baked_light => "--no-baked-light needs a .glb or .obj file",
            _ => return Ok(()),
        }
        .into())
    }

    /// What a frame's export must gather for these options and a file's format.
    pub fn formats(&self, format: Option<Format>) -> Vec<Format> {
        format.into_iter().chain(self.textures.as_ref().map(|_| Format::Textures)).collect()
    }

    /// Saves the textures of one frame, if they are wanted.
    pub(crate) fn save_textures(&self, export: &FrameExport) -> Result<(), String> {
        let Some(mut folder) = self.textures.as_deref().map(TextureFolder::new) else {
            return Ok(());
        };
        folder.add(export)?;
        folder.finish().map(drop)
    }
}
