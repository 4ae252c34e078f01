//! The flags that `replay`, `view`, `run --out` and `ctl export` share.

use std::fs;
use std::path::{self, PathBuf};

use inkgl_core::export::{DrawingOptions, ExportOptions, Format, ModelOptions, Page};

use crate::report::{BAD_USAGE, Failure};

#[derive(clap::Args)]
pub struct Exporting {
    /// Fit vector art to a page, in millimetres: A0 to A5, letter, legal, tabloid, or such as 300x200mm
    #[arg(long, value_name = "SIZE")]
    page: Option<Page>,
    /// The least margin on that page [default: 10]
    #[arg(long, value_name = "MM", requires = "page")]
    margin: Option<f32>,
    /// Give vector art only bare outlines: each once and straight, with no marks, fills or paper
    #[arg(long)]
    outlines: bool,
    /// Leave the background out of a .png, or the paper out of vector art
    #[arg(long)]
    transparent: bool,
    /// Leave lightmaps and the light in vertex colours out of a model
    #[arg(long)]
    no_baked_light: bool,
    /// Keep each object's mesh in its own space, and give its node a matrix. Only for .glb
    #[arg(long)]
    keep_transforms: bool,
    /// Save every texture that is drawn with, as a PNG file named by its id
    #[arg(long, value_name = "DIR")]
    textures: Option<PathBuf>,
}

impl Exporting {
    /// Fails if a flag is given that needs `--out`. `--textures` does unless `has_own_use`.
    pub fn check_without_file(&self, has_own_use: bool) -> Result<(), Failure> {
        let flags = [
            (self.page.is_some(), "page"),
            (self.outlines, "outlines"),
            (self.transparent, "transparent"),
            (self.no_baked_light, "no-baked-light"),
            (self.keep_transforms, "keep-transforms"),
            (self.textures.is_some() && !has_own_use, "textures"),
        ];
        flags
            .into_iter()
            .find(|it| it.0)
            .map_or(Ok(()), |(_, flag)| Err(refused(format!("--{flag} needs --out"))))
    }

    /// Checks the flags against the format, which is `None` for pictures, and makes the folder.
    pub fn options(&self, format: Option<Format>) -> Result<ExportOptions, Failure> {
        let model = ModelOptions {
            drops_baked_light: self.no_baked_light,
            keeps_transforms: self.keep_transforms,
        };
        let page = self.page.map(|page| self.margin.map_or(Ok(page), |it| page.with_margin(it)));
        let page = page.transpose().map_err(refused)?;
        let drawing =
            DrawingOptions { page, is_bare: self.outlines, is_transparent: self.transparent };
        let mut options = ExportOptions { model, drawing, textures: None };
        options.check(format).map_err(refused)?;
        if let Some(folder) = &self.textures {
            let made = fs::create_dir_all(folder).and_then(|()| tempfile::tempfile_in(folder));
            let path = made.and_then(|_| path::absolute(folder));
            let problem = |kind| refused(format!("cannot write in {folder:?}: {kind}"));
            options.textures = Some(path.map_err(|error| problem(error.kind()))?);
        }
        Ok(options)
    }
}

fn refused(message: String) -> Failure {
    Failure { status: BAD_USAGE, messages: vec![message] }
}
