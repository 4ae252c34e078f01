//! What X11 and Wayland need beyond winit's defaults.

use std::env;

use anyhow::{Context, Result};
use glutin::config::Config;
use glutin::platform::x11::X11GlConfigExt;
use winit::event_loop::EventLoopBuilder;
use winit::platform::wayland::EventLoopBuilderExtWayland;
use winit::platform::x11::{EventLoopBuilderExtX11, WindowAttributesExtX11};
use winit::raw_window_handle::{HasWindowHandle, RawWindowHandle};
use winit::window::{Window, WindowAttributes};
use x11rb::protocol::xproto::{ConnectionExt, InputFocus};
use x11rb::rust_connection::RustConnection;

pub fn connect_to_x11() -> Result<RustConnection> {
    let name = env::var_os("DISPLAY").filter(|name| !name.is_empty()).context("no display")?;
    Ok(x11rb::connect(None).with_context(|| format!("cannot open display {name:?}"))?.0)
}

pub fn has_wayland() -> bool {
    env::var_os("WAYLAND_DISPLAY").is_some_and(|name| !name.is_empty())
}

/// X11 is preferred, also as Xwayland, since the shim hears hotkeys only there.
pub fn choose_server(builder: &mut EventLoopBuilder<()>) -> Result<()> {
    match connect_to_x11() {
        Ok(_) => {
            // winit would panic without this library.
            // SAFETY: the library has no initialisers of note.
            unsafe { libloading::Library::new("libxkbcommon-x11.so.0") }.context(
                "cannot read the keyboard (on Debian or Ubuntu, install libxkbcommon-x11-0)",
            )?;
            builder.with_x11()
        }
        Err(_) if has_wayland() => builder.with_wayland(),
        Err(error) => return Err(error),
    };
    Ok(())
}

/// The name serves Wayland too.
pub fn with_class(attributes: WindowAttributes) -> WindowAttributes {
    attributes.with_name("inkgl", "inkgl")
}

pub fn with_visual(attributes: WindowAttributes, config: &Config) -> WindowAttributes {
    config
        .x11_visual()
        .iter()
        .fold(attributes, |all, it| all.with_x11_visual(it.visual_id() as u32))
}

/// Takes the focus if no window manager hands it out, since winit drops the keys of a window without it.
pub fn focus_without_manager(window: &Window) -> Option<()> {
    let RawWindowHandle::Xlib(handle) = window.window_handle().ok()?.as_raw() else { return None };
    let server = connect_to_x11().ok()?;
    let focus = server.get_input_focus().ok()?.reply().ok()?.focus;
    (focus == u32::from(InputFocus::POINTER_ROOT)).then_some(())?;
    server
        .set_input_focus(InputFocus::POINTER_ROOT, handle.window as u32, x11rb::CURRENT_TIME)
        .ok()?
        .check()
        .ok()
}
