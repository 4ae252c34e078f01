//! Reaching the driver through WGL, which needs a window even for drawing that is never shown.

use std::num::NonZeroIsize;
use std::{io, ptr};

use anyhow::{Context, Result};
use glutin::config::ConfigSurfaceTypes;
use glutin::display::{Display, DisplayApiPreference};
use windows_sys::Win32::Foundation::HWND;
use windows_sys::Win32::System::LibraryLoader::GetModuleHandleW;
use windows_sys::Win32::UI::WindowsAndMessaging::{CreateWindowExW, DestroyWindow, WS_POPUP};
use windows_sys::w;
use winit::raw_window_handle::{
    RawDisplayHandle, RawWindowHandle, Win32WindowHandle, WindowsDisplayHandle,
};

pub const START_ERROR: &str = "cannot start OpenGL (install the graphics card's driver)";
pub const OFFSCREEN_SURFACES: ConfigSurfaceTypes =
    ConfigSurfaceTypes::PBUFFER.union(ConfigSurfaceTypes::WINDOW);

pub fn without_screen() -> Result<Display> {
    // SAFETY: on Windows the handle holds nothing.
    unsafe { on_screen(WindowsDisplayHandle::new().into()) }
}

/// # Safety
/// There is nothing to uphold on Windows.
pub unsafe fn on_screen(screen: RawDisplayHandle) -> Result<Display> {
    let holder = FormatHolder::new()?;
    // SAFETY: the window is used only during the call, to find WGL's extensions.
    Ok(unsafe { Display::new(screen, DisplayApiPreference::Wgl(holder.window())) }?)
}

/// A hidden window. A context takes its pixel format from a window, which can be given only one.
pub struct FormatHolder(HWND);

impl FormatHolder {
    pub fn new() -> Result<Self> {
        let none = ptr::null_mut();
        // SAFETY: the class is one of the system's, and the handles may be null.
        let window = unsafe {
            CreateWindowExW(0, w!("STATIC"), w!(""), WS_POPUP, 0, 0, 1, 1, none, none, none, none)
        };
        let made = (!window.is_null()).then(|| Self(window)).ok_or_else(io::Error::last_os_error);
        made.context("cannot make a hidden window")
    }

    pub fn window(&self) -> Option<RawWindowHandle> {
        let mut handle = Win32WindowHandle::new(NonZeroIsize::new(self.0 as isize)?);
        // SAFETY: a null name means the executable.
        handle.hinstance = NonZeroIsize::new(unsafe { GetModuleHandleW(ptr::null()) } as isize);
        Some(handle.into())
    }
}

impl Drop for FormatHolder {
    fn drop(&mut self) {
        // SAFETY: the window is ours, and was made on this thread.
        unsafe { DestroyWindow(self.0) };
    }
}
