//! The style for a command that paints in its own process, chosen as the shim would choose it.

use std::path::Path;

use crate::host::assignment::{Assignment, Source};
use crate::host::config::Config;
use crate::host::setup::Setup;
use crate::os::folders;
use crate::style::{self, Style};

/// The config file's style for `program`, under a style's name and comma-separated settings, either
/// of which may be empty. Also returns the file's mistakes, which have been left out.
pub fn configured_style(program: &str, name: &str, settings: &str) -> (Style, Vec<String>) {
    let (folder, is_named) = (Path::new(""), !name.trim().is_empty());
    let name = is_named.then(|| Assignment::style(name, folder, Source::Flag("--style")));
    let set = style::split(settings).map(|it| Assignment::set(it, folder, Source::Flag("--set")));
    let config = Config::read(folders::config_file());
    let setup = Setup::new(&config, program, name.into_iter().chain(set).collect());
    ((*setup.style).clone(), setup.problems)
}
