//! The checks of a Linux desktop.

use std::env;

use anyhow::Result;
use x11rb::protocol::xinput::ConnectionExt;
use x11rb::rust_connection::RustConnection;

use super::Finding;
use crate::window::linux::has_wayland;

pub fn check_display(display: &Result<RustConnection>) -> Finding {
    match display {
        Ok(_) => Finding::ok("display", env::var("DISPLAY").unwrap_or_default()),
        Err(error) => Finding::warning(
            "display",
            format_args!("{error:#}; X11 programs cannot start, but --out works"),
            "set DISPLAY, start Xwayland, or use `xvfb-run` from the package xvfb",
        ),
    }
}

pub fn check_hotkeys(server: &RustConnection) -> Finding {
    let version = server.xinput_xi_query_version(2, 2).ok().and_then(|it| it.reply().ok());
    match version.map(|reply| (reply.major_version, reply.minor_version)) {
        Some((major @ 2.., minor)) => {
            Finding::ok("hotkeys", format_args!("XInput {major}.{minor}"))
        }
        _ => Finding::warning("hotkeys", "the X server lacks XInput 2", "use `inkgl ctl` instead"),
    }
}

pub fn check_wayland() -> Option<Finding> {
    has_wayland().then_some(())?;
    Some(Finding::warning(
        "Wayland",
        "a program with a Wayland window is styled, but has no hotkeys",
        "use `inkgl ctl`, or make the program use Xwayland, as SDL_VIDEODRIVER=x11 does",
    ))
}
