//! The magnifier: a disc that enlarges the pixels round the pointer.

use glam::{IVec2, Vec4};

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

    /// The value of `lens` in `patch.frag`.
    pub fn lens(&self) -> Vec4 {
        self.middle.extend(self.radius).extend(POWER).as_vec4()
    }
}
