//! Replacing this process with another program, with the shim in `LD_PRELOAD`.

use std::convert::Infallible;
use std::env;
use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::MetadataExt;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

use super::{cannot_start, preload_list, sigpipe, wine};
use crate::report;
use crate::shim::{self, Platform, binary};

/// Replaces this process, so that the exit status and signals are the program's own.
pub fn exec(program: &mut Command) -> Result<Infallible> {
    load_shim(program)?;
    let error = sigpipe::pass_on(program).exec();
    sigpipe::ignore();
    Err(cannot_start(Path::new(program.get_program()), &error).into())
}

/// This command, to be started again by [`super::exec_with_shim`].
pub fn own_command() -> Result<Command> {
    Ok(Command::new(super::own_executable()?))
}

/// This command with this shim, or none, and nothing else preloaded.
pub fn own_command_with(shim: Option<&Path>) -> Result<Command> {
    let mut command = own_command()?;
    command.env_remove("LD_PRELOAD").envs(shim.map(|shim| ("LD_PRELOAD", shim)));
    Ok(command)
}

fn load_shim(program: &mut Command) -> Result<()> {
    let inherited = env::var_os("LD_PRELOAD").unwrap_or_default();
    let ours = shim::for_both_word_sizes()?;
    let game = wine::Game::of(program);
    let lacks_32_bits = shim::find(Platform::Linux32).is_err();
    let give_notice = |name: &OsStr| {
        report::say(format_args!("{name:?} {}", Platform::Linux32.unstyled_notice()));
    };

    let mut wanted = Some(ours.as_os_str());
    match game {
        Some(game) if game.has_dll() => {
            wine::prefer_dll(program);
            wanted = None;
        }
        Some(game) if game.platform == Platform::Win32 && lacks_32_bits => {
            give_notice(game.path.as_ref());
        }
        None if lacks_32_bits && is_32_bit(program.get_program()) => {
            give_notice(program.get_program());
            wanted = None;
        }
        _ => {}
    }
    match preload_list::with_shim(&inherited, wanted) {
        preload if preload.is_empty() => program.env_remove("LD_PRELOAD"),
        preload => program.env("LD_PRELOAD", preload),
    };
    Ok(())
}

/// Whether `program` is a 32-bit Linux program. Wine's 32-bit loader does not count, since it
/// starts 64-bit games too.
fn is_32_bit(program: &OsStr) -> bool {
    !wine::is_wine(program.as_ref())
        && locate(program).and_then(|file| binary::platform(&file)) == Some(Platform::Linux32)
}

/// The file that `exec` will choose.
fn locate(program: &OsStr) -> Option<PathBuf> {
    if program.as_bytes().contains(&b'/') {
        return Some(program.into());
    }
    let folders = env::var_os("PATH").unwrap_or_else(|| "/bin:/usr/bin".into());
    env::split_paths(&folders).map(|folder| folder.join(program)).find(|path| {
        path.metadata().is_ok_and(|found| found.is_file() && found.mode() & 0o111 != 0)
    })
}
