//! Works out what kind of program a folder holds. Games come with launchers and uninstallers for
//! other platforms, so the files are ranked and only the highest rank counts.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};

use crate::shim::Platform;
use crate::shim::binary::{self, Binary};

const GL_NAMES: [&[u8]; 2] = [b"opengl32", b"libGL.so"];
const INSTALLER_STEMS: [&str; 6] = ["unins", "unwise", "setup", "install", "vcredist", "dxsetup"];
const SEARCH_DEPTH: u32 = 3;
const MOST_FILES_IN_A_LEVEL: usize = 20_000;

/// The file that decides which shim a folder needs, and its platform.
pub struct Detection {
    pub path: PathBuf,
    pub platform: Platform,
}

/// How strongly a file indicates the game's platform, weakest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Installer,
    Library,
    Program,
    /// A renderer, or a toolkit such as SDL.
    LibraryThatUsesGl,
    ProgramThatUsesGl,
}

pub fn of_program(path: &Path, binary: &Binary) -> Result<Detection> {
    let platform = binary.platform.with_context(|| {
        format!("{path:?} is for a processor other than x86, and there is no shim for it")
    })?;
    Ok(Detection { path: path.into(), platform })
}

/// Detects a folder's platform. Returns `None` if the folder holds no program or library.
pub fn of_folder(folder: &Path) -> Result<Option<Detection>> {
    let entries = fs::read_dir(folder).with_context(|| format!("cannot read {folder:?}"))?;
    let mut files: Vec<_> = entries
        .filter_map(|entry| {
            let path = entry.ok()?.path();
            let binary = binary::read(&path).ok()?.filter(|binary| !binary.is_shim)?;
            Some((rank_of(&path, &binary), path, binary))
        })
        .collect();
    if files.iter().any(|(_, _, binary)| binary.platform.is_some()) {
        files.retain(|(_, _, binary)| binary.platform.is_some());
    }
    let highest = files.iter().map(|(rank, ..)| *rank).max();
    files.retain(|(rank, ..)| Some(*rank) == highest);

    let detections = files.iter().map(|(_, path, binary)| of_program(path, binary));
    let mut detections = detections.collect::<Result<Vec<_>>>()?;
    detections.sort_by(|a, b| (a.platform, &a.path).cmp(&(b.platform, &b.path)));
    detections.dedup_by_key(|detection| detection.platform);
    if detections.len() > 1 {
        let kinds: Vec<_> = detections.iter().map(Detection::describe).collect();
        bail!(
            "{folder:?} holds programs of several kinds: {}; give `inkgl install` the file of the \
             one that you play",
            kinds.join(", ")
        );
    }
    Ok(detections.pop())
}

/// The likeliest game in the folders below this one. Many games keep theirs in `bin` or `System`.
/// With `needs_sign`, a Linux program counts only if it uses GL, since most are helpers.
pub fn program_below(folder: &Path, needs_sign: bool) -> Option<PathBuf> {
    let entries =
        |folder: &Path| fs::read_dir(folder).into_iter().flatten().flatten().map(|it| it.path());
    let mut level = Vec::from_iter(entries(folder));
    for _ in 0..SEARCH_DEPTH {
        level = level.iter().flat_map(|it| entries(it)).take(MOST_FILES_IN_A_LEVEL).collect();
        level.sort();
        let programs = level.iter().rev().filter_map(|path| {
            let binary =
                binary::read(path).ok()?.filter(|it| !it.is_library && !is_installer(path))?;
            let rank = rank_of(path, &binary);
            (binary.platform?.is_windows() || !needs_sign || rank == Rank::ProgramThatUsesGl)
                .then_some((rank, path))
        });
        if let Some((_, path)) = programs.max_by_key(|it| it.0) {
            return Some(path.clone());
        }
    }
    None
}

impl Detection {
    pub fn describe(&self) -> String {
        format!("{} ({})", self.path.file_name().unwrap_or_default().display(), self.platform)
    }
}

fn rank_of(path: &Path, binary: &Binary) -> Rank {
    match (binary.is_library, names_gl(path)) {
        (false, _) if is_installer(path) => Rank::Installer,
        (true, false) => Rank::Library,
        (false, false) => Rank::Program,
        (true, true) => Rank::LibraryThatUsesGl,
        (false, true) => Rank::ProgramThatUsesGl,
    }
}

fn is_installer(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    INSTALLER_STEMS.iter().any(|stem| name.starts_with(stem))
}

/// Whether the file contains the name of a GL library. The name is there whether the file links the
/// library or opens it at run time.
pub fn names_gl(path: &Path) -> bool {
    let contents = fs::read(path).unwrap_or_default();
    GL_NAMES.iter().any(|name| contents.windows(name.len()).any(|it| it.eq_ignore_ascii_case(name)))
}
