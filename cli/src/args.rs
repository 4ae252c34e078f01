//! The command line and its help.

use std::path::PathBuf;

use clap::Parser;

use crate::styling::Styling;
use crate::{completions, ctl, doctor, drop_in, inspect, man, panel, replay, run, shim, view};

/// Draws unmodified legacy OpenGL programs as cartoons
#[derive(Parser)]
#[command(name = "inkgl", version)]
pub enum Command {
    Run(run::Run),
    Ctl(ctl::Ctl),
    Panel(panel::Panel),
    Print(inspect::Print),
    Stats(inspect::Stats),
    Explain(replay::Explain),
    Replay(replay::Replay),
    View(view::View),
    /// Show a built-in animated scene; with no display, write it to inkgl-demo.png
    #[command(after_help = "\
Esc or q closes the window. `inkgl run --help` lists the keys.

Examples:
  inkgl demo --style watercolor
  inkgl demo --style sketch --out island.png")]
    Demo {
        #[command(flatten)]
        styling: Styling,
        /// Write one frame to this file and open no window
        #[arg(long, value_name = "FILE.png", value_parser = png_path)]
        out: Option<PathBuf>,
    },
    /// List the preset styles
    #[command(after_help = "Examples:\n  inkgl styles\n  inkgl styles --keys")]
    Styles {
        /// Print the reference page of style keys instead
        #[arg(long)]
        keys: bool,
    },
    Lib(shim::Lib),
    Install(drop_in::Install),
    Uninstall(drop_in::Uninstall),
    Doctor(doctor::Doctor),
    Completions(completions::Completions),
    Man(man::Man),
    /// The OpenGL program that `demo` starts
    #[command(hide = true)]
    DrawDemo {
        out: Option<PathBuf>,
    },
}

fn png_path(text: &str) -> Result<PathBuf, &'static str> {
    let path = PathBuf::from(text);
    let is_png = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("png"));
    is_png.then_some(path).ok_or("the name must end in .png")
}
