//! The `inkgl` command.

mod args;
mod completions;
mod ctl;
mod demo;
mod doctor;
mod driver;
mod drop_in;
#[cfg(windows)]
mod dropped;
mod dumping;
mod exporting;
mod inspect;
mod launch;
mod man;
mod panel;
mod progress;
#[cfg(windows)]
#[path = "../../gl_exports/src/windows/random.rs"]
mod random;
mod replay;
mod report;
mod run;
mod shim;
mod source;
mod styling;
mod texture;
mod view;
mod window;

use std::process::ExitCode;

use anyhow::Result;
use clap::{CommandFactory, Parser};

use args::Command;

fn main() -> ExitCode {
    #[cfg(windows)]
    let _console = dropped::Console;
    #[cfg(windows)]
    let words = dropped::command_line();
    #[cfg(unix)]
    let words = std::env::args_os();
    let result = match Command::try_parse_from(words) {
        Ok(command) => perform(command),
        Err(error) => Err(report::usage(error)),
    };
    result.map_or_else(|error| report::failure(&error), |()| ExitCode::SUCCESS)
}

fn perform(command: Command) -> Result<()> {
    match command {
        Command::Run(command) => command.perform(),
        Command::Ctl(command) => command.perform(),
        Command::Panel(command) => command.perform(),
        Command::Print(command) => command.perform(),
        Command::Stats(command) => command.perform(),
        Command::Explain(command) => command.perform(),
        Command::Replay(command) => command.perform(),
        Command::View(command) => command.perform(),
        Command::Lib(command) => command.perform(),
        Command::Install(command) => command.perform(),
        Command::Uninstall(command) => command.perform(),
        Command::Doctor(command) => command.perform(),
        Command::Completions(command) => command.perform(&Command::command()),
        Command::Man(command) => command.perform(Command::command()),
        Command::Demo { styling, out } => match demo::restart_with_shim(&styling, out)? {},
        Command::DrawDemo { out } => demo::draw(out),
        Command::Styles { keys: true } => {
            report::print(inkgl_core::style::reference_page().as_bytes())
        }
        Command::Styles { keys: false } => report::print(styling::preset_list().as_bytes()),
    }
}
