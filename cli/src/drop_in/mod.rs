//! `inkgl install` and `inkgl uninstall`: the shim as a folder's libGL.so.1 or opengl32.dll.

mod detect;

use std::io::ErrorKind;
use std::path::{self, Path, PathBuf};
use std::{env, fs};

use anyhow::{Context, Result, bail, ensure};

use crate::report;
use crate::shim::{self, Platform, binary};
use detect::Detection;

/// Put the shim beside a program, as libGL.so.1 or opengl32.dll
#[derive(clap::Args)]
#[command(after_help = "\
The programs in the folder decide which: Linux or Windows, 64-bit or 32-bit. With none, it is \
the command's own kind. Nothing but an earlier copy of the shim is ever replaced.

Examples:
  inkgl install games/quake
  inkgl install games/quake/glquake.exe")]
pub struct Install {
    /// The folder, which is made if it is missing; or one program in it
    #[arg(value_name = "DIR")]
    folder: PathBuf,
}

/// Remove the library that `install` put in a folder, and nothing else
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  inkgl uninstall games/quake")]
pub struct Uninstall {
    /// The folder or program that was given to `install`
    #[arg(value_name = "DIR")]
    folder: PathBuf,
}

impl Install {
    pub fn perform(self) -> Result<()> {
        install(&self.folder)
    }
}

impl Uninstall {
    pub fn perform(self) -> Result<()> {
        uninstall(&self.folder)
    }
}

/// What is already at the path where the library would be installed.
enum Existing {
    Nothing,
    Shim,
    /// Anything else, with a description for the user.
    Other(&'static str),
}

fn install(target: &Path) -> Result<()> {
    let (folder, detection) = examine(&path::absolute(target)?)?;
    let platform = detection.as_ref().map_or(Platform::OWN, |detection| detection.platform);
    let shim = shim::find(platform)?;
    // Without the marker, the copy could be neither replaced nor uninstalled.
    let found = binary::read(&shim).with_context(|| format!("cannot read {shim:?}"))?;
    ensure!(
        found.is_some_and(|found| found.is_shim && found.platform == Some(platform)),
        "{shim:?} is not inkgl's shim for {platform}; {}",
        platform.remedy()
    );

    let library = library_in(&folder, platform);
    let replace = match existing(&library)? {
        Existing::Nothing => false,
        Existing::Shim => true,
        Existing::Other(kind) => bail!(
            "{library:?} is {kind}, so it was left alone; \
             install into another folder, or use `inkgl run`"
        ),
    };
    fs::read(&shim)
        .and_then(|contents| shim::write_atomically(&library, &contents, replace))
        .with_context(|| format!("cannot write {library:?}"))?;

    let verb = if replace { "Updated" } else { "Installed" };
    let reason = detection.as_ref().map_or(platform.to_string(), Detection::describe);
    let start = match platform.is_windows() {
        true if cfg!(windows) => add_config(&folder)?,
        true => format!(
            "Windows loads it by itself. With Wine, start the program with:\n  \
             WINEDLLOVERRIDES={} wine PROGRAM",
            shim::WINE_OVERRIDE
        ),
        false => format!("Start the program with:\n  {}", start_command(&folder)),
    };
    report::print(format!("{verb} {} for {reason}. {start}\n", library.display()).as_bytes())
}

/// Puts a config file beside the DLL unless there is one, and says what to do next.
fn add_config(folder: &Path) -> Result<String> {
    const EXAMPLE: &str = include_str!("../../../docs/examples/inkgl.toml");
    let file = folder.join("inkgl.toml");
    if !file.exists() {
        let command = serde_json::Value::from(env::current_exe()?.to_string_lossy());
        let lines = EXAMPLE.lines().map(|it| {
            if it.starts_with("# command =") {
                format!("command = {command}\r\n")
            } else {
                format!("{it}\r\n")
            }
        });
        shim::write_atomically(&file, String::from_iter(lines).as_bytes(), false)
            .with_context(|| format!("cannot write {file:?}"))?;
    }
    Ok(format!(
        "Start the program as usual.\nAlt+Shift+I lists the keys, and the settings are in {}.",
        file.display()
    ))
}

/// The folder to install in, and the file that decides which shim the folder needs.
fn examine(target: &Path) -> Result<(PathBuf, Option<Detection>)> {
    if let Ok(Some(program)) = binary::read(target) {
        return Ok((folder_of(target), Some(detect::of_program(target, &program)?)));
    }
    fs::create_dir_all(target).with_context(|| format!("cannot make the folder {target:?}"))?;
    let detection = detect::of_folder(target)?;
    if detection.as_ref().is_none_or(|detection| !detect::names_gl(&detection.path)) {
        let below = detect::program_below(target, detection.is_some());
        let below = below.map(|it| {
            format!("there is a program at {it:?}; if that is the game, install there instead")
        });
        let none = detection.is_none().then(|| format!("{target:?} holds no program"));
        let warning = Vec::from_iter(none.into_iter().chain(below)).join("; ");
        Some(warning).filter(|it| !it.is_empty()).into_iter().for_each(report::say);
    }
    Ok((target.into(), detection))
}

fn folder_of(target: &Path) -> PathBuf {
    let is_program = binary::read(target).is_ok_and(|found| found.is_some());
    target.parent().filter(|_| is_program).unwrap_or(target).into()
}

/// The library's path in `folder`. Windows ignores letter case, so an existing OPENGL32.DLL counts.
fn library_in(folder: &Path, platform: Platform) -> PathBuf {
    let name = platform.drop_in_file();
    let mut names = fs::read_dir(folder).into_iter().flatten().flatten().map(|it| it.file_name());
    let found = names.find(|other| platform.is_windows() && other.eq_ignore_ascii_case(name));
    folder.join(found.unwrap_or(name.into()))
}

fn uninstall(target: &Path) -> Result<()> {
    let folder = folder_of(&path::absolute(target)?);
    let libraries = [Platform::Linux64, Platform::Win64].map(|it| library_in(&folder, it));
    let (mut removed_any, mut refusal) = (false, None);
    for library in &libraries {
        match existing(library)? {
            Existing::Nothing => {}
            Existing::Other(kind) => refusal = Some((library, kind)),
            Existing::Shim => {
                fs::remove_file(library).with_context(|| format!("cannot remove {library:?}"))?;
                report::print(format!("Removed {}.\n", library.display()).as_bytes())?;
                removed_any = true;
            }
        }
    }
    match (refusal, &libraries) {
        _ if removed_any => Ok(()),
        (Some((library, kind)), _) => bail!("{library:?} is {kind}, so it was left alone"),
        (None, [so, dll]) => bail!("nothing to uninstall: there is no {so:?} or {dll:?}"),
    }
}

fn existing(library: &Path) -> Result<Existing> {
    let unreadable = || format!("cannot tell whether {library:?} is inkgl's");
    let kind = match fs::symlink_metadata(library) {
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(Existing::Nothing),
        found => found.with_context(unreadable)?.file_type(),
    };
    Ok(if kind.is_symlink() {
        Existing::Other("a symbolic link, which inkgl never installs")
    } else if kind.is_dir() {
        Existing::Other("a folder")
    } else if binary::is_shim(library).with_context(unreadable)? {
        Existing::Shim
    } else {
        Existing::Other("not inkgl's shim")
    })
}

/// A shell command that puts `folder` first in `LD_LIBRARY_PATH`, and keeps the rest of that
/// variable.
fn start_command(folder: &Path) -> String {
    const REST: &str = "${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH} PROGRAM";
    let word = shell_word(&folder.to_string_lossy());
    // The loader splits the variable at colons and semicolons, expands `$LIB`, and has no escapes.
    if folder.as_os_str().as_encoded_bytes().iter().any(|byte| b":;$".contains(byte)) {
        format!("cd {word} && LD_LIBRARY_PATH=.{REST}")
    } else {
        format!("LD_LIBRARY_PATH={word}{REST}")
    }
}

fn shell_word(text: &str) -> String {
    let is_plain = text.chars().all(|c| c.is_ascii_alphanumeric() || "/._-+".contains(c));
    if is_plain { text.into() } else { format!("'{}'", text.replace('\'', r"'\''")) }
}
