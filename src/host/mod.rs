//! The program that we are loaded into: how it was asked to run, and what we know of it.
#![forbid(unsafe_code)]

pub mod advice;
pub mod legacy;
mod profiles;

use std::sync::LazyLock;

use crate::style::{Mode, SET_VARIABLE, STYLE_VARIABLE, Style};

const LEGACY_VARIABLE: &str = "INKGL_LEGACY";

/// Read at first use, so a process that never draws never reads it.
pub static STYLE: LazyLock<Style> = LazyLock::new(|| {
    let (style, errors) = Style::parse(&variable(STYLE_VARIABLE), &variable(SET_VARIABLE));
    errors.iter().for_each(|error| log!(Warn, "{error}; going on without it"));
    style
});

/// Whether to pose as OpenGL 1.5. A profile asks for it only for a style that may change pixels.
pub static IS_LEGACY: LazyLock<bool> = LazyLock::new(|| {
    let by_profile =
        || STYLE.mode == Mode::Paint && profiles::current().is_some_and(|it| it.legacy);
    match variable(LEGACY_VARIABLE).trim().to_lowercase().as_str() {
        "" => by_profile(),
        "1" | "true" | "yes" | "on" => true,
        "0" | "false" | "no" | "off" => false,
        other => {
            log!(Warn, "{LEGACY_VARIABLE} takes 1 or 0, not {other:?}; going on without it");
            by_profile()
        }
    }
});

fn variable(name: &str) -> String {
    std::env::var_os(name).unwrap_or_default().to_string_lossy().into_owned()
}
