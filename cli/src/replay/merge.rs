//! `--merge`: one model of what many frames saw.

use std::path;

use anyhow::{Error, Result, anyhow};
use inkgl_core::export::{ExportOptions, Format, Merge, MergeSummary};

use super::output::Output;
use super::playback::Playback;
use super::textures::TextureSaver;
use super::{Job, files};
use crate::report::{self, bad_usage};

pub fn write(job: Job, output: &Output, options: &ExportOptions) -> Result<()> {
    check(&job, output)?;
    let mut playback = Playback::new(job.unstyled())?;
    let (mut merge, mut textures) = (Merge::default(), TextureSaver::new(options));
    let formats = options.formats(output.format());
    while let Some(frame) = playback.next(&formats)? {
        textures.add(&frame)?;
        if let Some(export) = &frame.export {
            let failed = |problem| anyhow!("frame {}: {problem}", frame.number);
            merge.add(frame.number, export).map_err(failed)?;
        }
    }
    playback.hide_progress();
    textures.finish()?;
    let MergeSummary { frames, triangles, other_scenes } =
        merge.write(&output.path, options.model).map_err(Error::msg)?;
    for other in other_scenes {
        report::say(format_args!("another scene is left out; --frames {other} would merge it"));
    }
    let path = path::absolute(&output.path)?;
    report::say(format_args!(
        "wrote {triangles} triangles of frames {frames} to {}",
        path.display()
    ));
    Ok(())
}

fn check(job: &Job, output: &Output) -> Result<()> {
    let mistake = match output.format() {
        _ if job.tile.is_some() => "--tile works with a window, .png and .mp4",
        Some(Format::Gltf | Format::Obj) if output.takes_many_frames() => {
            "--merge writes one file, so its name cannot have %d"
        }
        Some(Format::Gltf | Format::Obj) => return files::check_path(job, output),
        _ => "--merge makes a model, so the name must end in .glb or .obj",
    };
    Err(bad_usage(mistake))
}
