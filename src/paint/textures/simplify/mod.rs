//! Makes a texture look painted: grain is smoothed away, what is left is cut into flat regions, and
//! the main features are traced as lines.

mod borders;
mod features;
mod filters;
mod grid;
mod line_cells;
mod painting;
mod regions;
mod responses;
#[cfg(test)]
mod tests;

use glam::{Vec2, Vec3, Vec4, Vec4Swizzles};

pub use painting::bytes;

use super::gain::{gain, with_gain};
use crate::math::{LUMINANCE_OF_RGB, luminance};
use crate::picture::Image;
use filters::{along_features, sharpened, smoothed};
use grid::{Grid, Shape};
use painting::Painting;
use regions::{Prices, Regions};
use responses::Features;

/// A texture with a longer side than this is halved until it fits; a painted look needs no more.
const LARGEST: usize = 512;
/// A texture with a shorter side than this is not painted: it is a flat colour, or a table of colours.
const TINY: usize = 16;
/// Added to a level before its root is taken, or noise in a channel near zero would count as contrast.
const TOE: f32 = 0.02;

#[derive(Clone, Copy)]
pub struct Recipe {
    /// How far the texture is simplified, from 0 to 1.
    pub strength: f32,
    pub gain: f32,
    pub repeats: [bool; 2],
    pub subject: Subject,
    pub has_lines: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Subject {
    Wall,
    /// A model's texture, in which a few texels may be an eye, and an edge may be a seam.
    Skin,
    /// A sky or a background, whose faint shapes are all that it has.
    Scenery,
}

/// What the thresholds are judged against.
struct Statistics {
    mean: Vec4,
    /// The standard deviation of lightness.
    spread: f32,
    /// The part of that deviation which changes from one texel to the next.
    grain: f32,
    /// The direction in which the colours change as they get lighter.
    axis: Vec4,
}

/// How many texels [`simplify`] works on.
pub fn painted_texels(image: &Image) -> usize {
    image.width.min(LARGEST) * image.height.min(LARGEST)
}

/// `None` if the texture is too small to paint. Alpha is left as it is.
pub fn simplify(image: &Image, recipe: Recipe) -> Option<Painting> {
    if image.width.min(image.height) < TINY {
        return None;
    }
    let source = perceived(image, recipe.repeats).within(LARGEST);
    let statistics = Statistics::of(&source);
    let (fills, regions) = flattened(&source, &statistics, recipe);

    // Dark textures are dull too, which shows once they are brightened.
    let saturation = 1.0 + recipe.strength * (0.12 * (gain(image) - 1.0)).min(0.35);
    let palette = regions.colors.iter().map(|&color| {
        let color = rgb_of(match recipe.subject {
            Subject::Wall => statistics.calmed(color, recipe.strength),
            _ => color,
        });
        let vivid = Vec3::splat(luminance(color)).lerp(color, saturation);
        let color = with_gain(vivid.clamp(Vec3::ZERO, Vec3::ONE), recipe.gain);
        bytes(color.extend(1.0))
    });
    let palette: Vec<_> = palette.collect();
    let mut colors = regions.labels.map(|label| palette[label as usize]);

    let least_alpha = source.values.iter().fold(1.0, |least, texel| texel.w.min(least));
    let has_alpha = least_alpha < 0.998;
    if has_alpha {
        for (color, texel) in colors.values.iter_mut().zip(&source.values) {
            color[3] = (texel.w * 255.0 + 0.5) as u8;
        }
    }
    let lines = recipe.has_lines.then(|| {
        let (lightness, features) = match recipe.subject {
            // On a face, a line must keep to what has been painted.
            Subject::Skin => {
                (regions.labels.map(|it| regions.colors[it as usize].x), Features::Creases)
            }
            // The edge of a cut-out has its line already.
            _ if least_alpha == 0.0 => (source.map(|it| it.x), Features::Creases),
            _ => (source.map(|it| it.dot(statistics.axis)), Features::JointsAndEdges),
        };
        // Under heavy grain only the larger features can be followed.
        let is_grainy =
            recipe.subject == Subject::Wall && statistics.grain > 0.4 * statistics.spread;
        let lightness = lightness.within(if is_grainy { 128 } else { 256 });
        line_cells::line_cells(&features::lines(&lightness, features), lightness.shape)
    });
    Some(Painting { colors, has_alpha, borders: borders::cells(&regions, &fills), lines })
}

/// The texture without its grain, and the regions of that. A wall gets broader shapes than the rest.
fn flattened(
    source: &Grid<Vec4>,
    statistics: &Statistics,
    recipe: Recipe,
) -> (Grid<Vec4>, Regions) {
    let ([width, height], is_wall) = (source.shape.size, recipe.subject == Subject::Wall);
    let strength = match recipe.subject {
        Subject::Wall => recipe.strength,
        Subject::Skin => recipe.strength * 0.8,
        Subject::Scenery => recipe.strength * 0.5,
    };
    // Contrast is judged against the texture's own, but lettering must not count as grain.
    let contrast = (statistics.spread.clamp(0.025, 0.065) * strength).max(0.004);
    let grain = statistics.grain * strength;

    let mut fills = along_features(source, contrast * if is_wall { 1.6 } else { 0.8 });
    let coarseness = if is_wall { (width.min(height) / 128).clamp(1, 2) } else { 1 };
    let range = (1.2 * contrast).max(3.0 * grain).min(0.2);
    for reach in is_wall.then_some(coarseness).into_iter().chain([1]) {
        fills = smoothed(&smoothed(&fills, 0, reach, range), 1, reach, range);
    }

    let (least_area, grains) =
        if is_wall { ((width * height) as f32 / 2500.0, 25.0) } else { (2.0, 10.0) };
    let mut regions =
        Regions::of(&sharpened(&fills, 4.0 * contrast), statistics.mean, 0.8 * contrast);
    regions.merge(Prices {
        border: contrast * contrast * coarseness as f32 / 2.0,
        region: contrast * contrast * least_area + grain * grain * grains,
        free_contrast: (7.0 * grain).max(0.13),
    });
    (fills, regions)
}

/// Each texel's lightness, two differences of hue, and alpha. Equal steps in the first three look
/// about equal, in the dark too.
fn perceived(image: &Image, repeats: [bool; 2]) -> Grid<Vec4> {
    let roots: [f32; 256] = std::array::from_fn(|level| (level as f32 / 255.0 + TOE).sqrt());
    let root = |level: u8| roots[usize::from(level)];
    let texels = image.pixels.iter().map(|&[red, green, blue, alpha]| {
        let lightness = luminance(Vec3::new(root(red), root(green), root(blue)));
        Vec4::new(
            lightness,
            root(red) - lightness,
            root(blue) - lightness,
            f32::from(alpha) / 255.0,
        )
    });
    Grid { shape: Shape { size: [image.width, image.height], repeats }, values: texels.collect() }
}

fn rgb_of(perceived: Vec4) -> Vec3 {
    let weights = Vec2::new(LUMINANCE_OF_RGB.x, LUMINANCE_OF_RGB.z) / LUMINANCE_OF_RGB.y;
    let root = perceived.x + Vec3::new(perceived.y, -perceived.yz().dot(weights), perceived.z);
    root * root - TOE
}

impl Statistics {
    /// Takes a colour towards the mean by as much as grain could account for, or blotches would stand
    /// out. Black and white stay what they are.
    fn calmed(&self, color: Vec4, strength: f32) -> Vec4 {
        let most =
            (0.7 * self.grain * strength).min(0.4 * (color.x - TOE.sqrt()).min(1.0 - color.x));
        color + ((self.mean - color).with_w(0.0) * 0.45).clamp_length_max(most.max(0.0))
    }

    /// Judges from a sample of the visible texels.
    fn of(image: &Grid<Vec4>) -> Self {
        let width = image.shape.size[0];
        let places = (0..image.values.len()).step_by((image.values.len() / 2048) | 1);
        let samples = places.clone().map(|at| (image.values[at], image.values[at].w.max(1e-3)));
        let total: f32 = samples.clone().map(|(_, weight)| weight).sum();
        let mean = samples.clone().map(|(texel, weight)| texel * weight).sum::<Vec4>() / total;
        let products = samples.map(|(texel, weight)| (texel - mean) * (texel.x - mean.x) * weight);
        let covariances = products.sum::<Vec4>().with_w(0.0) / total;

        // Slopes and straight edges cancel in this sum, and the median ignores what is rare.
        let twists = places.map(|at| {
            let at = |dx, dy| image.at((at % width) as i32 + dx, (at / width) as i32 + dy);
            (at(0, 0) - at(1, 0) - at(0, 1) + at(1, 1)).xyz().length()
        });
        let mut twists: Vec<_> = twists.collect();
        let middle = twists.len() / 2;
        let median = *twists.select_nth_unstable_by(middle, f32::total_cmp).1;
        let axis = covariances.normalize_or(Vec4::X);
        Self { mean, spread: covariances.x.sqrt(), grain: 0.6 * median, axis }
    }
}
