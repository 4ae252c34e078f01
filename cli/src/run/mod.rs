//! `inkgl run`.

mod output;

use std::ffi::OsString;
use std::process::Command;

use anyhow::Result;
use inkgl_core::control::{HIDE_SHADERS_VARIABLE, LEGACY_VARIABLE, flag_variable};

use crate::dumping::Dumping;
use crate::launch;
use crate::styling::{self, Styling};
use output::Output;

const EXAMPLES: &str = "\
Examples:
  inkgl run -- glxgears
  inkgl run -- quakespasm
  inkgl run --legacy -- ./old-game
  inkgl run --set silhouette.width=4 --set silhouette.color=navy -- glxgears
  inkgl run --dump quake.inkgl --frames 100-200 -- quakespasm
  inkgl run --style ink --out gears.svg -- glxgears
  inkgl run --style original -- openarena +set cl_renderer opengl1";

/// Run a program and redraw it in a style
#[derive(clap::Args)]
#[command(
    override_usage = "inkgl run [--style NAME|FILE] [--set KEY=VALUE]... [--legacy] [--hide-shaders] [--dump FILE [--frames A-B]] [--out FILE [--frame N]] -- PROGRAM [ARG]...",
    after_help = format!("{}\n{EXAMPLES}", styling::key_list())
)]
pub struct Run {
    #[command(flatten)]
    styling: Styling,
    /// Report OpenGL 1.5 and few extensions, so that old programs do not overflow and newer
    /// ones draw without shaders. Some known programs get this anyway, unless INKGL_LEGACY=0
    #[arg(long)]
    legacy: bool,
    /// Report OpenGL 1.5 and every extension but those for shaders, so that a program that needs
    /// framebuffer objects draws without shaders
    #[arg(long)]
    hide_shaders: bool,
    #[command(flatten)]
    dumping: Dumping,
    #[command(flatten)]
    output: Output,
    /// The program and its arguments
    #[arg(value_name = "PROGRAM", required = true, trailing_var_arg = true)]
    program_and_args: Vec<OsString>,
}

impl Run {
    pub fn perform(self) -> Result<()> {
        let mut program = Command::new(&self.program_and_args[0]);
        for (is_on, variable) in
            [(self.legacy, LEGACY_VARIABLE), (self.hide_shaders, HIDE_SHADERS_VARIABLE)]
        {
            if is_on {
                program.env(variable, "1").env(flag_variable(variable), "1");
            }
        }
        self.output.apply(&mut program)?;
        self.dumping.apply(&mut program)?;
        match launch::exec_with_shim(program.args(&self.program_and_args[1..]), &self.styling)? {}
    }
}
