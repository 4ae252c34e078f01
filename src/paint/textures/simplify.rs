//! Makes a photographic texture look painted: grain is smoothed away, what is left is cut into a
//! few flat values, and straight lines such as the joints between bricks are drawn back in.

use glam::{Vec3, Vec4, Vec4Swizzles};

use super::filters::FloatImage;
use crate::math::luminance;
use crate::picture::{Image, color_of};

/// A texture with a longer side than this is halved until it fits; a painted look needs no more.
const LARGEST: usize = 512;
/// A texture with no longer side than this is doubled before it is cut into values, so that shapes
/// get round edges.
const SMALL: usize = 128;
/// A texture with a shorter side than this is left alone: it is a flat colour, or a table of
/// colours.
const TINY: usize = 16;

/// The gain that brings a dark texture most of the way to mid-grey. Games are dark, and shadow and
/// ink must be able to look darker than the base colour.
pub fn gain(image: &Image) -> f32 {
    gain_at(mean_brightness(image))
}

/// The [`gain`], which falls away for a texture that is nearly black.
pub fn gain_keeping_black(image: &Image) -> f32 {
    let mean = mean_brightness(image);
    gain_at(mean).powf(((mean - 0.09) / 0.06).clamp(0.0, 1.0))
}

fn mean_brightness(image: &Image) -> f32 {
    let step = (image.pixels.len() / 4096) | 1;
    let (mean, _) = statistics(image.pixels.iter().step_by(step).map(color_of), |color| {
        (luminance(color) + color.max_element()) / 2.0
    });
    mean
}

fn gain_at(mean: f32) -> f32 {
    let odds = |level: f32| level / (1.0 - level);
    (odds(0.5) / odds(mean.clamp(0.02, 0.5))).powf(0.8).min(7.0)
}

/// Brightens an image. The gain eases off towards white, so that nothing clips.
pub fn with_gain(mut image: Image, gain: f32) -> Image {
    for pixel in &mut image.pixels {
        let color = color_of(pixel);
        let eased = gain / (1.0 + (gain - 1.0) * color.xyz().max_element());
        *pixel = ((color.xyz() * eased).extend(color.w) * 255.0 + 0.5).as_u8vec4().to_array();
    }
    image
}

/// `strength` runs from 0 to 1. Alpha is left as it is.
pub fn simplify(image: &Image, repeats: [bool; 2], strength: f32) -> Image {
    if image.width.min(image.height) < TINY {
        return image.clone();
    }
    let texels = image.pixels.iter().map(color_of).collect();
    let mut source = FloatImage { size: [image.width, image.height], repeats, texels };
    while source.size[0].max(source.size[1]) > LARGEST {
        source = source.resized(source.size.map(|side| side.div_ceil(2)));
    }
    let (mean, spread) = statistics(source.texels.iter().copied(), luminance);
    let mut fills = without_grain(&source, spread * strength);
    let mut joints = joints(&source, &fills);
    // A texture that was mostly grain loses more contrast, or its blotches would stand out.
    let (_, spread_left) = statistics(fills.texels.iter().copied(), luminance);
    let contrast = (1.3 * (spread_left + 1e-4) / (spread + 1e-4)).clamp(0.35, 1.0);
    if source.size[0].max(source.size[1]) <= SMALL {
        [fills, joints] = [fills, joints].map(|it| it.resized(it.size.map(|side| side * 2)));
    }
    let step = (spread * 1.1 * strength).clamp(0.004, 0.14);
    // Dark textures are dull too, which shows once they are brightened.
    let saturation = 1.0 + strength * (0.12 * (gain(image) - 1.0)).min(0.35);
    let paint = |(fill, joint): (&Vec4, &Vec4)| {
        let level = luminance(fill.xyz());
        let flat = mean + staircase((level - mean) / step) * step * contrast;
        // Black and white stay what they are.
        let max_change = 0.65 * level.min(1.0 - level);
        let painted = (flat + stroke(*joint)).max(level - max_change).min(level + max_change);
        let color =
            Vec3::splat(level).lerp(fill.xyz(), saturation) * (painted + 1e-4) / (level + 1e-4);
        (color.extend(fill.w) * 255.0).round().as_u8vec4().to_array()
    };
    Image {
        width: fills.size[0],
        height: fills.size[1],
        pixels: fills.texels.iter().zip(&joints.texels).map(paint).collect(),
    }
}

fn without_grain(source: &FloatImage, spread: f32) -> FloatImage {
    // Contrast is judged against the texture's own, but lettering must not count as grain.
    let grain = (1.6 * spread).clamp(0.004, 0.14);
    let reach = (source.size[0].min(source.size[1]) / 128).clamp(1, 2);
    let passes = [(1, reach), (0, reach), (1, reach), (0, 1), (1, 1)];
    passes.into_iter().fold(source.smoothed(0, reach, grain), |image, (axis, reach)| {
        image.smoothed(axis, reach, grain)
    })
}

/// The detail that smoothing took away, where it runs in a straight line and so is not grain. Each
/// texel has that detail's luminance in `x`, and the grain's standard deviation in `y`.
fn joints(original: &FloatImage, fills: &FloatImage) -> FloatImage {
    let lost = original.map_with(fills, |a, b| Vec3::splat(luminance((a - b).xyz())).extend(a.w));
    let (_, grain) = statistics(lost.texels.iter().copied(), |lost| lost.x);
    let mut lines = lost.means_along_lines();
    for means in &mut lines.texels {
        *means = Vec4::new(means[means.abs().max_position()], grain, 0.0, 0.0);
    }
    lines
}

/// The luminance that a joint adds: the same all along it, or none.
fn stroke(joint: Vec4) -> f32 {
    let presence = ((joint.x.abs() / joint.y.max(1e-6) - 0.72) / 0.2).clamp(0.0, 1.0);
    presence * 1.7 * joint.y.copysign(joint.x)
}

/// Mean and standard deviation of a measure of the visible texels.
fn statistics(texels: impl Iterator<Item = Vec4>, measure: impl Fn(Vec3) -> f32) -> (f32, f32) {
    let moments = texels.map(|texel| {
        let level = f64::from(measure(texel.xyz()));
        glam::DVec3::new(1.0, level, level * level) * f64::from(texel.w.max(1e-3))
    });
    let sums: glam::DVec3 = moments.sum();
    let mean = sums.y / sums.x.max(f64::MIN_POSITIVE);
    (mean as f32, (sums.z / sums.x - mean * mean).max(0.0).sqrt() as f32)
}

/// Rounds, with narrow ramps between the steps.
fn staircase(value: f32) -> f32 {
    value.floor() + ((value - value.floor() - 0.5) * 6.0 + 0.5).clamp(0.0, 1.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn image(pixel: impl Fn(usize, usize) -> [u8; 4]) -> Image {
        Image {
            width: 256,
            height: 256,
            pixels: (0..256 * 256).map(|at| pixel(at % 256, at / 256)).collect(),
        }
    }

    fn grainy(level: u8, x: usize, y: usize) -> [u8; 4] {
        let noise = ((x * 7919 + y * 104_729) as u32).wrapping_mul(2_654_435_761) >> 27;
        let level = level + noise as u8;
        [level, level, level, 255]
    }

    #[test]
    fn grain_goes_and_a_strong_edge_stays_sharp() {
        let simple =
            simplify(&image(|x, y| grainy(if x < 128 { 50 } else { 180 }, x, y)), [false; 2], 1.0);
        let flat = |at: usize| simple.pixels[128 * 256 + if at % 256 < 128 { 64 } else { 192 }][0];
        let is_uneven = |&at: &usize| simple.pixels[at][0].abs_diff(flat(at)) > 2;
        // Now and then grain lines up by chance, and is taken for a joint.
        let uneven = (0..256 * 256).filter(is_uneven).count();
        assert!(uneven < 256 * 256 / 25, "{uneven} texels");
        assert!(simple.pixels[128][0] - simple.pixels[127][0] > 100);
    }

    #[test]
    fn a_faint_straight_joint_outlives_the_grain_round_it() {
        let bricks = image(|x, y| grainy(if y % 32 == 16 { 130 } else { 150 }, x, y));
        let simple = simplify(&bricks, [true; 2], 1.0);
        for x in 0..256 {
            let [joint, brick] = [16, 24].map(|y| simple.pixels[y * 256 + x][0]);
            assert!(joint + 8 < brick, "{joint} and {brick} in column {x}");
        }
    }

    #[test]
    fn a_flat_colour_and_alpha_are_kept() {
        let original = image(|x, _| [200, 90, 30, if x % 7 == 0 { 0 } else { 255 }]);
        assert_eq!(simplify(&original, [true; 2], 1.0), original);
    }

    #[test]
    fn gain_keeps_hue_and_alpha_and_clips_nothing() {
        let gain = |pixel| with_gain(image(|_, _| pixel), 4.0).pixels[0];
        assert_eq!(gain([85, 40, 0, 77]), [170, 80, 0, 77]);
        assert_eq!(gain([255, 100, 3, 255]), [255, 100, 3, 255]);
    }

    #[test]
    fn black_can_be_kept_while_dark_is_brightened() {
        let gain_of = |level| gain_keeping_black(&image(|_, _| [level, level, level, 255]));
        assert_eq!(gain_of(20), 1.0);
        assert!(gain_of(45) > 2.0);
    }

    #[test]
    fn only_dark_textures_are_brightened() {
        let gain_of = |level| gain(&image(|_, _| [level, level, level, 255]));
        assert_eq!(gain_of(160), 1.0);
        assert!(gain_of(30) > gain_of(70) && gain_of(70) > 1.5);
    }
}
