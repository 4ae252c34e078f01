//! `--out` of `inkgl run`, and the flags that go with it.

use std::path::{self, PathBuf};
use std::process::Command;

use anyhow::Result;
use inkgl_core::control::output::{
    OUT_FRAME_VARIABLE, OUT_OPTIONS_VARIABLE, OUT_TEXTURES_VARIABLE, OUT_VARIABLE, format_of,
};

use crate::exporting::Exporting;
use crate::report::bad_usage;

#[derive(clap::Args)]
pub struct Output {
    /// Save the first 3D picture that the program shows or reads back, as .png, .svg, .pdf, .glb or
    /// .obj. The program goes on
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Save this frame instead; frames count from 1
    #[arg(long, value_name = "N", requires = "out", value_parser = clap::value_parser!(u32).range(1..))]
    frame: Option<u32>,
    #[command(flatten)]
    exporting: Exporting,
}

impl Output {
    pub fn apply(&self, program: &mut Command) -> Result<()> {
        let Some(path) = &self.out else { return Ok(self.exporting.check_without_file(false)?) };
        let options = self.exporting.options(format_of(path).map_err(bad_usage)?)?;
        let path = path::absolute(path)?;
        if let Some(folder) = path.parent() {
            tempfile::tempfile_in(folder).map_err(|error| {
                bad_usage(format!("cannot write in {folder:?}: {}", error.kind()))
            })?;
        }
        program.env(OUT_VARIABLE, path);
        program.envs(
            Some(options.words()).filter(|it| !it.is_empty()).map(|it| (OUT_OPTIONS_VARIABLE, it)),
        );
        program.envs(options.textures.map(|folder| (OUT_TEXTURES_VARIABLE, folder)));
        program.envs(self.frame.map(|frame| (OUT_FRAME_VARIABLE, frame.to_string())));
        Ok(())
    }
}
