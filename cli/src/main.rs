//! The `inkgl` command.

mod args;
mod demo;
mod drop_in;
mod elf;
mod launch;
mod report;
mod shim;
mod sigpipe;
mod styling;

use std::os::unix::ffi::OsStrExt;
use std::process::{self, ExitCode};

use anyhow::Result;
use clap::Parser;

use args::Command;

const LEGACY_VARIABLE: &str = "INKGL_LEGACY";

fn main() -> ExitCode {
    let outcome = match Command::try_parse() {
        Ok(command) => perform(command),
        Err(error) => Err(report::usage(error)),
    };
    outcome.map_or_else(|error| report::failure(&error), |()| ExitCode::SUCCESS)
}

fn perform(command: Command) -> Result<()> {
    match command {
        Command::Run { styling, legacy, program_and_args } => {
            let mut program = process::Command::new(&program_and_args[0]);
            if legacy {
                program.env(LEGACY_VARIABLE, "1");
            }
            match launch::exec_with_shim(program.args(&program_and_args[1..]), &styling)? {}
        }
        Command::Demo { styling, out } => match demo::restart_with_shim(&styling, out)? {},
        Command::DrawDemo { out } => demo::draw(out),
        Command::Install { folder } => drop_in::install(&folder),
        Command::Uninstall { folder } => drop_in::uninstall(&folder),
        Command::Styles { keys: true } => {
            report::print(inkgl_core::style::reference_page().as_bytes())
        }
        Command::Styles { keys: false } => report::print(styling::preset_list().as_bytes()),
        Command::Lib => report::print(&[shim::path()?.as_os_str().as_bytes(), b"\n"].concat()),
    }
}
