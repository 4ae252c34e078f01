//! `inkgl explain`.

use anyhow::{Context, Result};
use inkgl_core::dump::Frames;
use inkgl_core::explain::Explanation;

use super::Job;
use super::playback::Playback;
use crate::report;
use crate::source::Source;
use crate::styling::Styling;

/// Say what inkgl makes of each part of a dump's frame, and why
#[derive(clap::Args)]
#[command(after_help = "\
The ids are those that a rule takes, and --style and --set show what a rule does.

Examples:
  inkgl explain quake.inkgl --frame 150
  inkgl explain quake.inkgl --json
  inkgl explain quake.inkgl --set rules.t0123abcd.role=sky")]
pub struct Explain {
    #[command(flatten)]
    source: Source,
    #[command(flatten)]
    styling: Styling,
    /// The frame, by the number that it had in the program [default: the last]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    frame: Option<u32>,
    /// Print JSON, with every draw
    #[arg(long)]
    json: bool,
}

impl Explain {
    pub fn perform(self) -> Result<()> {
        let Self { source, styling, frame, json } = self;
        let (style, frames) = (styling.style(&source.program())?, frame.map(Frames::only));
        let mut job = Job { source, style, frames, size: None, tile: None, hides_hud: false };
        job.default_to_last_frame()?;
        let mut playback = Playback::new(job)?;
        playback.explains = true;
        let mut last = None;
        while let Some(frame) = playback.next(&[])? {
            last = frame.explanation.map(|explanation| (frame.number, explanation));
        }
        playback.hide_progress();
        let (number, mut explanation) = last.context("the frame could not be explained")?;
        explanation.0["frame"] = number.into();
        print_explanation(&explanation, json)
    }
}

pub fn print_explanation(explanation: &Explanation, is_json: bool) -> Result<()> {
    let text = if is_json { format!("{:#}\n", explanation.0) } else { explanation.to_string() };
    report::print(text.as_bytes())
}
