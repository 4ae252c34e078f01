//! Plays the frames that are wanted, and fast-forwards through the frames before them.

use std::time::Duration;

use anyhow::{Context, Result, anyhow, bail};
use image::RgbaImage;
use indicatif::{ProgressBar, ProgressStyle};
use inkgl_core::dump::Frames;
use inkgl_core::export::Format;
use inkgl_core::player::{PlayOptions, PlayedFrame, Player};

use super::picture::{self, Tile};
use super::screen::Offscreen;
use super::{Job, memory};
use crate::report;
use crate::source::{DumpInput, Source};

/// Styling starts this many frames early, since a style needs them to tell which textures are
/// animated.
const WARM_UP_FRAMES: u32 = 32;
/// The progress bar appears only after this long.
const PROGRESS_DELAY: Duration = Duration::from_millis(500);

pub struct Playback {
    pub source: Source,
    /// The size of the whole picture. `None` means the size of the program's window.
    pub size: Option<[u32; 2]>,
    pub tile: Option<Tile>,
    /// The wanted frames are explained, and are not styled.
    pub explains: bool,
    player: Player<DumpInput, Offscreen>,
    wanted: Frames,
    /// The frames that have been played, wanted or not.
    played: Option<Frames>,
    /// The dump can be read again, and no frame has been given out.
    may_restart: bool,
    progress: ProgressBar,
}

impl Playback {
    pub fn new(job: Job) -> Result<Self> {
        let Job { source, style, frames, size, tile } = job;
        let mut reader = source.open()?;
        reader.read_start().with_context(|| source.to_string())?;
        let limit = memory::Limit::new(size);
        memory::watch(limit);
        let player = Player::new(reader, Offscreen::open(limit)?, style);
        let progress = ProgressBar::no_length();
        Ok(Self {
            may_restart: source.is_named_file(),
            source,
            size,
            tile,
            explains: false,
            player,
            wanted: frames.unwrap_or_default(),
            played: None,
            progress,
        })
    }

    /// Plays up to the next wanted frame. Fails if the dump holds none of the wanted frames.
    pub fn next(&mut self, exports: &[Format]) -> Result<Option<PlayedFrame>> {
        let wanted = self.wanted;
        while self.player.reader.frame() <= wanted.last {
            let upcoming = self.player.reader.frame();
            let is_styled = upcoming.saturating_add(WARM_UP_FRAMES) >= wanted.first;
            let exports = if wanted.contains(upcoming) { exports } else { &[] };
            let explains = self.explains && wanted.contains(upcoming);
            let frame =
                self.player.play(PlayOptions { is_styled, size: self.size, exports, explains });
            self.progress.suspend(|| self.player.take_warnings().iter().for_each(report::say));
            let Some(frame) = frame.map_err(|problem| anyhow!("{}: {problem}", self.source))?
            else {
                self.progress.finish_and_clear();
                self.source.warn_if_cut_off(&self.player.reader);
                break;
            };
            self.played = Some(Frames {
                last: frame.number,
                ..self.played.unwrap_or(Frames::only(frame.number))
            });
            self.show_progress();
            if wanted.contains(frame.number) {
                if std::mem::take(&mut self.may_restart) && frame.is_stretched {
                    self.restart()?;
                    continue;
                }
                return Ok(Some(frame));
            }
        }
        match self.played {
            Some(played) if played.last >= wanted.first => Ok(None),
            Some(played) => {
                bail!("{} has no frame {}; it has frames {played}", self.source, wanted.first)
            }
            None if self.player.reader.frame() > wanted.last => {
                bail!(
                    "{} has no frame {}; it starts at frame {}",
                    self.source,
                    wanted.first,
                    self.player.reader.frame()
                )
            }
            None => bail!("{} has no whole frame", self.source),
        }
    }

    /// Plays from the start again, now that the player knows which framebuffer is the picture.
    fn restart(&mut self) -> Result<()> {
        let mut reader = self.source.open()?;
        reader.read_start().with_context(|| self.source.to_string())?;
        self.played = None;
        self.player.restart(reader).map_err(|problem| anyhow!("{}: {problem}", self.source))
    }

    /// Reads back the picture of the frame that has just been played.
    pub fn picture(&mut self, frame: &PlayedFrame) -> Result<RgbaImage> {
        let [width, height] = frame.size;
        let drawn = RgbaImage::from_raw(width, height, self.player.pixels())
            .context("the driver gave no picture")?;
        picture::centre_and_crop(drawn, self.size.unwrap_or(frame.size), self.tile)
    }

    pub fn hide_progress(&mut self) {
        self.progress.finish_and_clear();
    }

    fn show_progress(&mut self) {
        let Some(played) = self
            .played
            .filter(|_| self.progress.elapsed() > PROGRESS_DELAY && !self.progress.is_finished())
        else {
            return;
        };
        let by_frames = (self.wanted.last < u32::MAX).then(|| {
            [played.last, self.wanted.last].map(|it| u64::from(it.saturating_sub(played.first)))
        });
        let by_bytes = self.source.length().map(|length| [self.player.reader.position(), length]);
        let template = match by_frames.or(by_bytes) {
            Some([done, all]) => {
                self.progress.update(|state| (state.set_len(all), state.set_pos(done)).0);
                "frame {msg} {wide_bar} {percent}%, {eta} left"
            }
            None => "frame {msg} {spinner}",
        };
        self.progress.set_style(ProgressStyle::with_template(template).expect("a valid template"));
        self.progress.set_message(played.last.to_string());
    }
}

impl Drop for Playback {
    fn drop(&mut self) {
        self.hide_progress();
    }
}
