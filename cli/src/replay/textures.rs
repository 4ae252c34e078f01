//! `--textures`, alone or beside another output.

use std::path::Path;

use anyhow::{Error, Result};
use inkgl_core::export::{ExportOptions, Format, TextureFolder};
use inkgl_core::player::PlayedFrame;

use super::Job;
use super::playback::Playback;
use crate::report;

/// Does nothing unless the options name a folder.
pub struct TextureSaver<'a>(Option<(TextureFolder, &'a Path)>);

impl<'a> TextureSaver<'a> {
    pub fn new(options: &'a ExportOptions) -> Self {
        Self(options.textures.as_deref().map(|path| (TextureFolder::new(path), path)))
    }

    pub fn add(&mut self, frame: &PlayedFrame) -> Result<()> {
        let Some(((folder, _), export)) = self.0.as_mut().zip(frame.export.as_ref()) else {
            return Ok(());
        };
        folder.add(export).map_err(Error::msg)
    }

    pub fn finish(self) -> Result<()> {
        let Some((folder, path)) = self.0 else { return Ok(()) };
        let count = folder.finish().map_err(Error::msg)?;
        let plural = if count == 1 { "" } else { "s" };
        report::say(format_args!("wrote {count} texture{plural} to {}", path.display()));
        Ok(())
    }
}

/// Saves the textures of the job's frames, and nothing else.
pub fn write(job: Job, options: &ExportOptions) -> Result<()> {
    let (mut playback, mut textures) = (Playback::new(job.unstyled())?, TextureSaver::new(options));
    while let Some(frame) = playback.next(&[Format::Textures])? {
        textures.add(&frame)?;
    }
    playback.hide_progress();
    textures.finish()
}
