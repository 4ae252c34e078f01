//! Which subpass drew each pixel last, worked out from how the depth buffer changes.

use glam::{IVec2, Vec2};

use crate::math::Rect;

/// The most pixels that are tracked, in the rectangle from the window's origin to the farthest
/// corner that is drawn. A viewport may claim far more than the window has.
const MOST_PIXELS: i64 = 1 << 26;

#[derive(Default)]
pub struct Owners {
    /// Rows of pixels from the bottom up. Each row grows only as far as subpasses reach.
    rows: Vec<Vec<OwnedPixel>>,
    extent: IVec2,
}

#[derive(Clone, Copy)]
struct OwnedPixel {
    depth: f32,
    /// The number of the subpass that drew the pixel last, or 0 if none did.
    owner: u32,
}

impl Owners {
    pub fn can_track(&self, area: Rect) -> bool {
        self.extent_with(area).as_i64vec2().element_product() <= MOST_PIXELS
    }

    fn extent_with(&self, area: Rect) -> IVec2 {
        self.extent.max(IVec2::new(area.x + area.width, area.y + area.height))
    }

    pub fn note_depth_clear(&mut self) {
        self.rows.iter_mut().flatten().for_each(|pixel| pixel.depth = f32::NAN);
    }

    /// Gives `owner` each pixel of the area whose depth has changed, unless to the clear value
    /// `cleared`. Returns how many of those pixels had been blank since the last depth clear.
    pub fn add_depths(&mut self, owner: u32, area: Rect, depths: &[f32], cleared: f32) -> usize {
        self.extent = self.extent_with(area);
        self.rows.resize_with(self.extent.y as usize, Vec::new);
        let [x, y, width] = [area.x, area.y, area.width].map(|number| number as usize);
        let mut newly_drawn = 0;
        for (row, depths) in self.rows[y..].iter_mut().zip(depths.chunks(width)) {
            row.resize(row.len().max(x + width), OwnedPixel { depth: f32::NAN, owner: 0 });
            for (pixel, &depth) in row[x..].iter_mut().zip(depths) {
                // The buffer holds the clear value rounded.
                if depth != pixel.depth && (depth - cleared).abs() > 1e-7 {
                    newly_drawn += usize::from(pixel.depth.is_nan());
                    *pixel = OwnedPixel { depth, owner };
                }
            }
        }
        newly_drawn
    }

    pub fn at(&self, position: Vec2) -> u32 {
        let [x, y] = position.as_usizevec2().to_array();
        self.rows.get(y).and_then(|row| row.get(x)).map_or(0, |pixel| pixel.owner)
    }

    /// How many pixels each subpass owns, indexed by its number, up to `last`.
    pub fn counts(&self, last: usize) -> Vec<usize> {
        let mut counts = vec![0; last + 1];
        self.rows.iter().flatten().for_each(|pixel| counts[pixel.owner as usize] += 1);
        counts
    }
}
