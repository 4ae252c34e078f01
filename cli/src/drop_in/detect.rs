//! Works out what kind of program a folder holds. Games come with launchers and uninstallers of
//! other widths, so not every file has the same say.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};

use crate::shim::Platform;
use crate::shim::binary::{self, Binary};

const GL_NAMES: [&[u8]; 2] = [b"opengl32", b"libGL.so"];
const INSTALLER_STEMS: [&str; 6] = ["unins", "unwise", "setup", "install", "vcredist", "dxsetup"];

/// A file that decides which shim a folder needs.
pub struct Witness {
    pub path: PathBuf,
    pub platform: Platform,
}

/// How much a file says about the game, least first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Weight {
    Installer,
    Library,
    Program,
    /// A renderer, or a toolkit such as SDL.
    LibraryThatUsesGl,
    ProgramThatUsesGl,
}

pub fn of_program(path: &Path, binary: &Binary) -> Result<Witness> {
    let platform = binary.platform.with_context(|| {
        format!("{path:?} is for a processor other than x86, and there is no shim for it")
    })?;
    Ok(Witness { path: path.into(), platform })
}

/// `None` if the folder holds no program or library.
pub fn of_folder(folder: &Path) -> Result<Option<Witness>> {
    let entries = fs::read_dir(folder).with_context(|| format!("cannot read {folder:?}"))?;
    let mut files: Vec<_> = entries
        .filter_map(|entry| {
            let path = entry.ok()?.path();
            let binary = binary::read(&path).ok()?.filter(|binary| !binary.is_shim)?;
            Some((weigh(&path, &binary), path, binary))
        })
        .collect();
    if files.iter().any(|(_, _, binary)| binary.platform.is_some()) {
        files.retain(|(_, _, binary)| binary.platform.is_some());
    }
    let heaviest = files.iter().map(|(weight, ..)| *weight).max();
    files.retain(|(weight, ..)| Some(*weight) == heaviest);

    let witnesses = files.iter().map(|(_, path, binary)| of_program(path, binary));
    let mut witnesses = witnesses.collect::<Result<Vec<_>>>()?;
    witnesses.sort_by(|a, b| (a.platform, &a.path).cmp(&(b.platform, &b.path)));
    witnesses.dedup_by_key(|witness| witness.platform);
    if witnesses.len() > 1 {
        let kinds: Vec<_> = witnesses.iter().map(Witness::describe).collect();
        bail!(
            "{folder:?} holds programs of several kinds: {}; give `inkgl install` the file of the \
             one that you play",
            kinds.join(", ")
        );
    }
    Ok(witnesses.pop())
}

/// A folder further down that holds a Windows program, as many games' `bin` or `System` does.
pub fn windows_folder_below(folder: &Path, depth: u32) -> Option<PathBuf> {
    let entries = fs::read_dir(folder).ok()?.flatten();
    let mut paths: Vec<_> = entries.map(|entry| entry.path()).collect();
    paths.sort();
    let is_game = |path: &PathBuf| {
        path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("exe"))
            && !is_installer(path)
    };
    if paths.iter().any(is_game) {
        return Some(folder.into());
    }
    paths.iter().find_map(|path| windows_folder_below(path, depth.checked_sub(1)?))
}

impl Witness {
    pub fn describe(&self) -> String {
        format!("{} ({})", self.path.file_name().unwrap_or_default().display(), self.platform)
    }
}

fn weigh(path: &Path, binary: &Binary) -> Weight {
    match (binary.is_library, names_gl(path)) {
        (false, _) if is_installer(path) => Weight::Installer,
        (true, false) => Weight::Library,
        (false, false) => Weight::Program,
        (true, true) => Weight::LibraryThatUsesGl,
        (false, true) => Weight::ProgramThatUsesGl,
    }
}

fn is_installer(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    INSTALLER_STEMS.iter().any(|stem| name.starts_with(stem))
}

/// The name is there whether the file links the library or opens it at run time.
pub fn names_gl(path: &Path) -> bool {
    let contents = fs::read(path).unwrap_or_default();
    GL_NAMES.iter().any(|name| contents.windows(name.len()).any(|it| it.eq_ignore_ascii_case(name)))
}
