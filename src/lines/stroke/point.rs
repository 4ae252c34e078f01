//! A point of a stroke in the window.

use glam::{FloatExt, Vec2, Vec3};

#[derive(Clone, Copy, Debug, Default)]
pub struct Point {
    /// In pixels from the middle of the viewport.
    pub at: Vec2,
    /// The place on its object, and the size of a pixel there.
    pub anchor: Vec3,
    pub pixel: f32,
    pub width: f32,
    pub opacity: f32,
}

impl Point {
    /// Below one pixel a line gets fainter instead of narrower.
    pub fn at_least_a_pixel_wide(self) -> Self {
        Self { width: self.width.max(1.0), opacity: self.opacity * self.width.min(1.0), ..self }
    }

    /// The point that lies this share of the way to another in the window.
    pub fn towards(self, other: Self, share: f32) -> Self {
        let in_depth = share * self.pixel / (share * self.pixel + (1.0 - share) * other.pixel);
        Self {
            at: self.at.lerp(other.at, share),
            anchor: self.anchor.lerp(other.anchor, in_depth),
            pixel: self.pixel.lerp(other.pixel, in_depth),
            width: self.width.lerp(other.width, share),
            opacity: self.opacity.lerp(other.opacity, share),
        }
    }
}

pub fn length(points: &[Point]) -> f32 {
    points.windows(2).map(|pair| pair[0].at.distance(pair[1].at)).sum()
}
