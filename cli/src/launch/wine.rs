//! Windows programs under Wine. Wine draws with the system's libGL, so the preloaded shim serves
//! them too. If `inkgl install` has put a DLL beside a program, that DLL is used instead.

use std::env;
use std::ffi::OsString;
use std::iter;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::shim::{Platform, WINE_OVERRIDE, binary};

const OVERRIDES_VARIABLE: &str = "WINEDLLOVERRIDES";

pub struct Game {
    pub path: PathBuf,
    pub platform: Platform,
}

impl Game {
    /// The Windows program that the command starts by itself, or has Wine start.
    pub fn of(command: &Command) -> Option<Self> {
        let words = || iter::once(command.get_program()).chain(command.get_args()).map(Path::new);
        let wine = words().position(is_wine);
        let candidates = words().skip(wine.unwrap_or(0)).take(wine.map_or(1, |_| usize::MAX));
        candidates.flat_map(|word| [word.into(), word.with_extension("exe")]).find_map(|path| {
            let platform = binary::platform(&path).filter(|platform| platform.is_windows())?;
            Some(Self { path, platform })
        })
    }

    pub fn has_dll(&self) -> bool {
        let dll = self.path.with_file_name(self.platform.drop_in_file());
        binary::read(&dll)
            .ok()
            .flatten()
            .is_some_and(|it| it.is_shim && it.platform == Some(self.platform))
    }
}

pub fn is_wine(word: &Path) -> bool {
    let name = word.file_name().unwrap_or_default().to_string_lossy();
    matches!(name.split('-').next(), Some("wine" | "wine32" | "wine64"))
}

pub fn prefer_dll(command: &mut Command) {
    let mut overrides: OsString = env::var_os(OVERRIDES_VARIABLE).unwrap_or_default();
    if !overrides.is_empty() {
        overrides.push(";");
    }
    overrides.push(WINE_OVERRIDE);
    command.env(OVERRIDES_VARIABLE, overrides);
}
