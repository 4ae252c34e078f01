//! Draws a running program's frame again, larger than its window.

use std::path::Path;

use anyhow::{Context, Error, Result, anyhow, ensure};
use inkgl_core::control::client::RunningProgram;
use inkgl_core::control::{Request, ScreenshotOptions};
use inkgl_core::export::Format;
use inkgl_core::player::LONGEST_SIDE;
use inkgl_core::style::Style;

use super::playback::Playback;
use super::{Job, picture};
use crate::source::Source;

const REFUSAL: &str =
    "this frame cannot be drawn again, so it can be saved only at the window's size";

pub fn save_enlarged(
    program: &RunningProgram,
    path: &Path,
    scale: u32,
    options: ScreenshotOptions,
) -> Result<()> {
    let folder = tempfile::tempdir().context("cannot make a temporary folder")?;
    let dump = folder.path().join("frame.inkgl");
    let status = program.ask(&Request::DumpFrame(dump.clone())).map_err(Error::msg)?;
    let original = || Style::parse("original", "").0;
    let play = |style, size| {
        let job = Job {
            source: Source::new(&dump),
            style,
            frames: None,
            size,
            tile: None,
            hides_hud: options.hides_hud,
        };
        let mut playback = Playback::new(job)?;
        (playback.is_quiet, playback.is_transparent) = (true, options.is_transparent);
        let frame =
            playback.next(options.is_transparent.then_some(Format::Transparency).as_slice());
        let frame = playback.gap().map_or(frame, |gap| Err(anyhow!(gap)));
        anyhow::Ok((frame?.context("the program drew nothing")?, playback))
    };
    let size =
        play(original(), None).context(REFUSAL)?.0.size.map(|side| side.saturating_mul(scale));
    let [width, height] = size;
    ensure!(
        width.max(height) <= LONGEST_SIDE,
        "{width}x{height} is too large; the limit is {LONGEST_SIDE} pixels a side"
    );
    let (frame, mut playback) =
        play(if status.is_on { status.to_style() } else { original() }, Some(size))?;
    picture::save(playback.picture(&frame)?, path)
}
