//! Tells which of a shader's textures holds the surface's own colour.

use crate::gl::{self, Gl, Uniform, var};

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
}

impl BaseTexture {
    pub(super) fn among(gl: Gl, samplers: &[Uniform]) -> Option<Self> {
        let ranked = samplers.iter().filter_map(|sampler| {
            let label = sampler.name.to_string_lossy().to_lowercase();
            let says = |words: &[&str]| words.iter().any(|word| label.contains(word));
            let unit = (!says(&DATA_WORDS)).then(|| sampler.unit(gl))?;
            let name = gl.on_unit(gl::TEXTURE0 + unit, || {
                holds_colors(gl).then(|| gl.get(var::TEXTURE_BINDING_2D))
            })?;
            Some(((!says(&COLOR_WORDS), unit), Self { unit, name, is_indexed: false }))
        });
        let base = ranked.min_by_key(|it| it.0)?.1;
        let on_unit = |unit, test: fn(Gl) -> bool| gl.on_unit(gl::TEXTURE0 + unit, || test(gl));
        let mut others = samplers.iter().map(|it| it.unit(gl)).filter(|&unit| unit != base.unit);
        // Beside a palette, an unfiltered texture holds indices and not colours.
        let is_indexed =
            on_unit(base.unit, is_unfiltered) && others.any(|unit| on_unit(unit, is_palette));
        Some(Self { is_indexed, ..base })
    }
}

fn is_unfiltered(gl: Gl) -> bool {
    gl.texture_parameter(gl::TEXTURE_MAG_FILTER) == gl::NEAREST
}

/// Whether the 2D texture of the active unit has a column for each value of a byte, and few rows.
fn is_palette(gl: Gl) -> bool {
    matches!(gl.level_size(gl::TEXTURE_2D, 0), [256, ..=64, _])
}

/// Whether the 2D texture of the active unit could be a base texture. A lightmap is smooth, has no
/// mipmaps, and does not tile.
fn holds_colors(gl: Gl) -> bool {
    let level = |name| gl.level_parameter(gl::TEXTURE_2D, 0, name);
    let is_like_lightmap = || {
        gl.texture_parameter(gl::TEXTURE_MIN_FILTER) == gl::LINEAR
            && gl.texture_parameter(gl::TEXTURE_WRAP_S) != gl::REPEAT
    };
    level(gl::TEXTURE_WIDTH).min(level(gl::TEXTURE_HEIGHT)) >= LEAST_SIDE
        && (1..=8).contains(&level(gl::TEXTURE_BLUE_SIZE))
        && gl.texture_parameter(gl::TEXTURE_SWIZZLE_R) == gl::RED
        && !is_like_lightmap()
}
