//! The flags that `replay`, `run --out` and `ctl export` share.

use std::fs;
use std::path::{self, PathBuf};

use inkgl_core::export::{ExportOptions, Format, ModelOptions};

use crate::report::{BAD_USAGE, Failure};

#[derive(clap::Args)]
pub struct Exporting {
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
    pub fn is_given(&self) -> bool {
        self.no_baked_light || self.keep_transforms || self.textures.is_some()
    }

    /// Checks the flags against the format, which is `None` for pictures, and makes the folder.
    pub fn options(&self, format: Option<Format>) -> Result<ExportOptions, Failure> {
        let refused = |message| Failure { status: BAD_USAGE, messages: vec![message] };
        let model = ModelOptions {
            drops_baked_light: self.no_baked_light,
            keeps_transforms: self.keep_transforms,
        };
        let mut options = ExportOptions { model, textures: None };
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
