//! The contexts and pixel buffers that a dump is played in.

use std::collections::HashMap;

use anyhow::{Context, Result};
use inkgl_core::dump::{PixelFormat, Window};
use inkgl_core::player::WindowSystem;
use khronos_egl as egl;

use super::memory::Limit;
use crate::egl::{Driver, START_ERROR, Target};

/// Beyond this many surfaces, the least recently used surface is destroyed.
const MOST_SURFACES: usize = 8;

pub struct Offscreen {
    driver: Driver,
    limit: Limit,
    contexts: HashMap<u32, (egl::Context, egl::Config)>,
    /// The surfaces, with the most recently used last.
    surfaces: Vec<Pbuffer>,
}

struct Pbuffer {
    handle: egl::Surface,
    config: egl::Config,
    window: Window,
}

impl Offscreen {
    pub fn open(limit: Limit) -> Result<Self> {
        let driver = Driver::open(Target::Offscreen).context(START_ERROR)?;
        Ok(Self { driver, limit, contexts: HashMap::new(), surfaces: Vec::new() })
    }

    fn surface(&mut self, config: egl::Config, window: Window) -> Result<egl::Surface, egl::Error> {
        let Driver { egl, display, .. } = self.driver;
        let known = self
            .surfaces
            .iter()
            .position(|it| it.config == config && it.window.number == window.number);
        let old = known.or((self.surfaces.len() == MOST_SURFACES).then_some(0));
        let handle = match old.map(|at| self.surfaces.remove(at)) {
            Some(old) if (old.config, old.window) == (config, window) => old.handle,
            old => {
                old.map_or(Ok(()), |old| egl.destroy_surface(display, old.handle))?;
                let [width, height] = window.size.map(|side| side as i32);
                egl.create_pbuffer_surface(
                    display,
                    config,
                    &[egl::WIDTH, width, egl::HEIGHT, height, egl::NONE],
                )?
            }
        };
        self.surfaces.push(Pbuffer { handle, config, window });
        Ok(handle)
    }

    /// How far `config` is from the wanted format. Too few bits count much more than too many.
    fn distance(&self, config: egl::Config, format: PixelFormat) -> u64 {
        let wanted = [
            (egl::DEPTH_SIZE, format.depth_bits),
            (egl::STENCIL_SIZE, format.stencil_bits),
            (egl::ALPHA_SIZE, if format.has_alpha { 8 } else { 0 }),
            (egl::SAMPLES, format.samples),
        ];
        let penalty = |(name, wanted): (egl::Int, u32)| {
            let offered =
                self.driver.egl.get_config_attrib(self.driver.display, config, name).unwrap_or(0)
                    as u32;
            u64::from(offered.abs_diff(wanted.min(32))) * if offered < wanted { 100 } else { 1 }
        };
        wanted.into_iter().map(penalty).sum()
    }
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
        let Driver { egl, display, configs, .. } = &self.driver;
        let config = *configs
            .iter()
            .min_by_key(|&&config| self.distance(config, format))
            .ok_or(START_ERROR)?;
        let sharing = sharing.and_then(|other| self.contexts.get(&other)).map(|other| other.0);
        let context = egl.create_context(*display, config, sharing, &[egl::NONE]);
        let context = context.map_err(|error| format!("cannot make a context: {error}"))?;
        self.contexts.insert(number, (context, config));
        Ok(())
    }

    fn make_current(&mut self, number: u32, window: Window) -> Result<(), String> {
        let [width, height] = window.size;
        let failed =
            |error| format!("the driver cannot draw a picture of {width}x{height}: {error}");
        let &(context, config) = self.contexts.get(&number).ok_or("no such context")?;
        let samples = self.driver.egl.get_config_attrib(self.driver.display, config, egl::SAMPLES);
        self.limit.check_window(window.size, samples.unwrap_or(0) as u32)?;
        let surface = Some(self.surface(config, window).map_err(failed)?);
        self.driver
            .egl
            .make_current(self.driver.display, surface, surface, Some(context))
            .map_err(failed)
    }

    fn destroy(&mut self, number: u32) {
        if let Some((context, _)) = self.contexts.remove(&number) {
            // Destroying a context only frees memory, so a failure can be ignored.
            let _ = self.driver.egl.destroy_context(self.driver.display, context);
        }
    }
}
