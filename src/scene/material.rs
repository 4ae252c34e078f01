//! How a draw gets its colour: its vertex colours, times some textures, plus a glowing one.

use std::sync::OnceLock;

use super::tex_gen::TexGen;
use crate::state::Texture;

/// The colour is `vertex colour * factors * scale + glow`.
#[derive(Clone, Debug)]
pub struct Material {
    pub uses_color: bool,
    pub factors: Vec<TextureInput>,
    pub scale: f32,
    pub glow: Option<TextureInput>,
}

/// A texture, and how a draw finds its place in it.
#[derive(Clone, Debug)]
pub struct TextureInput {
    pub texture: Texture,
    pub unit: usize,
    pub tex_gen: Option<Box<TexGen>>,
    pub is_inverted: bool,
    pub lightmap_score: OnceLock<LightmapScore>,
}

impl TextureInput {
    pub fn new(texture: Texture, unit: usize, tex_gen: Option<Box<TexGen>>) -> Self {
        Self { texture, unit, tex_gen, is_inverted: false, lightmap_score: OnceLock::new() }
    }
}

/// How much a texture looks like a lightmap, as one draw uses it.
#[derive(Clone, Copy, Debug)]
pub struct LightmapScore {
    pub(super) repeats: bool,
    pub(super) signs: u8,
    /// Texels per unit of area.
    pub(super) density: f32,
}
