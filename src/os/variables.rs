//! Settings that are read once, from a variable. A Windows game is seldom started from a shell, so
//! there the config file may give them too.

use std::env;
use std::ffi::OsString;

use super::{files, folders};
use crate::flat_toml::{self, Entry};

/// The config file's keys that stand for variables: `log` for `INKGL_LOG`, and so on.
pub const FILE_KEYS: &[&str] = if cfg!(windows) {
    &["command", "driver", "dump", "frames", "log", "start_label"]
} else {
    &[]
};

/// Reads a setting, or returns `None` if it is unset or empty. This logs nothing, since the log's
/// own level comes from here.
pub fn read(name: &str) -> Option<OsString> {
    env::var_os(name).filter(|value| !value.is_empty()).or_else(|| from_file(name))
}

/// Whether an entry is this one of the [`FILE_KEYS`]. A line that is added to the end of the file
/// lands under its last heading, and counts there too.
pub fn stands_for(entry: &Entry, key: &str) -> bool {
    match entry.key.to_lowercase().strip_suffix(key) {
        // `dump` is the name of a hotkey as well.
        Some("hotkeys.") if key == "dump" => entry.value.ends_with(".inkgl"),
        section => matches!(section, Some("" | "set." | "hotkeys.")),
    }
}

/// Reads a setting from the config file. Errors are ignored here, because `Config` reports them.
fn from_file(name: &str) -> Option<OsString> {
    let word = name.strip_prefix("INKGL_")?;
    let key = *FILE_KEYS.iter().find(|key| key.eq_ignore_ascii_case(word))?;
    let file = folders::config_file()?;
    let (entries, _) = flat_toml::entries_and_mistakes(&files::text(&file).ok()?);
    let entry = entries.into_iter().rfind(|entry| stands_for(entry, key))?;
    let value = Some(entry.value.trim()).filter(|value| !value.is_empty())?;
    Some(if matches!(key, "command" | "dump") {
        files::locate(file.parent()?, value).into()
    } else {
        value.into()
    })
}
