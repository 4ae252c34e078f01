//! The built-in textures, made from fixed seeds. All of them tile.

use fastrand::Rng;
use glam::{Vec2, Vec3, Vec4};

use crate::picture::{Image, color_of};

pub const SIDE: usize = 256;
pub const DIM_BRUSH_MARK: Vec3 = Vec3::new(0.93, 0.88, 0.8);

/// Value noise from 0 to 1, with `columns` by `rows` cells in the tile.
fn value_noise(seed: u64, [columns, rows]: [usize; 2]) -> impl Fn(usize, usize) -> f32 {
    let mut random = Rng::with_seed(seed);
    let lattice: Vec<_> = (0..columns * rows).map(|_| random.f32()).collect();
    move |x, y| {
        let at = Vec2::new((x * columns) as f32, (y * rows) as f32) / SIDE as f32;
        let eased = at.fract() * at.fract() * (3.0 - 2.0 * at.fract());
        let corner = |right: usize, up: usize| {
            lattice[(at.y as usize + up) % rows * columns + (at.x as usize + right) % columns]
        };
        let row = |up| corner(0, up) + (corner(1, up) - corner(0, up)) * eased.x;
        row(0) + (row(1) - row(0)) * eased.y
    }
}

/// A weighted mean of value noises.
fn layered(seed: u64, layers: &[([usize; 2], f32)]) -> Vec<f32> {
    let total: f32 = layers.iter().map(|layer| layer.1).sum();
    let noises: Vec<_> = (seed * 16..)
        .zip(layers)
        .map(|(seed, &(cells, weight))| (value_noise(seed, cells), weight / total))
        .collect();
    (0..SIDE * SIDE)
        .map(|at| noises.iter().map(|(noise, weight)| noise(at % SIDE, at / SIDE) * weight).sum())
        .collect()
}

/// Each value's rank from 0 to 1, so that a threshold passes that same fraction of the values.
fn equalized(values: &[f32]) -> Vec<f32> {
    let mut sorted = values.to_vec();
    sorted.sort_unstable_by(f32::total_cmp);
    values
        .iter()
        .map(|value| sorted.partition_point(|other| other < value) as f32 / values.len() as f32)
        .collect()
}

/// Noise whose channels hold two kinds of cloud, fine grain, and streaks along x.
pub fn noise() -> Image {
    let clouds =
        [([4, 4], 1.0), ([8, 8], 0.7), ([16, 16], 0.45), ([32, 32], 0.3), ([64, 64], 0.15)];
    let channels = [
        layered(1, &clouds),
        layered(2, &clouds),
        layered(3, &[([64, 64], 0.6), ([128, 128], 1.0)]),
        equalized(&layered(4, &[([4, 40], 0.35), ([10, 128], 0.8), ([128, 256], 1.0)])),
    ];
    Image::from_fn(SIDE, SIDE, |x, y| {
        Vec4::from_array(channels.each_ref().map(|it| it[y * SIDE + x]))
    })
}

/// The tooth of drawing paper, lit from the upper left.
pub fn paper() -> Image {
    let heights =
        layered(5, &[([32, 32], 0.5), ([64, 64], 1.0), ([128, 128], 0.8), ([256, 256], 0.3)]);
    let height = |x: usize, y: usize| heights[y % SIDE * SIDE + x % SIDE];
    Image::from_fn(SIDE, SIDE, |x, y| {
        Vec3::splat(0.85 + 0.45 * (height(x + 1, y) - height(x, y + 1))).extend(1.0)
    })
}

/// Strokes along x in four nested levels, one a channel: each has all the strokes of the one
/// before. They are stored as coverage, so a mipmap keeps each level's tone.
pub fn strokes(sheet: u64) -> Image {
    /// For each level: the number of strokes added, their slope, and their pressure.
    const LEVELS: [(usize, f32, f32); 4] =
        [(110, 0.0, 0.5), (150, 0.03, 0.62), (170, -0.06, 0.75), (260, 0.55, 0.85)];
    let mut random = Rng::with_seed(100 + sheet);
    let tooth = layered(6, &[([128, 256], 1.0)]);
    let mut graphite = vec![0.0; SIDE * SIDE];
    let levels = LEVELS.map(|(count, slope, pressure)| {
        for _ in 0..count {
            // Of a few tries, the stroke that finds most bare paper keeps the tone even.
            let tries = std::array::from_fn::<_, 4, _>(|_| {
                PencilStroke::random(&mut random, slope, pressure)
            });
            let overlap = |stroke: &PencilStroke| {
                stroke.texels().map(|(at, coverage)| graphite[at] * coverage).sum::<f32>()
                    / stroke.length as f32
            };
            let best = tries.iter().min_by(|a, b| overlap(a).total_cmp(&overlap(b)));
            for (at, coverage) in best.into_iter().flat_map(PencilStroke::texels) {
                graphite[at] +=
                    (1.0 - graphite[at]) * (coverage * (0.55 + 0.9 * tooth[at])).min(1.0);
            }
        }
        graphite.clone()
    });
    Image::from_fn(SIDE, SIDE, |x, y| {
        Vec4::from_array(levels.each_ref().map(|it| it[y * SIDE + x]))
    })
}

struct PencilStroke {
    start: Vec2,
    length: usize,
    slope: f32,
    bow: f32,
    pressure: f32,
}

impl PencilStroke {
    fn random(random: &mut Rng, slope: f32, pressure: f32) -> Self {
        Self {
            start: Vec2::new(random.f32(), random.f32()) * SIDE as f32,
            length: random.u64(45..130) as usize,
            slope: slope + (random.f32() - 0.5) * 0.07,
            bow: (random.f32() - 0.5) * 6.0,
            pressure: pressure * (0.7 + 0.5 * random.f32()),
        }
    }

    /// The index and coverage of each texel under the stroke, which starts firmly and lifts off.
    fn texels(&self) -> impl Iterator<Item = (usize, f32)> {
        (0..self.length).flat_map(move |step| {
            let along = step as f32 / self.length as f32;
            let y = self.start.y
                + SIDE as f32
                + self.slope * step as f32
                + self.bow * along * (1.0 - along);
            let weight = self.pressure * (along * 10.0).min(1.0) * ((1.0 - along) * 3.0).min(1.0);
            let x = (self.start.x as usize + step) % SIDE;
            [(0, 1.0 - y.fract()), (1, y.fract())].map(|(row, coverage)| {
                ((y as usize + row) % SIDE * SIDE + x, weight * (1.3 * coverage).min(1.0))
            })
        })
    }
}

/// The default of `textured.shadow`: dense strokes on a cool grey. Alpha holds [`brush_levels`].
pub fn shadow_hatching() -> Image {
    let (strokes, levels) = (strokes(0), brush_levels());
    Image::from_fn(SIDE, SIDE, |x, y| {
        let coverage = (color_of(&strokes.pixels[y * SIDE + x]).z * 1.4).min(1.0);
        let color = Vec3::new(0.78, 0.76, 0.9).lerp(Vec3::new(0.22, 0.2, 0.36), coverage);
        color.extend(levels[y * SIDE + x])
    })
}

/// The default of `textured.light`: broad, warm brush marks.
pub fn brush_marks() -> Image {
    let levels = brush_levels();
    Image::from_fn(SIDE, SIDE, |x, y| {
        DIM_BRUSH_MARK.lerp(Vec3::ONE, levels[y * SIDE + x]).extend(1.0)
    })
}

/// The lightness of the brush marks at each texel, from 0 for [`DIM_BRUSH_MARK`] to 1 for white.
fn brush_levels() -> Vec<f32> {
    let marks = equalized(&layered(7, &[([5, 24], 1.0), ([12, 96], 0.5)]));
    marks.into_iter().map(|mark| (mark * 3.0).floor() / 2.0).collect()
}

/// A stroke of a loaded brush: solid, but for the streaks that open as it lifts off.
pub fn bristle_brush() -> Image {
    let streaks = equalized(&layered(8, &[([4, 128], 1.0), ([16, 128], 0.4)]));
    stroke_image(|x, y, from_middle| {
        let dryness =
            0.1 + 0.25 * from_middle * from_middle + 0.6 * (x as f32 / 64.0 - 3.0).max(0.0);
        (streaks[y * 2 * SIDE + x] - dryness) * 6.0 + 0.6
    })
}

/// A stroke of charcoal, which catches on the paper's tooth.
pub fn charcoal_stick() -> Image {
    let tooth = equalized(&layered(9, &[([128, 128], 1.0), ([24, 64], 0.7)]));
    stroke_image(|x, y, from_middle| {
        let pressure = (x.min(SIDE - 1 - x) as f32 / 40.0 + 0.4).min(1.0);
        (0.25 + 1.25 * tooth[y * 2 * SIDE + x] - 0.3 * from_middle * from_middle) * pressure
    })
}

/// `ink` gets a texel's x and y, and its distance from the middle line, from 0 to 1.
fn stroke_image(ink: impl Fn(usize, usize, f32) -> f32) -> Image {
    const HEIGHT: usize = 8;
    Image::from_fn(SIDE, HEIGHT, |x, y| {
        let from_middle = ((y as f32 + 0.5) / HEIGHT as f32 * 2.0 - 1.0).abs();
        Vec3::splat(1.0 - ink(x, y, from_middle).clamp(0.0, 1.0)).extend(1.0)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn stroke_levels_are_nested_and_even_enough_to_mipmap() {
        let sheet = strokes(0);
        assert!(sheet.pixels.iter().all(|levels| levels.is_sorted()));
        let mean = |block: usize| {
            let texels =
                (0..64 * 64).map(|at| (block / 4 * 64 + at / 64) * SIDE + block % 4 * 64 + at % 64);
            texels.map(|at| color_of(&sheet.pixels[at])).sum::<Vec4>() / (64.0 * 64.0)
        };
        let overall = (0..16).map(mean).sum::<Vec4>() / 16.0;
        assert!(overall.to_array().windows(2).all(|pair| pair[1] > 1.3 * pair[0]), "{overall}");
        assert!((0..16).all(|block| mean(block).abs_diff_eq(overall, 0.07)), "{overall}");
    }

    #[test]
    fn the_shadow_has_the_light_in_its_alpha() {
        for (shadow, light) in shadow_hatching().pixels.iter().zip(&brush_marks().pixels) {
            let unpacked = DIM_BRUSH_MARK.lerp(Vec3::ONE, color_of(shadow).w);
            assert!(unpacked.abs_diff_eq(color_of(light).truncate(), 1.0 / 255.0));
        }
    }

    #[test]
    fn a_sheet_depends_on_its_number_alone() {
        assert_eq!(strokes(1), strokes(1));
        assert_ne!(strokes(1), strokes(2));
    }
}
