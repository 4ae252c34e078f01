//! A frame as a 3D model, as vector art, or as a picture with no background.
//!
//! The replay gathers an `ExportedSubpass` from each subpass, and paints a `Separation` of the picture.
//! From the subpasses that make up the scene, `model` builds meshes in world space for `gltf` and `obj`.
//! `art` joins their `lines` with the `marks` and `fills` of the separation.
#![forbid(unsafe_code)]

mod art;
mod curves;
mod drawing;
mod facets;
mod fills;
mod gather;
mod gltf;
mod images;
mod lines;
mod marks;
mod merge;
mod model;
mod obj;
mod owners;
#[cfg(test)]
mod samples;
mod saving;
mod separation;
mod stretch;
mod subpasses;
mod transparency;
mod vector;

use std::path::Path;

use crate::os::write_whole;
use crate::picture::Image;
use crate::state::Texture;
pub use art::Page;
pub(crate) use images::LastingImages;
pub(crate) use lines::{LooseLine, outline_of};
pub use merge::{Merge, MergeSummary};
use model::Model;
pub use model::ModelOptions;
pub use saving::{ExportOptions, TextureFolder};
use separation::Separation;
pub(crate) use separation::Separator;
pub use vector::DrawingOptions;
pub(crate) use vector::Loss;

/// The extensions that [`Format::of`] knows, for messages.
pub const EXTENSIONS: &str = ".svg, .pdf, .glb or .obj";

const NO_SCENE: &str = "the frame has no 3D surfaces to export: 2D drawing, blended effects and \
                        shader draws that cannot be captured are left out";

/// What an export is for. No extension stands for those after `Pdf`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Format {
    Gltf,
    Obj,
    Svg,
    Pdf,
    /// Vector art is to have only bare outlines.
    Outlines,
    /// Every texture that the frame uses, for a [`TextureFolder`].
    Textures,
    /// What [`FrameExport::clear_background`] needs.
    Transparency,
}

impl Format {
    /// The format that a file's extension stands for.
    pub fn of(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()?.to_lowercase().as_str() {
            "glb" => Some(Self::Gltf),
            "obj" => Some(Self::Obj),
            "svg" => Some(Self::Svg),
            "pdf" => Some(Self::Pdf),
            _ => None,
        }
    }

    fn is_vector(self) -> bool {
        matches!(self, Self::Svg | Self::Pdf)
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
    pub(crate) vector: vector::Gathered,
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
            vector: Default::default(),
        }
    }

    /// Whether the frame so far has 3D drawing that its formats can hold. For a picture, any will do.
    pub(crate) fn has_scene(&self) -> bool {
        let takes_any = !self.wants_model() && !self.wants_drawing();
        !self.subpasses.of_scene().is_empty()
            || self.vector.has_loose_lines
            || (self.has_image && takes_any)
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
        self.formats.iter().any(|format| format.is_vector())
    }

    fn is_bare(&self) -> bool {
        self.formats.contains(&Format::Outlines)
    }

    pub(crate) fn wants_separation(&self) -> bool {
        (self.wants_drawing() && !self.is_bare()) || self.formats.contains(&Format::Transparency)
    }

    pub(crate) fn add_separation(&mut self, separation: Separation) {
        self.vector.add(separation, &self.subpasses);
    }

    /// `window` is the size of the whole picture. Returns a warning if the file lacks something that the
    /// picture has.
    pub fn write(
        &self,
        path: &Path,
        window: [u32; 2],
        options: &ExportOptions,
    ) -> Result<Option<String>, String> {
        let format = Format::of(path)
            .ok_or_else(|| format!("cannot export {path:?}: the name must end in {EXTENSIONS}"))?;
        if !(if format.is_vector() { self.wants_drawing() } else { self.wants_model() }) {
            return Err(format!(
                "cannot export {path:?}: the frame was captured for another format"
            ));
        }
        let scene = self.subpasses.of_scene();
        if scene.is_empty() && !(format.is_vector() && self.vector.has_loose_lines) {
            return Err(NO_SCENE.into());
        }
        if !format.is_vector() {
            return write_model(self.subpasses.copy_scene(), &self.images, path, options);
        }
        let (bytes, warning) =
            self.vector.encode(&scene, window, format == Format::Pdf, options.drawing)?;
        write_whole(&[(path.into(), bytes)]).map(|()| warning)
    }

    /// As [`Self::write`], but a model's triangles are not copied, which halves the memory that it needs.
    pub fn into_file(
        self,
        path: &Path,
        window: [u32; 2],
        options: &ExportOptions,
    ) -> Result<Option<String>, String> {
        match Format::of(path).is_some_and(|it| !it.is_vector()) && self.wants_model() {
            true => write_model(self.subpasses.into_scene(), &self.images, path, options),
            false => self.write(path, window, options),
        }
    }

    /// Gives the frame's picture its alpha. `pixels` has rows of this width, from the bottom up.
    pub fn clear_background(&self, pixels: Vec<[u8; 4]>, width: usize) -> Vec<[u8; 4]> {
        let mut picture = Image { width, height: pixels.len() / width.max(1), pixels };
        let scene = self.subpasses.of_scene();
        transparency::clear_background(&mut picture, self.vector.separation_of(&scene), &scene);
        picture.pixels
    }
}

fn write_model(
    scene: Vec<subpasses::ExportedSubpass>,
    images: &images::Images,
    path: &Path,
    options: &ExportOptions,
) -> Result<Option<String>, String> {
    let model = Model::new(scene, &images.all()?, options.model).ok_or(NO_SCENE)?;
    saving::write_model(&model, path).map(|()| None)
}
