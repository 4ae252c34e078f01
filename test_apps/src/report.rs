//! What an app leaves behind: facts on standard output, and frames as PNG files.

use std::env;
use std::fmt::Debug;
use std::fs::{self, File};
use std::io::BufWriter;
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};

use crate::gl::*;
use crate::view::{PIXEL_COUNT, SIZE};

pub fn fact(name: &str, value: impl Debug) {
    println!("{name}: {value:?}");
}

/// Without the freed blocks that the allocator keeps, which come and go by 8 MB under load.
pub fn resident_kilobytes() -> u64 {
    // SAFETY: it touches only memory that has been freed.
    unsafe { libc::malloc_trim(0) };
    let status = fs::read_to_string("/proc/self/status").expect("the process's status");
    let line = status.lines().find_map(|line| line.strip_prefix("VmRSS:")).expect("VmRSS");
    line.trim_end_matches("kB").trim().parse().expect("a size")
}

/// One component of every pixel in the window, bottom row first.
pub fn read_component(format: GLenum) -> Vec<f32> {
    let mut values = vec![0.0f32; PIXEL_COUNT];
    assert!([GL_DEPTH_COMPONENT, GL_STENCIL_INDEX, GL_ALPHA].contains(&format));
    // SAFETY: these formats have one value a pixel, and no app changes the packing of rows.
    unsafe { glReadPixels(0, 0, SIZE, SIZE, format, GL_FLOAT, values.as_mut_ptr().cast()) };
    values
}

pub fn save_frame() {
    let mut rgb = vec![0u8; PIXEL_COUNT * 3];
    // SAFETY: there are three bytes for each pixel, and no app changes the packing of rows.
    unsafe { glReadPixels(0, 0, SIZE, SIZE, GL_RGB, GL_UNSIGNED_BYTE, rgb.as_mut_ptr().cast()) };
    save_pixels(&rgb);
}

/// Saves the next frame, given bottom row first.
pub(crate) fn save_pixels(rgb: &[u8]) {
    static NEXT_FRAME: AtomicUsize = AtomicUsize::new(1);
    let Some(directory) = env::args().nth(2) else { return };
    let name = format!("frame-{}.png", NEXT_FRAME.fetch_add(1, Ordering::Relaxed));
    let file = File::create(Path::new(&directory).join(name)).expect("a writable directory");
    let mut encoder = png::Encoder::new(BufWriter::new(file), SIZE as u32, SIZE as u32);
    encoder.set_color(png::ColorType::Rgb);
    encoder.set_compression(png::Compression::Fast);
    let top_first = rgb.rchunks(SIZE as usize * 3).collect::<Vec<_>>().concat();
    let mut writer = encoder.write_header().expect("room for a PNG header");
    writer.write_image_data(&top_first).expect("room for the frame");
}
