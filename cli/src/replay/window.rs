//! A replay in a window.

use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use image::RgbaImage;

use super::Job;
use super::playback::Playback;
use crate::window::{Display, Event, PictureSurface, Window};

const POLL_INTERVAL: Duration = Duration::from_millis(4);
/// A frame is shown for at most this long, even if the program paused for longer.
const LONGEST_FRAME: Duration = Duration::from_secs(1);

struct ReplayWindow {
    window: Window,
    surface: PictureSurface,
    playback: Playback,
    picture: RgbaImage,
    is_paused: bool,
}

pub fn show(job: Job) -> Result<()> {
    let display = Display::connect().context("cannot show a window; --out FILE needs none")?;
    let is_still = job.frames.is_some_and(|frames| frames.first == frames.last);
    // A pipe has the pace of the program that writes into it.
    let is_paced = job.source.is_named_file();
    let mut playback = Playback::new(job)?;
    let mut frame = playback.next(&[])?.context("there is no frame to show")?;
    playback.hide_progress();
    let picture = playback.picture(&frame)?;
    let (window, surface) = display.open_for_pictures("inkgl replay", size_of(&picture))?;
    let mut replay = ReplayWindow { window, surface, playback, picture, is_paused: is_still };
    loop {
        let since = Instant::now();
        replay.window.set_title(&format!("inkgl replay: frame {}", frame.number));
        replay.present()?;
        let next = if is_still { None } else { replay.playback.next(&[])? };
        let length =
            next.as_ref().filter(|_| is_paced).map(|next| next.time.saturating_sub(frame.time));
        let goes_on = replay.wait(since + length.unwrap_or_default().min(LONGEST_FRAME))?;
        let Some(next) = next.filter(|_| goes_on) else { return Ok(()) };
        (replay.picture, frame) = (replay.playback.picture(&next)?, next);
    }
}

impl ReplayWindow {
    fn present(&mut self) -> Result<()> {
        self.surface.show(&self.picture, self.window.size())
    }

    /// Handles events until the next frame is due. Returns false if the user has quit.
    fn wait(&mut self, until: Instant) -> Result<bool> {
        loop {
            match self.window.poll() {
                Some(Event::Closed) => return Ok(false),
                Some(Event::Key(key)) if key.is_quit() => return Ok(false),
                Some(Event::Key(key)) if key.name == Some(egui::Key::ArrowRight) => {
                    return Ok(true);
                }
                Some(Event::Key(key)) if key.typed == Some(' ') => self.is_paused = !self.is_paused,
                Some(Event::Exposed) => self.present()?,
                Some(Event::Resized(size)) if size != size_of(&self.picture) => {
                    let size = size.map(u32::from);
                    self.playback.size =
                        Some(self.playback.tile.map_or(size, |tile| tile.whole(size)));
                }
                Some(_) => {}
                None if self.is_paused || Instant::now() < until => thread::sleep(POLL_INTERVAL),
                None => return Ok(true),
            }
        }
    }
}

fn size_of(picture: &RgbaImage) -> [u16; 2] {
    [picture.width(), picture.height()].map(|side| side as u16)
}
