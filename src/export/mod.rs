//! A frame as a 3D model or as vector art.
//!
//! The replay gathers an `ExportedSubpass` from each subpass. From the subpasses that make up the
//! scene, `model` builds meshes in world space for `gltf` and `obj`, and `drawing` builds a pen's
//! strokes for `svg`.
#![forbid(unsafe_code)]

mod drawing;
mod facets;
mod gather;
mod gltf;
mod images;
mod merge;
mod model;
mod obj;
mod owners;
#[cfg(test)]
mod samples;
mod saving;
mod segment;
mod stretch;
mod subpasses;
mod svg;
mod traced_lines;
mod visible_lines;

use std::path::Path;

use crate::os::write_whole;
use crate::state::Texture;
use drawing::Drawing;
pub(crate) use images::LastingImages;
pub use merge::{Merge, MergeSummary};
use model::Model;
pub use model::ModelOptions;
pub use saving::{ExportOptions, TextureFolder};

const NO_SCENE: &str = "the frame has no 3D surfaces to export: 2D drawing, blended effects and \
                        shader draws that cannot be captured are left out";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Format {
    Gltf,
    Obj,
    Svg,
    /// Every texture that the frame uses, for a [`TextureFolder`]. No extension stands for it.
    Textures,
}

impl Format {
    /// The format that a file's extension stands for.
    pub fn of(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()?.to_lowercase().as_str() {
            "glb" => Some(Self::Gltf),
            "obj" => Some(Self::Obj),
            "svg" => Some(Self::Svg),
            _ => None,
        }
    }
}

/// The meshes, lines and textures that the replay gathers from one frame. They are plain data, so
/// any thread can write them.
pub struct FrameExport {
    formats: Vec<Format>,
    subpasses: subpasses::Subpasses,
    images: images::Images,
    /// In the order of use, for [`Format::Textures`].
    used_textures: Vec<Texture>,
    /// The frame has 3D drawing of which there may be only an image.
    has_image: bool,
}

impl FrameExport {
    /// An empty export that will gather what these formats need.
    pub fn new(formats: &[Format]) -> Self {
        Self {
            formats: formats.into(),
            subpasses: Default::default(),
            images: Default::default(),
            used_textures: Vec::new(),
            has_image: false,
        }
    }

    /// Whether the frame so far has 3D drawing that its formats can hold. With no formats, any will do.
    pub(crate) fn has_scene(&self) -> bool {
        let takes_any = self.formats.iter().all(|&format| format == Format::Textures);
        !self.subpasses.of_scene().is_empty() || (self.has_image && takes_any)
    }

    pub(crate) fn lasting_images(&self) -> LastingImages {
        self.images.lasting()
    }

    pub(crate) fn reuse_images(&mut self, earlier: LastingImages) {
        self.images.reuse(earlier);
    }

    fn wants_model(&self) -> bool {
        self.formats.iter().any(|&format| matches!(format, Format::Gltf | Format::Obj))
    }

    fn wants_drawing(&self) -> bool {
        self.formats.contains(&Format::Svg)
    }

    /// `window` is the size of the whole picture.
    pub fn write(
        &self,
        path: &Path,
        window: [u32; 2],
        options: ModelOptions,
    ) -> Result<(), String> {
        let format = Format::of(path).ok_or_else(|| {
            format!("cannot export {path:?}: the name must end in .glb, .obj or .svg")
        })?;
        if !(if format == Format::Svg { self.wants_drawing() } else { self.wants_model() }) {
            return Err(format!(
                "cannot export {path:?}: the frame was captured for another format"
            ));
        }
        let subpasses = self.subpasses.of_scene();
        if subpasses.is_empty() {
            return Err(NO_SCENE.into());
        }
        if format != Format::Svg {
            let model = Model::new(&subpasses, &self.images.all()?, options).ok_or(NO_SCENE)?;
            return saving::write_model(&model, path);
        }
        write_whole(&[(path.into(), svg::encode(&Drawing::new(&subpasses, window)?).into())])
    }
}
