//! A replay in a window.

use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use image::RgbaImage;

use super::Job;
use super::playback::Playback;
use crate::window::{Display, Event, Window, keysym};

const NAP: Duration = Duration::from_millis(4);
/// A pause in the program is cut down to this.
const LONGEST_FRAME: Duration = Duration::from_secs(1);

struct Show {
    window: Window,
    playback: Playback,
    picture: RgbaImage,
    is_paused: bool,
}

pub fn in_window(job: Job) -> Result<()> {
    let display = Display::connect().context("cannot show a window; --out FILE needs none")?;
    let is_still = job.frames.is_some_and(|frames| frames.first == frames.last);
    // A pipe has the pace of the program that writes into it.
    let is_paced = job.source.is_named_file();
    let mut playback = Playback::new(job)?;
    let mut shown = playback.next(&[])?.context("there is no frame to show")?;
    playback.hide_progress();
    let picture = playback.picture(&shown)?;
    let window = display.open("inkgl replay", size_of(&picture), None)?;
    let mut show = Show { window, playback, picture, is_paused: is_still };
    loop {
        let since = Instant::now();
        show.window.set_title(&format!("inkgl replay: frame {}", shown.number))?;
        show.present()?;
        let next = if is_still { None } else { show.playback.next(&[])? };
        let length =
            next.as_ref().filter(|_| is_paced).map(|next| next.time.saturating_sub(shown.time));
        let goes_on = show.wait(since + length.unwrap_or_default().min(LONGEST_FRAME))?;
        let Some(next) = next.filter(|_| goes_on) else { return Ok(()) };
        (show.picture, shown) = (show.playback.picture(&next)?, next);
    }
}

impl Show {
    fn present(&self) -> Result<()> {
        self.window.show(&self.picture, size_of(&self.picture))
    }

    /// False if the user has had enough.
    fn wait(&mut self, until: Instant) -> Result<bool> {
        loop {
            match self.window.poll()? {
                Some(Event::Closed) => return Ok(false),
                Some(Event::Key(key)) if key.is_quit() => return Ok(false),
                Some(Event::Key(key)) if key.keysym == keysym::RIGHT => return Ok(true),
                Some(Event::Key(key)) if key.typed == Some(' ') => self.is_paused = !self.is_paused,
                Some(Event::Exposed) => self.present()?,
                Some(Event::Resized(size)) if size != size_of(&self.picture) => {
                    let size = size.map(u32::from);
                    self.playback.size =
                        Some(self.playback.tile.map_or(size, |tile| tile.whole(size)));
                }
                Some(_) => {}
                None if self.is_paused || Instant::now() < until => thread::sleep(NAP),
                None => return Ok(true),
            }
        }
    }
}

fn size_of(picture: &RgbaImage) -> [u16; 2] {
    [picture.width(), picture.height()].map(|side| side as u16)
}
