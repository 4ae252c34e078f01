//! Pixels in memory.

use glam::Vec4;

/// An RGBA image, stored from the bottom row up.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Image {
    pub width: usize,
    pub height: usize,
    pub pixels: Vec<[u8; 4]>,
}

impl Image {
    /// `color` gives channels from 0 to 1.
    pub fn from_fn(width: usize, height: usize, color: impl Fn(usize, usize) -> Vec4) -> Self {
        let pixel = |at| (color(at % width, at / width) * 255.0).round().as_u8vec4().to_array();
        Self { width, height, pixels: (0..width * height).map(pixel).collect() }
    }
}

pub fn color_of(pixel: &[u8; 4]) -> Vec4 {
    Vec4::from_array(pixel.map(f32::from)) / 255.0
}
