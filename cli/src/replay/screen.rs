//! The contexts and pixel buffers that a dump is played in.

use std::collections::HashMap;

use anyhow::{Context as _, Result};
use glutin::config::{Config, GlConfig};
use inkgl_core::dump::{PixelFormat, Window};
use inkgl_core::player::WindowSystem;

use super::memory::Limit;
use crate::driver::{Context, Driver, PixelBuffer, START_ERROR};

/// Beyond this many surfaces, the least recently used surface is destroyed.
const MOST_SURFACES: usize = 8;

pub struct Offscreen {
    driver: Driver,
    limit: Limit,
    contexts: HashMap<u32, (Context, Config)>,
    /// The surfaces, with the most recently used last.
    surfaces: Vec<Surface>,
}

struct Surface {
    buffer: PixelBuffer,
    config: Config,
    window: Window,
}

impl Offscreen {
    pub fn open(limit: Limit) -> Result<Self> {
        let driver = Driver::offscreen().context(START_ERROR)?;
        Ok(Self { driver, limit, contexts: HashMap::new(), surfaces: Vec::new() })
    }

    fn draw_on(&mut self, number: u32, window: Window) -> Result<()> {
        let (context, config) = self.contexts.get(&number).context("no such context")?;
        let known = self
            .surfaces
            .iter()
            .position(|it| it.config == *config && it.window.number == window.number);
        let old = known.or((self.surfaces.len() == MOST_SURFACES).then_some(0));
        // An old surface may be the current one, so it goes only after the switch.
        let mut old = old.map(|at| self.surfaces.remove(at));
        let surface = match old.take_if(|it| (&it.config, it.window) == (config, window)) {
            Some(same) => same,
            None => Surface {
                buffer: self.driver.pixel_buffer(config, window.size)?,
                config: config.clone(),
                window,
            },
        };
        context.draw_on(&surface.buffer).map(|()| self.surfaces.push(surface))
    }
}

/// How far `config` is from the wanted format. Too few bits count much more than too many.
fn distance(config: &Config, format: PixelFormat) -> u64 {
    let pairs = [
        (config.depth_size(), format.depth_bits),
        (config.stencil_size(), format.stencil_bits),
        (config.alpha_size(), if format.has_alpha { 8 } else { 0 }),
        (config.num_samples(), format.samples),
    ];
    let penalty = |(offered, wanted): (u8, u32)| {
        u64::from(u32::from(offered).abs_diff(wanted.min(32)))
            * if u32::from(offered) < wanted { 100 } else { 1 }
    };
    pairs.into_iter().map(penalty).sum()
}

// SAFETY: `make_current` succeeds only with a desktop GL context current, and nothing but a later
// call of a method releases that context.
unsafe impl WindowSystem for Offscreen {
    fn create(
        &mut self,
        number: u32,
        format: PixelFormat,
        sharing: Option<u32>,
    ) -> Result<(), String> {
        let config =
            self.driver.configs.iter().min_by_key(|it| distance(it, format)).ok_or(START_ERROR)?;
        let sharing = sharing.and_then(|other| self.contexts.get(&other)).map(|other| &other.0);
        let context = self
            .driver
            .context(config, sharing)
            .map_err(|error| format!("cannot make a context: {error}"))?;
        self.contexts.insert(number, (context, config.clone()));
        Ok(())
    }

    fn make_current(&mut self, number: u32, window: Window) -> Result<(), String> {
        let samples = self.contexts.get(&number).map_or(0, |it| it.1.num_samples());
        self.limit.check_window(window.size, samples.into())?;
        let [width, height] = window.size;
        self.draw_on(number, window).map_err(|error| {
            format!("the driver cannot draw a picture of {width}x{height}: {error}")
        })
    }

    fn destroy(&mut self, number: u32) {
        self.contexts.remove(&number);
    }
}
