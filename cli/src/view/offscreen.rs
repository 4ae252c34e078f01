//! `--out`: the viewer's frames are dumped, and the dump is replayed like any other.

use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, bail};
use inkgl_core::dump::{DUMP_VARIABLE, FRAMES_VARIABLE};
use inkgl_core::export::{ExportOptions, Format};
use inkgl_core::style::{SET_VARIABLE, STYLE_VARIABLE};
use same_file::is_same_file;

use super::animator::Animator;
use super::model::Model;
use super::renderer::ModelRenderer;
use crate::driver::Canvas;
use crate::replay::{self, Output};
use crate::report::{Failure, bad_usage};
use crate::styling::Styling;

const FRAMES_PER_SECOND: u32 = 30;
const SECONDS_PER_TURN: f64 = 4.0;

/// Runs `viewer`, which must have the shim and call `draw`, with a dump on. Then replays the dump to `output`.
pub fn record_and_replay(
    mut viewer: Command,
    styling: &Styling,
    output: &Output,
    options: &ExportOptions,
) -> Result<()> {
    let style = styling.style("inkgl")?;
    let folder = tempfile::tempdir().context("cannot make a temporary folder")?;
    let dump = folder.path().join("view.inkgl");
    viewer.env(STYLE_VARIABLE, "off").env(DUMP_VARIABLE, &dump);
    viewer.env_remove(SET_VARIABLE).env_remove(FRAMES_VARIABLE);
    // The config file is for the replay. The shim would only report its mistakes again.
    viewer.env("XDG_CONFIG_HOME", folder.path());
    let status = viewer.status().context("cannot start the viewer")?;
    match status.code() {
        Some(0) => replay::render(&dump, style, output, FRAMES_PER_SECOND, options),
        // The viewer has already printed its error.
        Some(code) => Err(Failure { status: code as u8, messages: Vec::new() }.into()),
        None => bail!("drawing the model ended with {status}"),
    }
}

pub fn draw(model: &Model, mut animator: Animator, output: &Output, size: [u16; 2]) -> Result<()> {
    check_not_a_source(model, &output.path)?;
    let context = Canvas::offscreen(size)?;
    let is_sequence = output.takes_many_frames();
    let will_turn = is_sequence && animator.is_still();
    if !is_sequence {
        animator.poses.end = animator.poses.start + 1;
    }
    let (renderer, camera) =
        (ModelRenderer::new(&context, model), animator.camera(model, will_turn));

    let rate = f64::from(FRAMES_PER_SECOND);
    let seconds = if will_turn { SECONDS_PER_TURN } else { animator.loop_seconds() };
    let frames = if is_sequence { (seconds * rate).round() as u32 } else { 1 };
    for frame in 0..frames {
        animator.seconds = f64::from(frame) / rate;
        let turns = if will_turn { animator.seconds / seconds } else { 0.0 };
        renderer.draw(size, &camera.turned(turns as f32), &animator);
        context.swap_buffers().context("cannot finish the frame")?;
    }
    Ok(())
}

/// Refuses to overwrite one of the model's own files. `knight.png` is a likely name both for
/// `--out` and for the skin of `knight.md2`.
fn check_not_a_source(model: &Model, out: &Path) -> Result<()> {
    let library = (Format::of(out) == Some(Format::Obj)).then(|| out.with_extension("mtl"));
    let written = [Some(out), library.as_deref()];
    let is_written = |source: &&Path| {
        written.iter().flatten().any(|it| it.is_file() && is_same_file(it, source).unwrap_or(false))
    };
    match model.sources.iter().map(AsRef::as_ref).find(is_written) {
        Some(source) => Err(bad_usage(format!("--out would overwrite the model's own {source:?}"))),
        None => Ok(()),
    }
}
