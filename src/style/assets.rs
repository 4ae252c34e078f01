//! The images that a style names.

use std::io::Cursor;
use std::path::Path;

use image::ImageReader;

use crate::os::files;
use crate::picture::Image;

const LARGEST_IMAGE_FILE: u64 = 32 << 20;
const LONGEST_SIDE: u32 = 4096;

pub fn image(path: &Path) -> Result<Image, String> {
    let bytes = files::bytes(path, LARGEST_IMAGE_FILE)?;
    let failed =
        |error: image::ImageError| format!("{path:?} is no PNG or JPEG that can be read: {error}");
    let reader = || {
        ImageReader::new(Cursor::new(&bytes))
            .with_guessed_format()
            .map_err(|error| failed(error.into()))
    };
    let (width, height) = reader()?.into_dimensions().map_err(failed)?;
    if width.max(height) > LONGEST_SIDE || width.min(height) == 0 {
        return Err(format!(
            "{path:?} is {width}x{height}, and the limit is {LONGEST_SIDE} pixels a side"
        ));
    }
    let rgba = reader()?.decode().map_err(failed)?.into_rgba8();
    let pixels = rgba.rows().rev().flatten().map(|pixel| pixel.0).collect();
    Ok(Image { width: width as usize, height: height as usize, pixels })
}
