//! Tells the user, once, why a program that draws with shaders stays unstyled.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use super::{IS_LEGACY, STYLE, profiles};
use crate::style::Mode;

/// Enough frames in a row to be more than a splash screen.
const PATIENCE: u32 = 30;

pub fn note_frame(is_shader_drawn: bool) {
    static STREAK: AtomicU32 = AtomicU32::new(0);
    let next = |streak| (streak < PATIENCE).then_some(if is_shader_drawn { streak + 1 } else { 0 });
    let is_due = STREAK.fetch_update(Relaxed, Relaxed, next) == Ok(PATIENCE - 1) && is_shader_drawn;
    if is_due && STYLE.mode == Mode::Paint {
        let general = match *IS_LEGACY {
            true => "look for an OpenGL 1.x renderer in its settings",
            false => "try --legacy (INKGL_LEGACY=1), or an OpenGL 1.x renderer in its settings",
        };
        let advice = profiles::current().and_then(|profile| profile.advice).unwrap_or(general);
        log!(Warn, "this program draws mostly with its own shaders, which stay unstyled; {advice}");
    }
}
