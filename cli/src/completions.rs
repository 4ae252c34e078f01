//! `inkgl completions`.

use anyhow::Result;
use clap::builder::PossibleValuesParser;
use clap::{Arg, Command};
use clap_complete::Shell;
use inkgl_core::style::presets;

use crate::report;

const EXAMPLES: &str = "\
Examples:
  inkgl completions bash > ~/.local/share/bash-completion/completions/inkgl
  inkgl completions zsh > ~/.zfunc/_inkgl
  inkgl completions fish > ~/.config/fish/completions/inkgl.fish";

/// Print a shell's completion script
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Completions {
    /// The shell that will read the script
    shell: Shell,
}

impl Completions {
    /// `inkgl` describes the whole command line.
    pub fn perform(self, inkgl: &Command) -> Result<()> {
        let mut command = without_hidden(inkgl).version(env!("CARGO_PKG_VERSION"));
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut command, "inkgl", &mut script);
        report::print(&script)
    }
}

/// A copy of `command` without its hidden subcommands and flags, which the generator would offer
/// too.
fn without_hidden(command: &Command) -> Command {
    let arguments = command.get_arguments().filter(|argument| !argument.is_hide_set());
    let subcommands = command.get_subcommands().filter(|subcommand| !subcommand.is_hide_set());
    // clap needs a static name. Leaking it is harmless, since the process makes one script and
    // ends.
    Command::new(&*command.get_name().to_owned().leak())
        .about(command.get_about().cloned().unwrap_or_default())
        .groups(command.get_groups().map(|group| clap::ArgGroup::new(group.get_id())))
        .args(arguments.cloned().map(with_presets))
        .subcommands(subcommands.map(without_hidden))
}

fn with_presets(argument: Arg) -> Arg {
    match argument.get_value_names() {
        Some([name]) if *name == "NAME|FILE" => {
            argument.value_parser(PossibleValuesParser::new(presets().map(|(name, _)| name)))
        }
        _ => argument,
    }
}
