//! `inkgl demo`: an ordinary OpenGL 1.1 program, which gets its style from the shim like any other.

pub mod gl;
mod island;
mod renderer;
mod shapes;
mod still;
mod window;

use std::convert::Infallible;
use std::path::{self, Path, PathBuf};

use anyhow::Result;

use crate::styling::Styling;
use crate::window::Display;
use crate::{launch, report};
pub use still::first_frame;

const DEFAULT_PICTURE: &str = "inkgl-demo.png";

/// Starts `draw-demo` under the shim, since a library can only be preloaded into a new process.
pub fn restart_with_shim(styling: &Styling, out: Option<PathBuf>) -> Result<Infallible> {
    let mut demo = launch::own_command()?;
    launch::exec_with_shim(demo.args(["draw-demo", "--"]).args(out), styling)
}

pub fn draw(out: Option<PathBuf>) -> Result<()> {
    if let Some(path) = out {
        return save(&path, "");
    }
    match Display::connect() {
        Ok(display) => window::animate(display),
        Err(reason) => save(DEFAULT_PICTURE.as_ref(), &format!("{reason}, so ")),
    }
}

fn save(path: &Path, reason: &str) -> Result<()> {
    still::save(path)?;
    report::say(format_args!("{reason}wrote {}", path::absolute(path)?.display()));
    Ok(())
}
