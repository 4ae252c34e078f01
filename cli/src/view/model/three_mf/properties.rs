//! What a 3MF triangle's corner can be painted with: a material, a colour or a point of a texture.

use anyhow::Result;
use glam::{U8Vec4, Vec2, Vec4};
use gltf::json::texture::{CLAMP_TO_EDGE, MIRRORED_REPEAT, REPEAT};
use rustc_hash::FxHashMap;

use super::xml::{Tag, index};
use crate::view::model::text::finite_number;
use crate::view::model::{Rgba, opaque};

#[derive(Clone, Copy)]
pub enum Property {
    Color(Rgba),
    Texel { texture: u32, uv: Vec2 },
}

pub struct TextureFile {
    pub path: String,
    pub wrap: [u32; 2],
}

/// The groups of one model part, by their ids. An entry is `None` if it cannot be read.
#[derive(Default)]
pub struct Properties {
    groups: FxHashMap<u32, Vec<Option<Property>>>,
    pub textures: FxHashMap<u32, TextureFile>,
    /// The id of the group that is being read.
    open: u32,
    /// What that group draws on: its texture, its base materials, or the groups that it layers.
    sources: Vec<u32>,
    /// The base materials that it mixes.
    ingredients: Vec<u32>,
}

impl Properties {
    pub fn get(&self, group: u32, index: u32) -> Option<Property> {
        *self.groups.get(&group)?.get(index as usize)?
    }

    /// Takes any tag that is outside an object.
    pub fn add(&mut self, tag: &Tag) -> Result<()> {
        let entry = match tag.name {
            "basematerials" | "colorgroup" => return self.open_group(tag, Vec::new()),
            "texture2dgroup" => return self.open_group(tag, vec![tag.index("texid")?]),
            "compositematerials" => return self.open_group(tag, vec![tag.index("matid")?]),
            "multiproperties" => return self.open_group(tag, tag.list("pids", index)?),
            "texture2d" => return self.add_texture(tag),
            "base" | "color" => {
                let [display, plain] = tag.attributes(["displaycolor", "color"])?;
                display.or(plain).as_deref().and_then(color).map(Property::Color)
            }
            "tex2coord" => {
                let [u, v] = tag.numbers(["u", "v"])?;
                let uv = Vec2::new(u as f32, 1.0 - v as f32);
                self.sources.first().map(|&texture| Property::Texel { texture, uv })
            }
            "composite" => self.mixture(&tag.list("values", finite_number)?),
            "multi" => self.top_layer(&tag.list("pindices", index)?),
            _ => return Ok(()),
        };
        self.groups.entry(self.open).or_default().push(entry);
        Ok(())
    }

    fn open_group(&mut self, tag: &Tag, sources: Vec<u32>) -> Result<()> {
        (self.open, self.sources) = (tag.index("id")?, sources);
        self.ingredients = tag.list("matindices", index)?;
        Ok(())
    }

    fn add_texture(&mut self, tag: &Tag) -> Result<()> {
        let styles = tag.attributes(["tilestyleu", "tilestylev"])?;
        let wrap = styles.map(|style| match style.as_deref() {
            Some("mirror") => MIRRORED_REPEAT,
            Some("clamp" | "none") => CLAMP_TO_EDGE,
            _ => REPEAT,
        });
        self.textures
            .insert(tag.index("id")?, TextureFile { path: tag.text("path")?.into(), wrap });
        Ok(())
    }

    fn mixture(&self, shares: &[f64]) -> Option<Property> {
        let mut sum = Vec4::ZERO;
        for (&index, &share) in self.ingredients.iter().zip(shares) {
            let Property::Color(color) = self.get(*self.sources.first()?, index)? else { continue };
            sum += U8Vec4::from(color).as_vec4() * share as f32;
        }
        // Every alpha is full, so the alphas add up to the total of the shares.
        (sum.w > 0.0).then(|| Property::Color(opaque(sum.truncate() / sum.w)))
    }

    /// Layers are not blended. The last texture stands for them all, or else the last colour.
    fn top_layer(&self, indices: &[u32]) -> Option<Property> {
        const MOST_LAYERS: usize = 16;
        let indices = indices.iter().copied().chain(std::iter::repeat(0));
        let layers = self.sources.iter().zip(indices).take(MOST_LAYERS);
        let layers = layers.filter_map(|(&group, index)| self.get(group, index));
        layers.max_by_key(|layer| matches!(layer, Property::Texel { .. }))
    }
}

/// Reads `#RRGGBB` or `#RRGGBBAA`. The alpha is left out, since some programs write it as zero.
fn color(text: &str) -> Option<Rgba> {
    let digits = text.trim().strip_prefix('#').filter(|it| [6, 8].contains(&it.len()))?;
    let [_, red, green, blue] = u32::from_str_radix(digits.get(..6)?, 16).ok()?.to_be_bytes();
    Some([red, green, blue, u8::MAX])
}
