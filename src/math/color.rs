//! How bright a colour looks.

use glam::Vec3;

pub const LUMINANCE_OF_RGB: Vec3 = Vec3::new(0.3, 0.59, 0.11);

pub fn luminance(color: Vec3) -> f32 {
    color.dot(LUMINANCE_OF_RGB)
}

pub fn is_near_black(color: Vec3) -> bool {
    luminance(color) < 0.115 && color.max_element() < 0.25
}
