//! Tells the user why a program that draws with shaders stays unstyled.

use std::sync::Once;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};

use super::{IS_LEGACY, profiles};

/// Enough frames in a row to be more than a splash screen.
const FRAMES_BEFORE_ADVICE: u32 = 30;

/// How many frames in a row have had an obstacle, up to [`FRAMES_BEFORE_ADVICE`].
static STREAK: AtomicU32 = AtomicU32::new(0);
static IS_CORE: AtomicBool = AtomicBool::new(false);
static WANTS_STYLE: AtomicBool = AtomicBool::new(false);

#[derive(Clone, Copy)]
pub enum Obstacle {
    Shaders,
    CoreContext,
}

/// Notes whether the style paints. No warning is given under a style that does not.
pub fn note_style(paints: bool) {
    WANTS_STYLE.store(paints, Relaxed);
}

/// Notes what, if anything, kept a frame from being styled, and warns once if that goes on.
pub fn note_frame(obstacle: Option<Obstacle>) {
    static ONCE: Once = Once::new();
    let streak = obstacle.map_or(0, |_| FRAMES_BEFORE_ADVICE.min(STREAK.load(Relaxed) + 1));
    STREAK.store(streak, Relaxed);
    IS_CORE.store(matches!(obstacle, Some(Obstacle::CoreContext)), Relaxed);
    if streak == FRAMES_BEFORE_ADVICE && WANTS_STYLE.load(Relaxed) {
        ONCE.call_once(|| current().into_iter().for_each(|advice| log!(Warn, "{advice}")));
    }
}

/// What is in the way now, and what to do about it.
pub fn current() -> Option<String> {
    if STREAK.load(Relaxed) < FRAMES_BEFORE_ADVICE {
        return None;
    }
    let (is_core, profile) = (IS_CORE.load(Relaxed), profiles::current());
    let problem = match is_core {
        true => "draws with its own shaders or OpenGL ES, in a context with no OpenGL 1.x",
        false => "draws mostly with its own shaders into framebuffer objects",
    };
    let general = if is_core || *IS_LEGACY {
        "look for an OpenGL 1.x renderer in its settings"
    } else if profile.is_some_and(|it| it.legacy) {
        "start it again with --legacy (INKGL_LEGACY=1), or put `legacy = true` in its section of the config file"
    } else {
        "try --legacy (INKGL_LEGACY=1), or an OpenGL 1.x renderer in its settings"
    };
    let advice = profile.and_then(|profile| profile.advice).unwrap_or(general);
    Some(format!("this program {problem}, so it stays unstyled; {advice}"))
}
