//! Textures as they are written to a file: brightened, and with their glow added.

use glam::{Vec2, Vec3, Vec4Swizzles};

use crate::export::facets::{FacetMaterial, TextureVersion};
use crate::export::images::{ImageMap, mean, png, sample};
use crate::gl;
use crate::picture::{Image, color_of};

/// The fraction of a texture's texels that may be clipped as it is brightened.
const CLIPPED_FRACTION: f32 = 0.02;

pub struct ExportTexture {
    pub image: Image,
    pub wrap: [u32; 2],
    pub is_pixelated: bool,
    pub has_holes: bool,
    /// The factor by which the texture was brightened.
    pub gain: f32,
    pub mean: Vec3,
}

/// What tells exported textures apart: the base texture, its glow, and whether it has holes.
pub type TextureKey = (TextureVersion, Option<TextureVersion>, bool);

pub fn key(material: &FacetMaterial) -> Option<TextureKey> {
    Some((material.texture?, material.glow, material.is_cut_out))
}

impl ExportTexture {
    /// `brightest` is the most that any vertex multiplies the texture by. Vertex colours end at 1,
    /// and games light their dark textures up to twice over, so what is above 1 goes into the
    /// texture.
    pub fn new(
        (texture, glow, has_holes): TextureKey,
        brightest: f32,
        images: &ImageMap,
    ) -> Option<Self> {
        let original = images.get(&texture)?;
        let gain = brightest.min(headroom(original)).max(1.0);
        let glow = glow.and_then(|glow| images.get(&glow));
        let size = Vec2::new(original.width as f32, original.height as f32);
        let image = Image::from_fn(original.width, original.height, |x, y| {
            let color = color_of(&original.pixels[y * original.width + x]);
            let uv = (Vec2::new(x as f32, y as f32) + 0.5) / size;
            let glow = glow.map_or(Vec3::ZERO, |glow| sample(glow, texture.wrap, uv).xyz());
            (color.xyz() * gain + glow).min(Vec3::ONE).extend(color.w)
        });
        let is_pixelated = texture.mag_filter == gl::NEAREST;
        Some(Self {
            mean: mean(&image).xyz(),
            image,
            wrap: texture.wrap,
            is_pixelated,
            has_holes,
            gain,
        })
    }

    pub fn png(&self) -> Result<Vec<u8>, String> {
        match self.has_holes {
            true => png(&self.image, |pixel| pixel),
            false => png(&self.image, |[r, g, b, _]| [r, g, b]),
        }
    }
}

/// The largest gain that clips no more than [`CLIPPED_FRACTION`] of the texels.
fn headroom(image: &Image) -> f32 {
    let mut levels: Vec<_> = image.pixels.iter().map(|&[r, g, b, _]| r.max(g).max(b)).collect();
    let rank = ((levels.len() - 1) as f32 * (1.0 - CLIPPED_FRACTION)) as usize;
    255.0 / f32::from(*levels.select_nth_unstable(rank).1)
}
