//! A replay that writes files.

use std::path::{self, Path};

use anyhow::{Context, Error, Result, anyhow, ensure};
use image::RgbaImage;
use inkgl_core::export::{ExportOptions, Format};
use inkgl_core::player::PlayedFrame;
use inkgl_core::video::{Timing, Video};

use super::output::{Output, OutputKind};
use super::playback::Playback;
use super::textures::TextureSaver;
use super::{Job, picture};
use crate::progress::{Progress, Step};
use crate::report::{self, bad_usage};

pub fn write(
    mut job: Job,
    output: &Output,
    fps: Option<u32>,
    options: &ExportOptions,
) -> Result<()> {
    check(&job, output)?;
    if !output.takes_many_frames() {
        job.default_to_last_frame()?;
    }
    if matches!(output.format(), Some(Format::Gltf | Format::Obj)) {
        job.style = job.style.for_models();
    }
    let start_video =
        || Video::new(&output.path, fps.map_or(Timing::Recorded, Timing::FramesPerSecond));
    let mut video =
        (output.kind == OutputKind::Video).then(start_video).transpose().map_err(Error::msg)?;
    let (exports, mut textures) = (options.formats(output.format()), TextureSaver::new(options));
    let mut playback = Playback::new(job)?;
    playback.is_transparent = options.drawing.is_transparent;
    let (mut last, mut count, mut warning) = (None, 0, None);
    let result = loop {
        let frame = match playback.next(&exports) {
            Ok(Some(frame)) => frame,
            end => break end,
        };
        textures.add(&frame)?;
        let picture = output.format().is_none().then(|| playback.picture(&frame)).transpose()?;
        match (&mut video, picture) {
            (Some(video), Some(picture)) => {
                // A video has one size, whatever becomes of the program's window.
                playback.size.get_or_insert(frame.size);
                let rows = picture.chunks(4 * picture.width() as usize);
                video.add(rows, picture.dimensions().into(), frame.time).map_err(Error::msg)?
            }
            (_, picture) if output.takes_many_frames() => {
                warning = save(frame, picture, output, options)?.or(warning)
            }
            (_, picture) => last = Some((frame, picture)),
        }
        count += 1;
    };
    playback.hide_progress();
    // The driver's copy of a large scene makes room for the file.
    drop(playback);
    // The video keeps the frames that came before any damage in the dump.
    video.filter(|_| count > 0).map_or(Ok(()), Video::finish).map_err(Error::msg)?;
    textures.finish()?;
    result?;
    let path = path::absolute(&output.path)?;
    match last {
        Some((frame, picture)) => {
            let (progress, number) = (Progress::at_step(Step::Writing), frame.number);
            warning = save(frame, picture, output, options)?;
            drop(progress);
            report::say(format_args!("wrote frame {number} to {}", path.display()));
        }
        None => report::say(format_args!(
            "wrote {count} frame{} to {}",
            if count == 1 { "" } else { "s" },
            path.display()
        )),
    }
    warning.iter().for_each(report::say);
    Ok(())
}

/// Finds mistakes in the output's name and flags before a long replay begins.
fn check(job: &Job, output: &Output) -> Result<()> {
    if job.tile.is_some() && matches!(output.kind, OutputKind::Export(_)) {
        return Err(bad_usage("--tile works with a window, .png and videos"));
    }
    if job.frames.is_some_and(|frames| frames.first != frames.last) && !output.takes_many_frames() {
        return Err(bad_usage(
            "a range of frames needs a video such as an .mp4, or a name with %d such as frame-%04d.png, or --merge",
        ));
    }
    check_path(job, output)
}

pub fn check_path(job: &Job, output: &Output) -> Result<()> {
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

/// Returns a warning if the file lacks something that the picture has.
fn save(
    frame: PlayedFrame,
    picture: Option<RgbaImage>,
    output: &Output,
    options: &ExportOptions,
) -> Result<Option<String>> {
    let path = output.path_of(frame.number);
    match picture {
        Some(picture) => picture::save(picture, &path).map(|()| None),
        None => {
            let export = frame.export.context("the frame was not captured")?;
            export
                .into_file(&path, frame.size, options)
                .map_err(|problem| anyhow!("frame {}: {problem}", frame.number))
        }
    }
}
