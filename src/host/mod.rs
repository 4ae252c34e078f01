//! The program that we are loaded into: how it was asked to run, and what we know of it.
#![forbid(unsafe_code)]

pub mod action;
pub mod advice;
pub mod assignment;
pub mod config;
pub mod config_edit;
pub mod hotkeys;
pub mod keys;
pub mod legacy;
mod profiles;
pub mod setup;
#[cfg(test)]
mod tests;

use std::sync::LazyLock;
use std::{env, fs};

use crate::os::folders;
use assignment::{Assignment, SettingKey, Source};
use config::Config;
use legacy::Pose;
use setup::Setup;

/// The name of the executable.
pub static PROGRAM: LazyLock<String> = LazyLock::new(|| {
    let path = env::current_exe().unwrap_or_default();
    let name = path.file_name().map_or("program".into(), |name| name.to_string_lossy());
    let command_line = || fs::read("/proc/self/cmdline").ok();
    let guest = name.starts_with("wine").then(command_line).flatten();
    guest.and_then(|words| windows_program(&words)).unwrap_or(name.into())
});

/// Wine makes the path of the program that it runs the first word of its own command line.
fn windows_program(command_line: &[u8]) -> Option<String> {
    let first = String::from_utf8_lossy(command_line.split(|&byte| byte == 0).next()?);
    let name = first.rsplit(['/', '\\']).next()?;
    name.to_lowercase().ends_with(".exe").then(|| name.into())
}

/// The settings that the program starts with. They are read at first use, so a process that never
/// draws never reads them.
pub static START: LazyLock<Start> = LazyLock::new(Start::read);

/// What the program is told in place of the driver's own version and extensions.
pub static POSE: LazyLock<Option<Pose>> = LazyLock::new(|| {
    // What the user asks for beats a profile.
    let is_asked = START.legacy.source != Source::Profile;
    match (START.legacy.is_on(), START.hide_shaders.is_on()) {
        (true, hides) if is_asked || !hides => Some(Pose::Legacy),
        (_, hides) => hides.then_some(Pose::NoShaders),
    }
});

pub struct Start {
    pub config: Config,
    pub setup: Setup,
    /// A program asks what its driver can do only once, so these two cannot change later.
    pub legacy: Assignment,
    pub hide_shaders: Assignment,
}

impl Start {
    fn read() -> Self {
        let config = Config::read(folders::config_file());
        let setup = Setup::new(&config, &PROGRAM, assignment::from_environment());
        setup.problems.iter().for_each(|problem| log!(Warn, "{problem}; going on without it"));
        advice::note_style(setup.style.paints());
        let switch = |key, by_profile: bool| {
            setup.get(&key).cloned().unwrap_or_else(|| {
                let source = if by_profile { Source::Profile } else { Source::Default };
                Assignment { key, value: by_profile.to_string(), source }
            })
        };
        let by_profile =
            profiles::current().is_some_and(|it| it.wants_legacy(setup.style.paints()));
        let legacy = switch(SettingKey::Legacy, by_profile);
        let hide_shaders = switch(SettingKey::HideShaders, false);
        Self { config, setup, legacy, hide_shaders }
    }
}
