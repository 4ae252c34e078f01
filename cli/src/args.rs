//! The command line and its help.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::Parser;

use crate::styling::{self, Styling};

const RUN_EXAMPLES: &str = "\
Examples:
  inkgl run -- glxgears
  inkgl run -- quakespasm
  inkgl run --legacy -- ./old-game
  inkgl run --set silhouette.width=4 --set silhouette.color=navy -- glxgears
  inkgl run --style original -- openarena +set cl_renderer opengl1";

/// Draws unmodified legacy OpenGL programs as cartoons
#[derive(Parser)]
#[command(name = "inkgl", version)]
pub enum Command {
    /// Run a program and redraw it in a style
    #[command(
        override_usage = "inkgl run [--style NAME|FILE] [--set KEY=VALUE]... [--legacy] -- PROGRAM [ARG]...",
        after_help = format!("{}\n{RUN_EXAMPLES}", styling::key_list())
    )]
    Run {
        #[command(flatten)]
        styling: Styling,
        /// Report OpenGL 1.5 and few extensions, so that old programs do not overflow and newer
        /// ones draw without shaders. Some known programs get this anyway, unless INKGL_LEGACY=0
        #[arg(long)]
        legacy: bool,
        /// The program and its arguments
        #[arg(value_name = "PROGRAM", required = true, trailing_var_arg = true)]
        program_and_args: Vec<OsString>,
    },
    /// Show a built-in animated scene; with no display, write it to inkgl-demo.png
    #[command(after_help = "Esc or q closes the window. `inkgl run --help` lists the keys.")]
    Demo {
        #[command(flatten)]
        styling: Styling,
        /// Write one frame to this file and open no window
        #[arg(long, value_name = "FILE.png", value_parser = png_path)]
        out: Option<PathBuf>,
    },
    /// List the preset styles
    Styles {
        /// Print the reference page of style keys instead
        #[arg(long)]
        keys: bool,
    },
    /// Print the shim's path, for LD_PRELOAD=$(inkgl lib)
    Lib,
    /// Put the shim in a folder as libGL.so.1, for LD_LIBRARY_PATH=DIR
    #[command(after_help = "Nothing but an earlier copy of the shim is ever replaced.")]
    Install {
        /// The folder, which is made if it is missing
        #[arg(value_name = "DIR")]
        folder: PathBuf,
    },
    /// Remove the libGL.so.1 that `install` put in a folder, and nothing else
    Uninstall {
        /// The folder that was given to `install`
        #[arg(value_name = "DIR")]
        folder: PathBuf,
    },
    /// The OpenGL program that `demo` starts
    #[command(hide = true)]
    DrawDemo { out: Option<PathBuf> },
}

fn png_path(text: &str) -> Result<PathBuf, &'static str> {
    let path = PathBuf::from(text);
    let is_png = path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("png"));
    is_png.then_some(path).ok_or("the name must end in .png")
}
