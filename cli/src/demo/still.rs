//! The demo's first frame as a PNG, with no display.

use std::ffi::c_void;
use std::fs;
use std::path::Path;

use anyhow::{Context, Result};

use super::island::Island;
use super::renderer::Renderer;
use crate::driver::Canvas;

const SIZE: [u16; 2] = [1200, 800];

pub fn save(path: &Path) -> Result<()> {
    let context = Canvas::offscreen(SIZE)?;
    let file = encode(&first_frame(&|name| context.look_up(name), SIZE))?;
    fs::write(path, file).with_context(|| format!("cannot write {path:?}"))
}

/// Draws in the current context, and returns RGB bytes, top row first.
pub fn first_frame(look_up: &dyn Fn(&str) -> *const c_void, size: [u16; 2]) -> Vec<u8> {
    let renderer = Renderer::new(look_up);
    Island::new(&renderer).draw(size, 0.0);
    renderer.read_pixels(size)
}

fn encode(pixels: &[u8]) -> Result<Vec<u8>> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, SIZE[0].into(), SIZE[1].into());
    encoder.set_color(png::ColorType::Rgb);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(pixels)?;
    writer.finish()?;
    Ok(file)
}
