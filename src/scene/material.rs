//! How a draw gets its colour: its vertex colours, times some textures, plus a glow texture.

use std::sync::OnceLock;

use smallvec::SmallVec;

use super::tex_gen::TexGen;
use crate::state::Texture;

/// The colour is `vertex colour * factors * scale + glow`.
#[derive(Clone, Debug)]
pub struct Material {
    /// False if a texture replaces the vertex colour.
    pub uses_color: bool,
    pub factors: SmallVec<[TextureInput; 1]>,
    pub scale: f32,
    pub glow: Option<TextureInput>,
}

/// A texture, and how a draw gets its coordinates for that texture.
#[derive(Clone, Debug)]
pub struct TextureInput {
    pub texture: Texture,
    pub unit: usize,
    pub tex_gen: Option<Box<TexGen>>,
    /// The factor is one minus the texture's colour.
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
    /// The draw's texture coordinates go well outside 0 to 1, so the texture tiles.
    pub(super) repeats: bool,
    /// A weighted count of the traits that the texture has in common with a typical lightmap.
    pub(super) traits: u8,
    /// Texels per unit of area in object space.
    pub(super) density: f32,
}
