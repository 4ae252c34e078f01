//! Tells which of a shader's textures holds the surface's own colour.

use rustc_hash::FxHashMap;

use crate::gl::{self, Gl, Profile, Uniform, var};
use crate::state::Textures;

/// Parts of samplers' names that are common to many engines. They break ties, and rule out textures
/// that hold other things than colour.
const COLOR_WORDS: [&str; 4] = ["diffuse", "albedo", "base", "color"];
const DATA_WORDS: [&str; 23] = [
    "norm",
    "bump",
    "gloss",
    "spec",
    "rough",
    "glow",
    "emiss",
    "light",
    "shadow",
    "depth",
    "noise",
    "ramp",
    "lut",
    "screen",
    "height",
    "displace",
    "blend",
    "splat",
    "mask",
    "dudv",
    "distort",
    "metal",
    "occlusion",
];
/// A smaller texture is a constant or a table.
const LEAST_SIDE: u32 = 4;

#[derive(Clone, Copy)]
pub struct BaseTexture {
    pub unit: u32,
    pub name: u32,
    /// The texture holds indices into a palette. No colour can stand in for those.
    pub is_indexed: bool,
    /// The shader reads other colours too, as terrain does, so no one texture leaves only light.
    pub is_one_of_several: bool,
}

impl BaseTexture {
    pub(super) fn among(gl: Gl, samplers: &[Uniform]) -> Option<Self> {
        let on_unit = |unit, test: fn(Gl) -> bool| gl.on_unit(gl::TEXTURE0 + unit, || test(gl));
        let units = Vec::from_iter(samplers.iter().map(|it| it.unit(gl)));
        let palette = units.iter().rfind(|&&unit| units.len() > 1 && on_unit(unit, is_palette));
        let ranked = samplers.iter().zip(&units).filter_map(|(sampler, &unit)| {
            // Beside a palette, an unfiltered texture holds indices and not colours.
            let is_indexed = palette.is_some_and(|&it| it != unit) && on_unit(unit, is_unfiltered);
            let could_be = may_be_color(sampler) && (is_indexed || on_unit(unit, holds_colors));
            let name = gl.on_unit(gl::TEXTURE0 + unit, || gl.get(var::TEXTURE_BINDING_2D));
            let rank = (!is_indexed, !says(sampler, &COLOR_WORDS), unit);
            could_be.then_some((rank, Self { unit, name, is_indexed, is_one_of_several: false }))
        });
        let mut ranked = Vec::from_iter(ranked);
        ranked.sort_by_key(|it| it.0);
        let (_, base) = *ranked.first()?;
        let is_color = |((_, lacks_word, _), other): &((bool, bool, u32), Self)| {
            !lacks_word && other.name != base.name
        };
        Some(Self { is_one_of_several: ranked.iter().any(is_color), ..base })
    }
}

/// The unit of the texture that is likeliest to be a shader's lightmap.
pub(super) fn lightmap_among(
    gl: Gl,
    samplers: &[Uniform],
    base: Option<BaseTexture>,
) -> Option<u32> {
    let others = samplers.iter().map(|it| (it, it.unit(gl)));
    let others = Vec::from_iter(others.filter(|it| base.is_none_or(|base| base.unit != it.1)));
    let named = others.iter().find(|it| says(it.0, &["light"]));
    let looks_so = |&&(sampler, unit): &&(&Uniform, u32)| {
        may_be_color(sampler) && gl.on_unit(gl::TEXTURE0 + unit, || is_like_lightmap(gl))
    };
    named.or_else(|| others.iter().find(looks_so)).map(|it| it.1)
}

/// Tells whether base textures have clear texels.
#[derive(Default)]
pub(super) struct Holes {
    /// For a texture whose texels we did not see arrive: its size when it was read back, and the answer.
    read_back: FxHashMap<u32, ([u32; 3], bool)>,
}

impl Holes {
    pub fn are_in(&mut self, gl: Gl, base: BaseTexture, textures: &Textures) -> bool {
        if let Some(known) = textures.get(base.name).filter(|it| it.channels.is_some()) {
            return known.is_transparent;
        }
        gl.on_unit(gl::TEXTURE0 + base.unit, || {
            let size = gl.level_size(gl::TEXTURE_2D, 0);
            // ES cannot read a texture back.
            let look = || {
                gl.level_parameter(gl::TEXTURE_2D, 0, gl::TEXTURE_ALPHA_SIZE) > 0
                    && (gl.profile == Profile::Es
                        || gl.read_texture().pixels.iter().any(|it| it[3] < 128))
            };
            let known = self.read_back.get(&base.name).filter(|it| it.0 == size).map(|it| it.1);
            let has_holes = known.unwrap_or_else(look);
            self.read_back.insert(base.name, (size, has_holes));
            has_holes
        })
    }
}

/// Whether a sampler's name allows that it reads a surface's colour.
pub(super) fn may_be_color(sampler: &Uniform) -> bool {
    !says(sampler, &DATA_WORDS)
}

fn says(sampler: &Uniform, words: &[&str]) -> bool {
    let label = sampler.name.to_string_lossy().to_lowercase();
    words.iter().any(|word| label.contains(word))
}

fn is_unfiltered(gl: Gl) -> bool {
    gl.texture_parameter(gl::TEXTURE_MAG_FILTER) == gl::NEAREST
}

/// Whether the 2D texture of the active unit has a column for each value of a byte, and few rows.
fn is_palette(gl: Gl) -> bool {
    matches!(gl.level_size(gl::TEXTURE_2D, 0), [256, ..=64, _]) && is_unfiltered(gl)
}

/// Whether the 2D texture of the active unit is smooth, has no mipmaps, and does not tile.
fn is_like_lightmap(gl: Gl) -> bool {
    gl.texture_parameter(gl::TEXTURE_MIN_FILTER) == gl::LINEAR
        && gl.texture_parameter(gl::TEXTURE_WRAP_S) != gl::REPEAT
}

/// Whether the 2D texture of the active unit could be a base texture.
fn holds_colors(gl: Gl) -> bool {
    let level = |name| gl.level_parameter(gl::TEXTURE_2D, 0, name);
    level(gl::TEXTURE_WIDTH).min(level(gl::TEXTURE_HEIGHT)) >= LEAST_SIDE
        && (1..=8).contains(&level(gl::TEXTURE_BLUE_SIZE))
        && gl.texture_parameter(gl::TEXTURE_SWIZZLE_R) == gl::RED
        && !is_like_lightmap(gl)
}
