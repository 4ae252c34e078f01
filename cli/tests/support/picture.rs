//! Reading and comparing PNG files.

use std::fs::File;
use std::io::BufReader;
use std::path::Path;

pub type Pixel = [u8; 3];

pub struct Picture {
    pub width: usize,
    pub height: usize,
    pub pixels: Vec<Pixel>,
}

impl Picture {
    pub fn read(path: &Path) -> Self {
        let file = BufReader::new(File::open(path).unwrap());
        let mut reader = png::Decoder::new(file).read_info().unwrap();
        let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
        let info = reader.next_frame(&mut bytes).unwrap();
        assert_eq!((info.color_type, info.bit_depth), (png::ColorType::Rgb, png::BitDepth::Eight));
        let pixels = bytes.as_chunks().0.to_vec();
        Self { width: info.width as usize, height: info.height as usize, pixels }
    }

    pub fn at(&self, x: usize, y: usize) -> Pixel {
        self.pixels[y * self.width + x]
    }

    /// The share of places, from 0 to 1, where this picture's pixel and the other's pass `test`.
    pub fn share(&self, other: &Self, test: impl Fn(Pixel, Pixel) -> bool) -> f64 {
        assert_eq!((self.width, self.height), (other.width, other.height));
        let passing = self.pixels.iter().zip(&other.pixels).filter(|&(&a, &b)| test(a, b));
        passing.count() as f64 / self.pixels.len() as f64
    }

    /// The share of pixels in which some channel is more than `tolerance` away.
    pub fn difference(&self, other: &Self, tolerance: u8) -> f64 {
        self.share(other, |a, b| (0..3).any(|channel| a[channel].abs_diff(b[channel]) > tolerance))
    }

    /// The share of pixels unlike the first, which is 0 for a blank picture.
    pub fn detail(&self) -> f64 {
        self.share(self, |pixel, _| pixel != self.pixels[0])
    }
}

pub fn brightness(pixel: Pixel) -> u8 {
    (pixel.map(u16::from).iter().sum::<u16>() / 3) as u8
}
