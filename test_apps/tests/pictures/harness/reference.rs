//! A part of a picture, kept as a small file for later pictures to be compared with.

use std::fs::File;
use std::io::BufReader;
use std::path::Path;

use super::picture::distance;
use super::{Picture, Rect, Rgb, Vec2};

pub struct Reference {
    area: Rect,
    /// Top row first.
    pixels: Vec<Rgb>,
}

impl Reference {
    /// Channels are rounded to multiples of this, which keeps the file small.
    const STEP: u8 = 5;

    pub fn new(picture: &Picture, area: Rect) -> Self {
        let round = |channel: u8| channel.saturating_add(Self::STEP / 2) / Self::STEP * Self::STEP;
        Self { area, pixels: from_the_top(area).map(|at| picture.at(at).map(round)).collect() }
    }

    pub fn load(path: &Path, area: Rect) -> Self {
        let mut decoder = png::Decoder::new(BufReader::new(File::open(path).unwrap()));
        decoder.set_transformations(png::Transformations::EXPAND);
        let mut pixels = vec![[0; 3]; (area.width * area.height) as usize];
        let bytes = pixels.as_flattened_mut();
        let found = decoder.read_info().unwrap().next_frame(bytes).unwrap();
        assert_eq!(found.buffer_size(), bytes.len(), "{} has the wrong size", path.display());
        Self { area, pixels }
    }

    pub fn save(&self, path: &Path) {
        let mut palette = self.pixels.clone();
        palette.sort();
        palette.dedup();

        let [width, height] = [self.area.width, self.area.height].map(|side| side as u32);
        let mut encoder = png::Encoder::new(File::create(path).unwrap(), width, height);
        encoder.set_compression(png::Compression::High);
        // With so few distinct values, a filter makes the file larger.
        encoder.set_filter(png::Filter::NoFilter);
        let bytes = if palette.len() <= 256 {
            encoder.set_color(png::ColorType::Indexed);
            encoder.set_palette(palette.as_flattened());
            self.pixels.iter().map(|pixel| palette.binary_search(pixel).unwrap() as u8).collect()
        } else {
            encoder.set_color(png::ColorType::Rgb);
            self.pixels.concat()
        };
        encoder.write_header().unwrap().write_image_data(&bytes).unwrap();
    }

    /// How many of the picture's pixels have a channel further than `tolerance` from this one's.
    pub fn count_differences(&self, picture: &Picture, tolerance: u8) -> usize {
        let pairs = from_the_top(self.area).zip(&self.pixels);
        pairs.filter(|&(at, &pixel)| distance(picture.at(at), pixel) > tolerance).count()
    }
}

fn from_the_top(area: Rect) -> impl Iterator<Item = Vec2> {
    area.pixels().map(move |at| at.with_y(2.0 * area.center().y - at.y))
}
