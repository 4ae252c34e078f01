//! `--out` and `--frame` of `inkgl run`.

use std::path::{self, PathBuf};
use std::process::Command;

use anyhow::Result;
use inkgl_core::control::output::{OUT_FRAME_VARIABLE, OUT_VARIABLE, format_of};

use crate::report::bad_usage;

#[derive(clap::Args)]
pub struct Output {
    /// Save the first 3D picture that the program shows or reads back, as .png, .svg, .glb or .obj.
    /// The program goes on
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Save this frame instead; frames count from 1
    #[arg(long, value_name = "N", requires = "out", value_parser = clap::value_parser!(u32).range(1..))]
    frame: Option<u32>,
}

impl Output {
    pub fn apply(&self, program: &mut Command) -> Result<()> {
        let Some(path) = &self.out else { return Ok(()) };
        format_of(path).map_err(bad_usage)?;
        let path = path::absolute(path)?;
        if let Some(folder) = path.parent() {
            tempfile::tempfile_in(folder).map_err(|error| {
                bad_usage(format!("cannot write in {folder:?}: {}", error.kind()))
            })?;
        }
        program.env(OUT_VARIABLE, path);
        program.envs(self.frame.map(|frame| (OUT_FRAME_VARIABLE, frame.to_string())));
        Ok(())
    }
}
