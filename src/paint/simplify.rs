//! Makes a photographic texture look painted: grain is smoothed away, the shapes that stand out
//! are kept, and what is left is cut into a few flat values.

use glam::{Vec3, Vec4, Vec4Swizzles};

use crate::gl::Image;
use crate::scene::luminance;

/// Larger textures are halved first; painted ones have no use for more.
const LARGEST: usize = 512;
/// Smaller ones are doubled before they are cut, so that shapes get round edges.
const SMALL: usize = 128;
/// Smaller ones are already flat colours, or a table of them.
const TINY: usize = 16;
const ROUNDS: usize = 3;

struct Canvas {
    size: [usize; 2],
    repeats: [bool; 2],
    texels: Vec<Vec4>,
}

/// The gain that brings a dark texture most of the way to mid-grey. Games are dark, and shadow
/// and ink need room below the base colour.
pub fn lift(image: &Image) -> f32 {
    let step = (image.pixels.len() / 4096) | 1;
    let (mean, _) = statistics(image.pixels.iter().step_by(step).map(texel), |color| {
        (luminance(color) + color.max_element()) / 2.0
    });
    let odds = |level: f32| level / (1.0 - level);
    (odds(0.5) / odds(mean.clamp(0.02, 0.5))).powf(0.8).min(7.0)
}

/// `strength` runs from 0 to 1. Alpha is left as it is.
pub fn simplify(image: &Image, repeats: [bool; 2], strength: f32) -> Image {
    if image.width.min(image.height) < TINY {
        return image.clone();
    }
    let texels = image.pixels.iter().map(texel).collect();
    let mut canvas = Canvas { size: [image.width, image.height], repeats, texels };
    while canvas.size[0].max(canvas.size[1]) > LARGEST {
        canvas = canvas.resized(canvas.size.map(|side| side.div_ceil(2)));
    }
    let (mean, spread) = statistics(canvas.texels.iter().copied(), luminance);
    // Contrast is judged against the texture's own, but lettering must not count as grain.
    let grain = (spread * 1.3 * strength).clamp(0.004, 0.14);
    let reach = (canvas.size[0].min(canvas.size[1]) / 128).clamp(1, 2);
    for round in 0..2 * ROUNDS {
        canvas = canvas.smoothed(round % 2, if round < 2 * ROUNDS - 2 { reach } else { 1 }, grain);
    }
    if canvas.size[0].max(canvas.size[1]) <= SMALL {
        canvas = canvas.resized(canvas.size.map(|side| side * 2));
    }
    let step = (spread * 1.1 * strength).clamp(0.004, 0.14);
    let paint = |&texel: &Vec4| {
        (flatten(texel.xyz(), mean, step).extend(texel.w) * 255.0).round().as_u8vec4().to_array()
    };
    Image {
        width: canvas.size[0],
        height: canvas.size[1],
        pixels: canvas.texels.iter().map(paint).collect(),
    }
}

fn texel(pixel: &[u8; 4]) -> Vec4 {
    Vec4::from_array(pixel.map(f32::from)) / 255.0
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

/// Moves a colour's luminance to the nearest of evenly spaced values, with narrow ramps between.
fn flatten(color: Vec3, mean: f32, step: f32) -> Vec3 {
    let level = luminance(color);
    let steps = (level - mean) / step;
    let stair = steps.floor() + ((steps - steps.floor() - 0.5) * 6.0 + 0.5).clamp(0.0, 1.0);
    // Black and white stay what they are.
    let room = level.min(1.0 - level);
    let flat = (mean + stair * step).clamp(level - room, level + room);
    (color * (flat + 1e-4) / (level + 1e-4)).clamp(Vec3::ZERO, Vec3::ONE)
}

impl Canvas {
    fn place(&self, axis: usize, at: isize) -> usize {
        let side = self.size[axis] as isize;
        (if self.repeats[axis] { at.rem_euclid(side) } else { at.clamp(0, side - 1) }) as usize
    }

    fn filled(&self, size: [usize; 2], texel: impl Fn(usize, usize) -> Vec4) -> Self {
        let mut texels = Vec::with_capacity(size[0] * size[1]);
        (0..size[1]).for_each(|y| texels.extend((0..size[0]).map(|x| texel(x, y))));
        Self { size, repeats: self.repeats, texels }
    }

    /// Bilinear.
    fn resized(&self, size: [usize; 2]) -> Self {
        let [columns, rows] = [0, 1].map(|axis| {
            let taps = (0..size[axis]).map(|at| {
                let source = (at as f32 + 0.5) * self.size[axis] as f32 / size[axis] as f32 - 0.5;
                let first = source.floor();
                ([0, 1].map(|next| self.place(axis, first as isize + next)), source - first)
            });
            taps.collect::<Vec<_>>()
        });
        self.filled(size, |x, y| {
            let (([left, right], across), (lines, down)) = (columns[x], rows[y]);
            let [upper, lower] = lines.map(|line| &self.texels[line * self.size[0]..]);
            upper[left]
                .lerp(upper[right], across)
                .lerp(lower[left].lerp(lower[right], across), down)
        })
    }

    /// One axis of a bilateral filter: neighbours count less the more they differ, and not at all
    /// past about twice `grain`.
    fn smoothed(&self, axis: usize, reach: usize, grain: f32) -> Self {
        let stride = [1, self.size[0]][axis];
        let around = |at: usize| {
            [-2, -1, 1, 2]
                .map(|offset| self.place(axis, at as isize + offset * reach as isize) * stride)
        };
        let neighbours: Vec<_> = (0..self.size[axis]).map(around).collect();
        let falloff = 1.0 / (3.0 * (2.2 * grain).powi(2));
        self.filled(self.size, |x, y| {
            let (along, line) = if axis == 0 { (x, y * self.size[0]) } else { (y, x) };
            let centre = self.texels[y * self.size[0] + x];
            let (mut sum, mut total) = (centre, 1.0);
            for offset in neighbours[along] {
                let other = self.texels[line + offset];
                let weight = (1.0 - other.distance_squared(centre) * falloff).max(0.0).powi(2);
                (sum, total) = (sum + other * weight, total + weight);
            }
            (sum / total).with_w(centre.w)
        })
    }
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
        for (at, pixel) in simple.pixels.iter().enumerate() {
            let flat = simple.pixels[if at % 256 < 128 { 128 * 256 + 64 } else { 128 * 256 + 192 }];
            assert!(pixel[0].abs_diff(flat[0]) <= 3, "{pixel:?} at {at}, not {flat:?}");
        }
        assert!(simple.pixels[128][0] - simple.pixels[127][0] > 100);
    }

    #[test]
    fn a_flat_colour_and_alpha_are_kept() {
        let original = image(|x, _| [200, 90, 30, if x % 7 == 0 { 0 } else { 255 }]);
        assert_eq!(simplify(&original, [true; 2], 1.0), original);
    }

    #[test]
    fn only_dark_textures_are_lifted() {
        let lift_of = |level| lift(&image(|_, _| [level, level, level, 255]));
        assert_eq!(lift_of(160), 1.0);
        assert!(lift_of(30) > lift_of(70) && lift_of(70) > 1.5);
    }
}
