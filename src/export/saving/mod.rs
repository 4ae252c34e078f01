//! Writes models and textures to their files, as the user's options say.

mod options;
mod texture_folder;

use std::path::Path;

pub use options::ExportOptions;
pub use texture_folder::TextureFolder;

use super::model::Model;
use super::{Format, gltf, obj};
use crate::os::write_whole;

/// Writes OBJ if the name asks for that, and otherwise glTF.
pub fn write_model(model: &Model, path: &Path) -> Result<(), String> {
    write_whole(&match Format::of(path) {
        Some(Format::Obj) => obj::encode(model, path)?,
        _ => vec![(path.into(), gltf::encode(model)?)],
    })
}
