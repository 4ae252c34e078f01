//! An OpenGL context through EGL, which is loaded at run time.

use std::ffi::c_void;
use std::ptr;

use anyhow::{Context as _, Result, anyhow};
use khronos_egl as egl;

const PLATFORM_X11: egl::Enum = 0x31D5;
const PLATFORM_SURFACELESS: egl::Enum = 0x31DD;

pub const START_ERROR: &str =
    "cannot start OpenGL (on Debian or Ubuntu, install libegl1, libgl1 and libgl1-mesa-dri)";

#[derive(Clone, Copy)]
pub enum Target {
    Window,
    Offscreen,
}

/// An initialised EGL display with a pixel format chosen, and no context or surface yet.
pub struct Driver {
    // The library is never unloaded, since drivers leave threads and exit handlers behind.
    pub egl: &'static egl::DynamicInstance<egl::EGL1_5>,
    pub display: egl::Display,
    /// The pixel formats that have 8 bits a channel.
    pub configs: Vec<egl::Config>,
    /// The first of `configs` that has a depth buffer of 24 bits or more.
    config: egl::Config,
}

/// The calling thread's current context. It lasts until the process ends.
pub struct Context {
    driver: Driver,
    surface: egl::Surface,
}

impl Driver {
    pub fn open(target: Target) -> Result<Self> {
        let (platform, surface_type) = match target {
            Target::Window => (PLATFORM_X11, egl::WINDOW_BIT),
            Target::Offscreen => (PLATFORM_SURFACELESS, egl::PBUFFER_BIT),
        };
        // SAFETY: the system's libEGL.so.1 implements the EGL API.
        let egl = unsafe { egl::DynamicInstance::<egl::EGL1_5>::load_required() };
        let egl = &*Box::leak(Box::new(egl.map_err(|error| anyhow!("{error}"))?));
        // SAFETY: both platforms accept the default display, which points to nothing.
        let display = unsafe {
            egl.get_platform_display(platform, egl::DEFAULT_DISPLAY, &[egl::ATTRIB_NONE])
        }?;
        egl.initialize(display)?;
        egl.bind_api(egl::OPENGL_API)?;

        #[rustfmt::skip]
        let wanted = [
            egl::SURFACE_TYPE, surface_type,
            egl::RENDERABLE_TYPE, egl::OPENGL_BIT,
            egl::RED_SIZE, 8,
            egl::NONE,
        ];
        // EGL sorts formats with deeper colour first, and few X servers can show them.
        let mut configs = Vec::with_capacity(egl.matching_config_count(display, &wanted)?.max(1));
        egl.choose_config(display, &wanted, &mut configs)?;
        let bits = |config, name| egl.get_config_attrib(display, config, name).unwrap_or(0);
        configs.retain(|&config| bits(config, egl::RED_SIZE) == 8);
        let config = (configs.iter().copied())
            .find(|&config| bits(config, egl::DEPTH_SIZE) >= 24)
            .context("the driver has no 8-bit format with a depth buffer")?;
        Ok(Self { egl, display, configs, config })
    }

    /// The X visual that a window must have.
    pub fn visual(&self) -> Result<u32> {
        Ok(self.egl.get_config_attrib(self.display, self.config, egl::NATIVE_VISUAL_ID)? as u32)
    }

    pub fn draw_on_window(self, window: u32) -> Result<Context> {
        let handle = ptr::without_provenance_mut(window as usize);
        // SAFETY: on X11 the handle is a window's id, which the server checks.
        let surface =
            unsafe { self.egl.create_window_surface(self.display, self.config, handle, None) }?;
        self.make_current(surface)
    }

    pub fn draw_offscreen(self, [width, height]: [u16; 2]) -> Result<Context> {
        let size = [egl::WIDTH, width.into(), egl::HEIGHT, height.into(), egl::NONE];
        let surface = self.egl.create_pbuffer_surface(self.display, self.config, &size)?;
        self.make_current(surface)
    }

    fn make_current(self, surface: egl::Surface) -> Result<Context> {
        let Self { egl, display, config, .. } = self;
        let context = egl.create_context(display, config, None, &[egl::NONE])?;
        egl.make_current(display, Some(surface), Some(surface), Some(context))?;
        Ok(Context { driver: self, surface })
    }
}

impl Context {
    pub fn look_up(&self, name: &str) -> *const c_void {
        self.driver.egl.get_proc_address(name).map_or(ptr::null(), |function| function as _)
    }

    pub fn swap_buffers(&self) -> Result<()> {
        Ok(self.driver.egl.swap_buffers(self.driver.display, self.surface)?)
    }
}
