//! Has the `inkgl` command do what is too heavy for the shim: the panel, and pictures larger than the window.

use std::ffi::OsStr;
use std::io::ErrorKind;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use crate::os::process::{Detached, own_pid};
use crate::os::variables;

/// `inkgl run` names itself here. Without that, the command is looked for on `PATH`.
pub const COMMAND_VARIABLE: &str = "INKGL_COMMAND";

/// Returns when the panel is closed. Does nothing while one is open.
pub fn show_panel() -> Result<(), String> {
    static IS_OPEN: AtomicBool = AtomicBool::new(false);
    if IS_OPEN.swap(true, Relaxed) {
        return Ok(());
    }
    let outcome = run("panel", &[]);
    IS_OPEN.store(false, Relaxed);
    outcome?.map_or(Ok(()), Err)
}

/// Saves the next frame with no HUD, at a multiple of the window's size, to a file that is still empty.
pub fn save_photo(path: &Path, scale: usize) -> Result<(), String> {
    let scale = scale.to_string();
    let said = run(
        "ctl",
        &[
            "screenshot".as_ref(),
            "--no-hud".as_ref(),
            "--scale".as_ref(),
            scale.as_ref(),
            path.as_ref(),
        ],
    )?;
    let is_saved = path.metadata().is_ok_and(|it| it.len() > 0);
    is_saved.then_some(()).ok_or(said.unwrap_or("the command has failed".into()))
}

/// Runs a command for this process, and returns its last message if it had any.
fn run(verb: &str, arguments: &[&OsStr]) -> Result<Option<String>, String> {
    let pid = own_pid().to_string();
    let words = [&[verb.as_ref(), "--pid".as_ref(), pid.as_ref()], arguments].concat();
    let started =
        Detached::start(variables::read(COMMAND_VARIABLE).unwrap_or("inkgl".into()), &words);
    let said = started.map(Detached::finish).map_err(|error| match error.kind() {
        ErrorKind::NotFound => "this needs the inkgl command, which is not on PATH".into(),
        _ => format!("cannot run the inkgl command: {error}"),
    })?;
    Ok(said.lines().rev().find_map(|line| line.strip_prefix("inkgl: ")).map(Into::into))
}
