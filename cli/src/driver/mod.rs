//! OpenGL contexts: through EGL on Linux, and through WGL on Windows.

#[cfg_attr(unix, path = "egl.rs")]
#[cfg_attr(windows, path = "wgl.rs")]
mod platform;

use std::ffi::{CString, c_void};
use std::mem::ManuallyDrop;
use std::num::NonZeroU32;
use std::ptr;

use anyhow::{Context as _, Result};
use glutin::config::{Api, ColorBufferType, Config, ConfigSurfaceTypes, ConfigTemplateBuilder};
use glutin::context::{
    ContextApi, ContextAttributesBuilder, GlProfile, PossiblyCurrentContext, Version,
};
use glutin::display::Display;
use glutin::prelude::*;
use glutin::surface::{PbufferSurface, Surface, SurfaceAttributesBuilder, WindowSurface};
use winit::raw_window_handle::{RawDisplayHandle, RawWindowHandle};

pub use platform::START_ERROR;

pub type PixelBuffer = Surface<PbufferSurface>;

/// A connection to the driver, with no context yet.
pub struct Driver {
    // The connection is never closed, since drivers leave threads and exit handlers behind.
    display: ManuallyDrop<Display>,
    /// The pixel formats that have 8 bits a channel.
    pub configs: Vec<Config>,
    /// The first of `configs` that has a depth buffer of 24 bits or more.
    pub config: Config,
}

pub struct Context {
    raw: PossiblyCurrentContext,
    _holder: platform::FormatHolder,
}

/// The calling thread's current context, and what it draws on. Both last until the process ends.
pub struct Canvas {
    driver: Driver,
    context: ManuallyDrop<Context>,
    surface: ManuallyDrop<CanvasSurface>,
}

enum CanvasSurface {
    Window(Surface<WindowSurface>),
    Offscreen(PixelBuffer),
}

impl Driver {
    /// A driver that needs no display.
    pub fn offscreen() -> Result<Self> {
        Self::new(platform::without_screen()?, platform::OFFSCREEN_SURFACES)
    }

    /// # Safety
    /// The screen's connection must stay open for as long as the process draws.
    pub unsafe fn for_windows(screen: RawDisplayHandle) -> Result<Self> {
        // SAFETY: the caller's contract.
        Self::new(unsafe { platform::on_screen(screen) }?, ConfigSurfaceTypes::WINDOW)
    }

    fn new(display: Display, surfaces: ConfigSurfaceTypes) -> Result<Self> {
        let colors = ColorBufferType::Rgb { r_size: 8, g_size: 8, b_size: 8 };
        let wanted = ConfigTemplateBuilder::new().with_api(Api::OPENGL).with_surface_type(surfaces);
        let wanted = wanted
            .with_buffer_type(colors)
            .with_alpha_size(0)
            .with_depth_size(0)
            .with_stencil_size(0);
        // SAFETY: the template names no window.
        let found = unsafe { display.find_configs(wanted.build()) }?;
        // Formats with deeper colour come first, and few screens can show them.
        let configs = Vec::from_iter(found.filter(|it| it.color_buffer_type() == Some(colors)));
        let config = configs.iter().find(|it| it.depth_size() >= 24).cloned();
        let config = config.context("the driver has no 8-bit format with a depth buffer")?;
        Ok(Self { display: ManuallyDrop::new(display), configs, config })
    }

    pub fn context(&self, config: &Config, sharing: Option<&Context>) -> Result<Context> {
        let holder = platform::FormatHolder::new()?;
        // A driver gives its newest version that can stand in for this one, however old that is.
        let any_version = ContextApi::OpenGl(Some(Version::new(1, 0)));
        let wanted = ContextAttributesBuilder::new().with_context_api(any_version);
        let wanted = sharing.iter().fold(wanted, |wanted, other| wanted.with_sharing(&other.raw));
        let wanted = wanted.with_profile(GlProfile::Compatibility).build(holder.window());
        // SAFETY: the holder's window lives as long as the context.
        let raw = unsafe { self.display.create_context(config, &wanted) }?;
        Ok(Context { raw: raw.treat_as_possibly_current(), _holder: holder })
    }

    pub fn pixel_buffer(&self, config: &Config, size: [u32; 2]) -> Result<PixelBuffer> {
        let [width, height] = size.map(at_least_one);
        let wanted = SurfaceAttributesBuilder::<PbufferSurface>::new().build(width, height);
        // SAFETY: the attributes name no native object.
        Ok(unsafe { self.display.create_pbuffer_surface(config, &wanted) }?)
    }

    /// # Safety
    /// Nothing may be drawn once the window is gone.
    pub unsafe fn draw_on_window(self, window: RawWindowHandle, size: [u16; 2]) -> Result<Canvas> {
        let [width, height] = size.map(|side| at_least_one(side.into()));
        let wanted = SurfaceAttributesBuilder::<WindowSurface>::new().build(window, width, height);
        // SAFETY: the caller's contract.
        let surface = unsafe { self.display.create_window_surface(&self.config, &wanted) }?;
        self.into_canvas(CanvasSurface::Window(surface))
    }

    pub fn draw_offscreen(self, size: [u16; 2]) -> Result<Canvas> {
        let surface = self.pixel_buffer(&self.config, size.map(u32::from))?;
        self.into_canvas(CanvasSurface::Offscreen(surface))
    }

    fn into_canvas(self, surface: CanvasSurface) -> Result<Canvas> {
        let context = self.context(&self.config, None)?;
        match &surface {
            CanvasSurface::Window(window) => context.raw.make_current(window)?,
            CanvasSurface::Offscreen(buffer) => context.draw_on(buffer)?,
        }
        Ok(Canvas {
            driver: self,
            context: ManuallyDrop::new(context),
            surface: ManuallyDrop::new(surface),
        })
    }
}

impl Context {
    pub fn draw_on(&self, buffer: &PixelBuffer) -> Result<()> {
        Ok(self.raw.make_current(buffer)?)
    }
}

impl Canvas {
    pub fn offscreen(size: [u16; 2]) -> Result<Self> {
        Driver::offscreen().and_then(|driver| driver.draw_offscreen(size)).context(START_ERROR)
    }

    pub fn look_up(&self, name: &str) -> *const c_void {
        CString::new(name).map_or(ptr::null(), |name| self.driver.display.get_proc_address(&name))
    }

    /// Only on Wayland does the picture not follow its window's size by itself.
    pub fn resize(&self, size: [u16; 2]) {
        if let CanvasSurface::Window(window) = &*self.surface {
            window.resize(
                &self.context.raw,
                at_least_one(size[0].into()),
                at_least_one(size[1].into()),
            );
        }
    }

    pub fn swap_buffers(&self) -> Result<()> {
        Ok(match &*self.surface {
            CanvasSurface::Window(window) => window.swap_buffers(&self.context.raw),
            CanvasSurface::Offscreen(buffer) => buffer.swap_buffers(&self.context.raw),
        }?)
    }
}

fn at_least_one(side: u32) -> NonZeroU32 {
    NonZeroU32::new(side).unwrap_or(NonZeroU32::MIN)
}
