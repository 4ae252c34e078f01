//! A replay that writes files.

use std::path::{self, Path};

use anyhow::{Context, Result, anyhow, ensure};
use image::RgbaImage;
use inkgl_core::dump::Frames;
use inkgl_core::player::PlayedFrame;

use super::output::{Kind, Output};
use super::playback::Playback;
use super::video::Video;
use super::{Job, picture};
use crate::report::{self, bad_usage};

pub fn write(mut job: Job, output: &Output, fps: Option<u32>) -> Result<()> {
    check(&job, output)?;
    if !output.takes_many_frames() && job.frames.is_none() && job.source.is_named_file() {
        // Knowing which frame is the last saves styling all the others.
        let mut reader = job.source.open()?;
        job.frames = reader.last_frame().map(Frames::only);
        job.frames.inspect(|_| job.source.warn_of_cut(&reader));
    }
    let mut video =
        (output.kind == Kind::Video).then(|| Video::new(&output.path, fps)).transpose()?;
    let exports = if let Kind::Export(format) = output.kind { vec![format] } else { Vec::new() };
    let mut playback = Playback::new(job)?;
    let (mut last, mut count) = (None, 0);
    let played = loop {
        let shown = match playback.next(&exports) {
            Ok(Some(shown)) => shown,
            end => break end,
        };
        let picture = exports.is_empty().then(|| playback.picture(&shown)).transpose()?;
        match (&mut video, picture) {
            (Some(video), Some(picture)) => {
                // A video has one size, whatever becomes of the program's window.
                playback.size.get_or_insert(shown.size);
                video.add(picture, shown.time)?
            }
            (_, picture) if output.takes_many_frames() => save(&shown, picture, output)?,
            (_, picture) => last = Some((shown, picture)),
        }
        count += 1;
    };
    playback.hide_progress();
    // What came before any damage is kept.
    video.filter(|_| count > 0).map_or(Ok(()), Video::finish)?;
    played?;
    let path = path::absolute(&output.path)?;
    match last {
        Some((shown, picture)) => {
            save(&shown, picture, output)?;
            report::say(format_args!("wrote frame {} to {}", shown.number, path.display()));
        }
        None => report::say(format_args!(
            "wrote {count} frame{} to {}",
            if count == 1 { "" } else { "s" },
            path.display()
        )),
    }
    Ok(())
}

/// It is better to hear of a mistake before a long replay.
fn check(job: &Job, output: &Output) -> Result<()> {
    if job.tile.is_some() && matches!(output.kind, Kind::Export(_)) {
        return Err(bad_usage("--tile works with a window, .png and .mp4"));
    }
    if job.frames.is_some_and(|frames| frames.first != frames.last) && !output.takes_many_frames() {
        return Err(bad_usage(
            "a range of frames needs an .mp4, or a name with %d such as frame-%04d.png",
        ));
    }
    let is_source = |path: &Path| {
        path.canonicalize()
            .is_ok_and(|path| job.source.path.canonicalize().is_ok_and(|it| it == path))
    };
    ensure!(!is_source(&output.path), "{:?} is the dump itself", output.path);
    let path = path::absolute(&output.path)?;
    let folder = path.parent().unwrap_or(&path);
    tempfile::tempfile_in(folder)
        .map_err(|error| anyhow!("cannot write in {folder:?}: {}", error.kind()))?;
    Ok(())
}

fn save(shown: &PlayedFrame, picture: Option<RgbaImage>, output: &Output) -> Result<()> {
    let path = output.path_of(shown.number);
    match picture {
        Some(picture) => picture::save(picture, &path),
        None => {
            let export = shown.export.as_ref().context("the frame was not captured")?;
            export
                .write(&path, shown.size)
                .map_err(|problem| anyhow!("frame {}: {problem}", shown.number))
        }
    }
}
