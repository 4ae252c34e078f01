//! Plays the frames that are wanted, and fast-forwards through the frames before them.

use anyhow::{Context, Result, anyhow, bail};
use image::{Rgba, RgbaImage};
use inkgl_core::dump::Frames;
use inkgl_core::export::Format;
use inkgl_core::player::{PlayOptions, PlayedFrame, Player};

use super::picture::{self, Tile};
use super::screen::Offscreen;
use super::{Job, memory};
use crate::progress::{Progress, Step};
use crate::report;
use crate::source::{DumpInput, Source};

/// Styling starts this many frames early, since a style needs them to tell which textures are
/// animated.
const WARM_UP_FRAMES: u32 = 32;

pub struct Playback {
    pub source: Source,
    /// The size of the whole picture. `None` means the size of the program's window.
    pub size: Option<[u32; 2]>,
    pub tile: Option<Tile>,
    /// The wanted frames are explained, and are not styled.
    pub explains: bool,
    /// Pictures have no background, if their frames were exported for that.
    pub is_transparent: bool,
    hides_hud: bool,
    /// The player's warnings are not printed.
    pub is_quiet: bool,
    player: Player<DumpInput, Offscreen>,
    wanted: Frames,
    /// The frames that have been played, wanted or not.
    played: Option<Frames>,
    /// The dump can be read again, and no frame has been given out.
    may_restart: bool,
    progress: Progress,
}

impl Playback {
    pub fn new(job: Job) -> Result<Self> {
        let Job { source, style, frames, size, tile, hides_hud } = job;
        let mut reader = source.open()?;
        reader.read_start().with_context(|| source.to_string())?;
        let limit = memory::Limit::new(size);
        memory::watch(limit);
        let player = Player::new(reader, Offscreen::open(limit)?, style);
        let progress = Progress::at_step(Step::Drawing);
        Ok(Self {
            may_restart: source.is_named_file(),
            source,
            size,
            tile,
            explains: false,
            is_transparent: false,
            hides_hud,
            is_quiet: false,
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
            let hides_hud = self.hides_hud && wanted.contains(upcoming);
            let frame = self.player.play(PlayOptions {
                is_styled,
                size: self.size,
                exports,
                explains,
                hides_hud,
            });
            self.progress.suspend(|| {
                self.player.take_warnings().iter().filter(|_| !self.is_quiet).for_each(report::say)
            });
            let Some(frame) = frame.map_err(|problem| anyhow!("{}: {problem}", self.source))?
            else {
                self.progress.hide();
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
        let mut drawn = RgbaImage::from_raw(width, height, self.player.pixels())
            .context("the driver gave no picture")?;
        if let Some(export) = frame.export.as_ref().filter(|_| self.is_transparent) {
            let bottom_first = drawn.rows().rev().flatten().map(|it| it.0).collect();
            let cleared = export.clear_background(bottom_first, width as usize);
            drawn.rows_mut().rev().flatten().zip(cleared).for_each(|(pixel, new)| pixel.0 = new);
        }
        let bars = Rgba([0, 0, 0, if self.is_transparent { 0 } else { u8::MAX }]);
        picture::centre_and_crop(drawn, self.size.unwrap_or(frame.size), self.tile, bars)
    }

    /// Why the frames so far lack some of what the program drew, if they do.
    pub fn gap(&self) -> Option<&'static str> {
        self.player.gap()
    }

    pub fn hide_progress(&mut self) {
        self.progress.hide();
    }

    fn show_progress(&mut self) {
        let Some(played) = self.played else { return };
        let by_frames = (self.wanted.last < u32::MAX).then(|| {
            [played.last, self.wanted.last].map(|it| u64::from(it.saturating_sub(played.first)))
        });
        let by_bytes = self.source.length().map(|length| [self.player.reader.position(), length]);
        self.progress.show(&format!("frame {}", played.last), by_frames.or(by_bytes));
    }
}
