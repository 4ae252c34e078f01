//! The options of an export, and how they pass from the command to a running program.

use std::path::PathBuf;

use super::texture_folder::TextureFolder;
use crate::export::model::ModelOptions;
use crate::export::vector::DrawingOptions;
use crate::export::{Format, FrameExport};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct ExportOptions {
    pub model: ModelOptions,
    pub drawing: DrawingOptions,
    /// The folder in which to save every texture.
    pub textures: Option<PathBuf>,
}

impl ExportOptions {
    pub const NO_TRANSPARENCY: &str = "--transparent needs a .png, .svg or .pdf file";

    /// Each flag's name, and the option that it switches on.
    fn switches(&mut self) -> [(&'static str, &mut bool); 4] {
        [
            ("no-baked-light", &mut self.model.drops_baked_light),
            ("keep-transforms", &mut self.model.keeps_transforms),
            ("outlines", &mut self.drawing.is_bare),
            ("transparent", &mut self.drawing.is_transparent),
        ]
    }

    /// The names of the flags that are given, but for `--textures`, with commas between.
    pub fn words(&self) -> String {
        let names = self.clone().switches().map(|(name, is_on)| is_on.then(|| name.to_owned()));
        let page = self.drawing.page.map(|page| format!("page={page}"));
        Vec::from_iter(names.into_iter().flatten().chain(page)).join(",")
    }

    pub(crate) fn from_words(words: &str, textures: Option<PathBuf>) -> Result<Self, String> {
        let mut options = Self { textures, ..Self::default() };
        for word in words.split(',').map(str::trim).filter(|word| !word.is_empty()) {
            if let Some(page) = word.strip_prefix("page=") {
                options.drawing.page = Some(page.parse()?);
                continue;
            }
            let known = options.switches().map(|it| it.0).join(", ");
            let switch = options.switches().into_iter().find(|it| it.0 == word);
            *switch.ok_or(format!("{word:?} is none of {known} and page=SIZE"))?.1 = true;
        }
        Ok(options)
    }

    /// Fails if an option means nothing in a format. `None` stands for a picture.
    pub fn check(&self, format: Option<Format>) -> Result<(), String> {
        let Self { model, drawing, .. } = self;
        let is_vector = format.is_some_and(Format::is_vector);
        let is_model = format.is_some() && !is_vector;
        let mistakes = [
            (
                model.keeps_transforms && format == Some(Format::Obj),
                "OBJ has no transforms, so --keep-transforms needs a .glb file",
            ),
            (model.keeps_transforms && !is_model, "--keep-transforms needs a .glb file"),
            (model.drops_baked_light && !is_model, "--no-baked-light needs a .glb or .obj file"),
            (drawing.page.is_some() && !is_vector, "--page needs an .svg or .pdf file"),
            (drawing.is_bare && !is_vector, "--outlines needs an .svg or .pdf file"),
            (drawing.is_transparent && is_model, Self::NO_TRANSPARENCY),
        ];
        mistakes.into_iter().find(|it| it.0).map_or(Ok(()), |it| Err(it.1.into()))
    }

    /// What a frame's export must gather for these options and a file's format.
    pub fn formats(&self, format: Option<Format>) -> Vec<Format> {
        let others = [
            (self.textures.is_some(), Format::Textures),
            (self.drawing.is_bare, Format::Outlines),
            (self.drawing.is_transparent && format.is_none(), Format::Transparency),
        ];
        format.into_iter().chain(others.into_iter().filter(|it| it.0).map(|it| it.1)).collect()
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
