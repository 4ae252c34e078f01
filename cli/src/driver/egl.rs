//! Reaching the driver through EGL, which is loaded at run time.

use anyhow::{Context, Result};
use glutin::api::egl;
use glutin::config::ConfigSurfaceTypes;
use glutin::display::{Display, DisplayApiPreference};
use winit::raw_window_handle::{RawDisplayHandle, RawWindowHandle};

pub const START_ERROR: &str =
    "cannot start OpenGL (on Debian or Ubuntu, install libegl1, libgl1 and libgl1-mesa-dri)";
pub const OFFSCREEN_SURFACES: ConfigSurfaceTypes = ConfigSurfaceTypes::PBUFFER;

/// The first device that works. Mesa lists its software renderer last.
pub fn without_screen() -> Result<Display> {
    let mut devices =
        Vec::from_iter(egl::device::Device::query_devices().context("EGL lists no devices")?);
    if std::env::var_os("LIBGL_ALWAYS_SOFTWARE").is_some_and(|it| it == "1" || it == "true") {
        devices.sort_by_key(|it| !it.extensions().contains("EGL_MESA_device_software"));
    }
    // SAFETY: no native display is given.
    let open = |device| unsafe { egl::display::Display::with_device(device, None) }.ok();
    devices.iter().find_map(open).map(Display::Egl).context("EGL has no device that works")
}

/// # Safety
/// The screen's connection must outlive the result.
pub unsafe fn on_screen(screen: RawDisplayHandle) -> Result<Display> {
    // SAFETY: the caller's contract.
    Ok(unsafe { Display::new(screen, DisplayApiPreference::Egl) }?)
}

/// Nothing, since EGL makes a context without a window.
pub struct FormatHolder;

impl FormatHolder {
    pub fn new() -> Result<Self> {
        Ok(Self)
    }

    pub fn window(&self) -> Option<RawWindowHandle> {
        None
    }
}
