//! Tells the user, once, why a program that draws with shaders stays unstyled.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use super::{IS_LEGACY, STYLE, profiles};
use crate::style::Mode;

/// Enough frames in a row to be more than a splash screen.
const PATIENCE: u32 = 30;

#[derive(Clone, Copy)]
pub enum Obstacle {
    Shaders,
    CoreContext,
}

pub fn note_frame(obstacle: Option<Obstacle>) {
    static STREAK: AtomicU32 = AtomicU32::new(0);
    let next = |streak| (streak < PATIENCE).then_some(obstacle.map_or(0, |_| streak + 1));
    let is_due = STREAK.fetch_update(Relaxed, Relaxed, next) == Ok(PATIENCE - 1);
    let Some(obstacle) = obstacle.filter(|_| is_due && STYLE.mode == Mode::Paint) else { return };
    let problem = match obstacle {
        Obstacle::Shaders => "draws mostly with its own shaders",
        Obstacle::CoreContext => {
            "draws with its own shaders or OpenGL ES, in a context with no OpenGL 1.x"
        }
    };
    let general = match obstacle {
        Obstacle::Shaders if !*IS_LEGACY => {
            "try --legacy (INKGL_LEGACY=1), or an OpenGL 1.x renderer in its settings"
        }
        _ => "look for an OpenGL 1.x renderer in its settings",
    };
    let advice = profiles::current().and_then(|profile| profile.advice).unwrap_or(general);
    log!(Warn, "this program {problem}, so it stays unstyled; {advice}");
}
