//! Where the user's files are, by the XDG Base Directory rules.

use std::env;
use std::path::PathBuf;
use std::sync::LazyLock;

/// The home folder. It is read once, since another thread of the program may change the
/// environment.
static HOME: LazyLock<Option<PathBuf>> =
    LazyLock::new(|| env::home_dir().filter(|home| home.is_absolute()));

pub fn home() -> Option<PathBuf> {
    HOME.clone()
}

pub fn config_file() -> Option<PathBuf> {
    let default = home().map(|home| home.join(".config"));
    let chosen = env::var_os("XDG_CONFIG_HOME").map(PathBuf::from).filter(|it| it.is_absolute());
    Some(chosen.or(default)?.join("inkgl/config.toml"))
}

/// The default folder for the files that hotkeys save.
pub fn default_output() -> PathBuf {
    home().unwrap_or_default().join("Pictures/inkgl")
}
