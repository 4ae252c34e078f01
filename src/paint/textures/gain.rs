//! Brightens dark textures. Games are dark, and shadow and ink must be able to look darker than the
//! base colour.

use glam::{Vec2, Vec3, Vec4Swizzles};

use crate::math::luminance;
use crate::picture::{Image, color_of};

/// The gain that brings a dark texture most of the way to mid-grey.
pub fn gain(image: &Image) -> f32 {
    gain_at(mean_brightness(image))
}

/// The [`gain`], which falls away for a texture that is nearly black.
pub fn gain_keeping_black(image: &Image) -> f32 {
    let mean = mean_brightness(image);
    gain_at(mean).powf(((mean - 0.09) / 0.06).clamp(0.0, 1.0))
}

/// Brightens a colour. The gain eases off towards white, so that nothing clips.
pub fn with_gain(color: Vec3, gain: f32) -> Vec3 {
    color * gain / (1.0 + (gain - 1.0) * color.max_element())
}

/// The mean brightness of the visible texels.
fn mean_brightness(image: &Image) -> f32 {
    let step = (image.pixels.len() / 4096) | 1;
    let weighted = image.pixels.iter().step_by(step).map(color_of).map(|texel| {
        let brightness = (luminance(texel.xyz()) + texel.xyz().max_element()) / 2.0;
        Vec2::new(brightness, 1.0) * texel.w.max(1e-3)
    });
    let sums: Vec2 = weighted.sum();
    sums.x / sums.y.max(f32::MIN_POSITIVE)
}

fn gain_at(mean: f32) -> f32 {
    let odds = |level: f32| level / (1.0 - level);
    (odds(0.55) / odds(mean.clamp(0.02, 0.55))).powf(0.8).min(7.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn grey(level: u8) -> Image {
        Image { width: 16, height: 16, pixels: vec![[level, level, level, 255]; 256] }
    }

    #[test]
    fn gain_keeps_hue_and_clips_nothing() {
        let gain = |pixel: [u8; 3]| {
            let color = Vec3::from_array(pixel.map(f32::from)) / 255.0;
            (with_gain(color, 4.0) * 255.0).round().as_u8vec3().to_array()
        };
        assert_eq!(gain([85, 40, 0]), [170, 80, 0]);
        assert_eq!(gain([255, 100, 3]), [255, 100, 3]);
    }

    #[test]
    fn black_can_be_kept_while_dark_is_brightened() {
        assert_eq!(gain_keeping_black(&grey(20)), 1.0);
        assert!(gain_keeping_black(&grey(45)) > 2.0);
    }

    #[test]
    fn only_dark_textures_are_brightened() {
        assert_eq!(gain(&grey(160)), 1.0);
        assert!(gain(&grey(30)) > gain(&grey(70)) && gain(&grey(70)) > 1.5);
    }
}
