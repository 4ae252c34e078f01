//! A point of a stroke in the window.

use glam::{FloatExt, Vec2, Vec3};

#[derive(Clone, Copy, Debug, Default)]
pub struct Point {
    /// The position, in pixels from the middle of the viewport.
    pub at: Vec2,
    /// The position in a space that moves with the point's object.
    pub anchor: Vec3,
    /// The eye-space size of a pixel at the point.
    pub pixel: f32,
    pub width: f32,
    pub opacity: f32,
}

impl Point {
    /// Below one pixel a line gets fainter instead of narrower.
    pub fn at_least_a_pixel_wide(self) -> Self {
        Self { width: self.width.max(1.0), opacity: self.opacity * self.width.min(1.0), ..self }
    }

    /// The point at `t` on the way to another, with `t` measured in the window.
    pub fn towards(self, other: Self, t: f32) -> Self {
        let eye_t = t * self.pixel / (t * self.pixel + (1.0 - t) * other.pixel);
        Self {
            at: self.at.lerp(other.at, t),
            anchor: self.anchor.lerp(other.anchor, eye_t),
            pixel: self.pixel.lerp(other.pixel, eye_t),
            width: self.width.lerp(other.width, t),
            opacity: self.opacity.lerp(other.opacity, t),
        }
    }
}

pub fn length(points: &[Point]) -> f32 {
    points.windows(2).map(|pair| pair[0].at.distance(pair[1].at)).sum()
}
