//! A saved frame, and comparisons of colour. Messages name the file, so that it can be opened.

use std::fmt;
use std::fs::File;
use std::io::BufReader;
use std::path::PathBuf;

use test_apps::view::{PIXEL_COUNT, SIZE};

use super::{Rect, Rgb, Vec2};

/// Rounding of a colour that is computed in two ways.
const ROUNDING: u8 = 3;

pub struct Picture {
    path: PathBuf,
    /// Top row first.
    pixels: Vec<Rgb>,
}

pub(super) fn distance(a: Rgb, b: Rgb) -> u8 {
    (0..3).map(|channel| a[channel].abs_diff(b[channel])).max().unwrap()
}

pub fn is_close(a: Rgb, b: Rgb) -> bool {
    distance(a, b) <= ROUNDING
}

impl Picture {
    /// `path` is where [`Picture::save`] puts it.
    pub(super) fn new(path: PathBuf, pixels: Vec<Rgb>) -> Self {
        Self { path, pixels }
    }

    pub(super) fn save(&self) {
        let mut encoder =
            png::Encoder::new(File::create(&self.path).unwrap(), SIZE as u32, SIZE as u32);
        encoder.set_color(png::ColorType::Rgb);
        encoder.write_header().unwrap().write_image_data(self.pixels.as_flattened()).unwrap();
    }

    pub fn is_identical(&self, other: &Self) -> bool {
        self.pixels == other.pixels
    }

    pub fn load(path: PathBuf) -> Self {
        let decoder = png::Decoder::new(BufReader::new(File::open(&path).unwrap()));
        let mut pixels = vec![[0; 3]; PIXEL_COUNT];
        decoder.read_info().unwrap().next_frame(pixels.as_flattened_mut()).unwrap();
        Self { path, pixels }
    }

    /// The pixel that holds a point, counted from the bottom left.
    #[track_caller]
    pub fn at(&self, point: Vec2) -> Rgb {
        assert!(Rect::WINDOW.contains(point), "{self}: {point} is outside the window");
        self.pixels[((SIZE - 1 - point.y as i32) * SIZE + point.x as i32) as usize]
    }

    pub fn pixels_of(&self, color: Rgb) -> Vec<Vec2> {
        Rect::WINDOW.pixels().filter(|&point| self.at(point) == color).collect()
    }

    pub fn differences(&self, other: &Self, area: Rect, tolerance: u8) -> Vec<Vec2> {
        area.pixels()
            .filter(|&point| distance(self.at(point), other.at(point)) > tolerance)
            .collect()
    }

    /// Each of the points, of which there must be some, has this colour.
    #[track_caller]
    pub fn assert_color(&self, points: impl IntoIterator<Item = Vec2>, expected: Rgb) {
        let points = Vec::from_iter(points);
        assert!(!points.is_empty(), "{self}: no point to probe for {expected:?}");
        for point in points {
            let found = self.at(point);
            assert!(is_close(found, expected), "{self}: {found:?} at {point}, not {expected:?}");
        }
    }

    #[track_caller]
    pub fn assert_identical(&self, other: &Self) {
        self.assert_identical_in(Rect::WINDOW, other);
    }

    #[track_caller]
    pub fn assert_identical_in(&self, area: Rect, other: &Self) {
        self.assert_few_differ(other, area, 0, 0);
    }

    /// The same but for a few pixels, as where lines meet in another order.
    #[track_caller]
    pub fn assert_alike(&self, other: &Self) {
        self.assert_few_differ(other, Rect::WINDOW, 2 * ROUNDING, 60);
    }

    #[track_caller]
    pub fn assert_few_differ(&self, other: &Self, area: Rect, tolerance: u8, allowed: usize) {
        let points = self.differences(other, area, tolerance);
        if let Some(&point) = points.get(allowed) {
            let (count, here, there) = (points.len(), self.at(point), other.at(point));
            panic!(
                "{count} pixels differ by more than {tolerance} ({allowed} may). At {point}:\n\
                 {here:?} in {self}\n{there:?} in {other}"
            );
        }
    }
}

impl fmt::Display for Picture {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.path.display().fmt(formatter)
    }
}
