//! The magnifier: a disc that enlarges the pixels round the pointer.

use glam::{IVec2, Vec2};

use super::card::{INK, PAPER};
use super::{PixelBlock, blend};
use crate::math::Rect;

/// The magnification. It is odd, so that the pixel under the pointer stays in the middle.
const POWER: i32 = 3;

pub struct Magnifier {
    middle: IVec2,
    radius: i32,
}

impl Magnifier {
    pub fn new([x, from_top]: [i32; 2], [width, height]: [i32; 2]) -> Self {
        Self {
            middle: IVec2::new(x, height - 1 - from_top),
            radius: (width.min(height) / 5).max(24),
        }
    }

    pub fn area(&self) -> Rect {
        let (corner, side) = (self.middle - self.radius, 2 * self.radius + 1);
        [corner.x, corner.y, side, side].into()
    }

    /// `block` is the part of the magnifier's area that is in the window.
    pub fn magnify(&self, block: &mut PixelBlock) {
        let (source, corner) = (block.image.clone(), IVec2::from(block.corner));
        let size = IVec2::new(source.width as i32, source.height as i32);
        let rim = (self.radius as f32 / 48.0).max(1.5);
        for (at, pixel) in (0..).zip(&mut block.image.pixels) {
            let offset = corner + IVec2::new(at % size.x, at / size.x) - self.middle;
            let from = self.middle + (offset + POWER / 2).div_euclid(IVec2::splat(POWER)) - corner;
            let from = from.clamp(IVec2::ZERO, size - 1);
            let depth = self.radius as f32 - Vec2::length(offset.as_vec2());
            // The rim is a dark ring and a light ring, so that it shows on any picture.
            let seen = source.pixels[(from.y * size.x + from.x) as usize];
            for ([red, green, blue, _], inset) in [(INK, 0.0), (PAPER, rim), (seen, 2.0 * rim)] {
                blend(
                    pixel,
                    [red, green, blue, ((depth - inset + 0.5).clamp(0.0, 1.0) * 255.0) as u8],
                );
            }
        }
    }
}
