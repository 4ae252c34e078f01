//! The presets that change pixels.

use std::fs;

pub const NO_LINES: &str = "silhouette.width=0,ridge.width=0,valley.width=0,border.width=0";

pub fn styled_presets() -> Vec<String> {
    let files = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../styles")).unwrap();
    let names =
        files.map(|file| file.unwrap().path().file_stem().unwrap().to_str().unwrap().into());
    let names: Vec<_> = names.collect();
    assert!(names.len() >= 12, "{names:?}");
    names
}
