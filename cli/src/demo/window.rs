//! The demo in a window.

use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};

use super::island::Island;
use super::renderer::Renderer;
use crate::window::{Display, Event};

const FIRST_SIZE: [u16; 2] = [960, 640];
/// The frame rate is capped, since software drivers do not wait for the screen's refresh.
const SHORTEST_FRAME: Duration = Duration::from_millis(16);

pub fn animate(display: Display) -> Result<()> {
    let (mut window, context) = display.open_for_drawing("inkgl demo", FIRST_SIZE)?;
    let renderer = Renderer::new(&|name| context.look_up(name));
    let island = Island::new(&renderer);

    let start = Instant::now();
    loop {
        let frame_start = Instant::now();
        while let Some(event) = window.poll() {
            match event {
                Event::Key(key) if key.is_quit() => return Ok(()),
                Event::Closed => return Ok(()),
                Event::Resized(size) => context.resize(size),
                _ => {}
            }
        }
        island.draw(window.size(), start.elapsed().as_secs_f32());
        context.swap_buffers().context("cannot show the frame")?;
        thread::sleep(SHORTEST_FRAME.saturating_sub(frame_start.elapsed()));
    }
}
