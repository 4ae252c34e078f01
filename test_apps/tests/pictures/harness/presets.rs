//! What tests of styles are made from.

use std::fs;
use std::path::PathBuf;

use super::Rgb;

pub const NO_LINES: &str = "silhouette.width=0,ridge.width=0,valley.width=0,border.width=0";

pub fn styled_presets() -> Vec<String> {
    let files = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../styles")).unwrap();
    let names =
        files.map(|file| file.unwrap().path().file_stem().unwrap().to_str().unwrap().into());
    let names: Vec<_> = names.collect();
    assert!(names.len() >= 12, "{names:?}");
    names
}

/// Writes a PNG of one row, and gives its path.
pub fn image_file(name: &str, pixels: &[Rgb]) -> String {
    let path = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(name);
    let mut encoder = png::Encoder::new(fs::File::create(&path).unwrap(), pixels.len() as u32, 1);
    encoder.set_color(png::ColorType::Rgb);
    encoder.write_header().unwrap().write_image_data(pixels.as_flattened()).unwrap();
    path.display().to_string()
}
