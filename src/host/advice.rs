//! Tells the user why a program that draws with shaders stays unstyled.

use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};
use std::sync::{LazyLock, Once};
use std::time::Instant;

use parking_lot::Mutex;

use super::{POSE, profiles};

/// Enough frames in a row to be more than a splash screen.
const FRAMES_BEFORE_ADVICE: u32 = 30;
/// A program that draws on demand may rest on fewer frames than that.
const REST_SECONDS_BEFORE_ADVICE: u32 = 5;

/// How many frames in a row have had an obstacle, up to [`FRAMES_BEFORE_ADVICE`].
static STREAK: AtomicU32 = AtomicU32::new(0);
/// When the last frame with an obstacle ended, by [`seconds`].
static LAST_FRAME: AtomicU32 = AtomicU32::new(0);
static OBSTACLE: Mutex<Option<Obstacle>> = Mutex::new(None);
static WANTS_STYLE: AtomicBool = AtomicBool::new(false);

#[derive(Clone, Copy)]
pub enum Obstacle {
    /// Shaders draw into framebuffer objects that may hold data. They can be hidden from the program only
    /// in a context with fixed function.
    Shaders { can_be_hidden: bool },
    /// A context with no fixed function, whose calls we only forward.
    ForwardedContext,
}

/// Notes whether the style paints. No warning is given under a style that does not.
pub fn note_style(paints: bool) {
    WANTS_STYLE.store(paints, Relaxed);
}

/// Notes what, if anything, kept a frame from being styled, and warns once if that goes on.
pub fn note_frame(obstacle: Option<Obstacle>) {
    if obstacle.is_some() {
        LAST_FRAME.store(seconds(), Relaxed);
    }
    let streak = obstacle.map_or(0, |_| FRAMES_BEFORE_ADVICE.min(STREAK.load(Relaxed) + 1));
    STREAK.store(streak, Relaxed);
    *OBSTACLE.lock() = obstacle;
    warn_if_due();
}

fn seconds() -> u32 {
    static FIRST_CALL: LazyLock<Instant> = LazyLock::new(Instant::now);
    FIRST_CALL.elapsed().as_secs() as u32
}

fn is_due() -> bool {
    match STREAK.load(Relaxed) {
        0 => false,
        FRAMES_BEFORE_ADVICE => true,
        _ => seconds() > LAST_FRAME.load(Relaxed) + REST_SECONDS_BEFORE_ADVICE,
    }
}

/// Call this now and then, since a program at rest ends no frames.
pub fn warn_if_due() {
    static ONCE: Once = Once::new();
    if is_due() && WANTS_STYLE.load(Relaxed) {
        ONCE.call_once(|| current().into_iter().for_each(|advice| log!(Warn, "{advice}")));
    }
}

/// What is in the way now, and what to do about it.
pub fn current() -> Option<String> {
    if !is_due() {
        return None;
    }
    let (obstacle, profile) = ((*OBSTACLE.lock())?, profiles::current());
    let problem = match obstacle {
        Obstacle::ForwardedContext => {
            "draws in a context that inkgl only forwards, such as one older than OpenGL ES 3.0"
        }
        Obstacle::Shaders { .. } => "draws mostly with its own shaders into framebuffer objects",
    };
    let general = if !matches!(obstacle, Obstacle::Shaders { can_be_hidden: true })
        || POSE.is_some()
    {
        "look for an OpenGL 1.x renderer in its settings"
    } else if profile.is_some_and(|it| it.wants_legacy(true)) {
        "start it again with --legacy (INKGL_LEGACY=1), or put `legacy = true` in its section of the config file"
    } else {
        "try --hide-shaders (INKGL_HIDE_SHADERS=1), or an OpenGL 1.x renderer in its settings"
    };
    let advice = profile.and_then(|profile| profile.advice.as_deref()).unwrap_or(general);
    Some(format!("this program {problem}, so it stays unstyled; {advice}"))
}
