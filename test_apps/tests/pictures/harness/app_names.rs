//! The names of the test apps. The command's tests include this file too.

use std::fs;
use std::path::PathBuf;

/// These have tests of their own: they are slow, die on purpose, or need another display server.
const SPECIAL_APPS: [&str; 7] = [
    "game_loop",
    "closed_descriptors",
    "memory",
    "short_of_memory",
    "sudden_end",
    "extension_buffer",
    "wayland",
];

/// Every app but the special ones. Read from the sources, so that no app can be left out.
pub fn ordinary_app_names() -> Vec<String> {
    let sources =
        fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../test_apps/src/bin")).unwrap();
    let name = |path: PathBuf| path.file_stem().unwrap().to_str().unwrap().to_owned();
    let mut names: Vec<_> = sources.map(|entry| name(entry.unwrap().path())).collect();
    names.retain(|name| !SPECIAL_APPS.contains(&name.as_str()));
    names.sort();
    names
}
