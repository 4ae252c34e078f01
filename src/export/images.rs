//! The program's textures, as they were read back.

use std::sync::Arc;

use glam::{Vec2, Vec4};
use rustc_hash::FxHashMap;

use super::facets::TextureVersion;
use crate::gl;
use crate::picture::{Image, color_of};
use crate::state::Texture;

const MOST_TEXELS: u64 = 1 << 28;

#[derive(Default)]
pub struct Images {
    by_version: FxHashMap<TextureVersion, ImageEntry>,
    texels: u64,
    earlier: LastingImages,
}

/// Images of one frame that the next frame of the same context need not read again.
#[derive(Default)]
pub struct LastingImages(FxHashMap<TextureVersion, ImageEntry>);

#[derive(Clone)]
struct ImageEntry {
    image: Arc<Image>,
    opacity: f32,
    is_exact: bool,
    /// Drawing may change the image without making a new version.
    is_rendered: bool,
}

/// Images by version, for building a model.
pub type ImageMap = FxHashMap<TextureVersion, Arc<Image>>;

impl Images {
    pub fn lasting(&self) -> LastingImages {
        let lasting = self.by_version.iter().filter(|(_, it)| it.is_exact && !it.is_rendered);
        LastingImages(lasting.map(|(&version, entry)| (version, entry.clone())).collect())
    }

    pub fn reuse(&mut self, earlier: LastingImages) {
        self.earlier = earlier;
    }

    /// Stores the image that `read` gives, unless one as good is stored already. `is_exact` says
    /// that the driver holds this very version of the texture, and not an earlier or later one.
    pub fn add(&mut self, texture: &Texture, is_exact: bool, read: impl FnOnce() -> Image) {
        let version = TextureVersion::of(texture);
        match self.by_version.get(&version) {
            Some(known) if known.is_exact || !is_exact => return,
            Some(_) => {}
            None => {
                let [width, height] = texture.size.map(u64::from);
                self.texels = self.texels.saturating_add(width * height);
            }
        }
        if let Some(entry) = self.earlier.0.remove(&version) {
            self.by_version.insert(version, entry);
            return;
        }
        let image = (self.texels <= MOST_TEXELS).then(read);
        if let Some(image) = image.filter(|image| !image.pixels.is_empty()) {
            let (opacity, is_rendered) = (mean(&image).w, texture.is_rendered);
            let entry = ImageEntry { image: image.into(), opacity, is_exact, is_rendered };
            self.by_version.insert(version, entry);
        }
    }

    /// A texture's mean alpha, or 0 if it was not read.
    pub fn opacity(&self, version: TextureVersion) -> f32 {
        self.by_version.get(&version).map_or(0.0, |entry| entry.opacity)
    }

    /// Fails if some were left unread for lack of room.
    pub fn all(&self) -> Result<ImageMap, String> {
        match self.texels {
            ..=MOST_TEXELS => {
                Ok(self.by_version.iter().map(|(&key, it)| (key, it.image.clone())).collect())
            }
            _ => Err(format!("the frame's textures have more than {MOST_TEXELS} texels in all")),
        }
    }
}

pub fn mean(image: &Image) -> Vec4 {
    let sum: glam::DVec4 = image.pixels.iter().map(|pixel| color_of(pixel).as_dvec4()).sum();
    (sum / image.pixels.len() as f64).as_vec4()
}

/// Samples an image with bilinear filtering.
pub fn sample(image: &Image, wrap: [u32; 2], uv: Vec2) -> Vec4 {
    let sizes = [image.width, image.height].map(|side| side as i64);
    let position = uv * Vec2::new(sizes[0] as f32, sizes[1] as f32) - 0.5;
    let (first, weight) = (position.floor(), position.fract_gl().max(Vec2::ZERO));
    let index = |axis: usize, next: i64| {
        let at = (first[axis] as i64).saturating_add(next);
        match wrap[axis] {
            gl::REPEAT => at.rem_euclid(sizes[axis]) as usize,
            _ => at.clamp(0, sizes[axis] - 1) as usize,
        }
    };
    let texel = |x, y| color_of(&image.pixels[index(1, y) * image.width + index(0, x)]);
    let row = |y| texel(0, y).lerp(texel(1, y), weight.x);
    row(0).lerp(row(1), weight.y)
}

/// Encodes an image as PNG, with its first row at the top. `channels` picks two, three or four
/// channels from each pixel.
pub fn png<const N: usize>(
    image: &Image,
    channels: impl Fn([u8; 4]) -> [u8; N],
) -> Result<Vec<u8>, String> {
    use image::codecs::png::{CompressionType, FilterType, PngEncoder};
    use image::{ExtendedColorType, ImageEncoder};
    let kind = [ExtendedColorType::La8, ExtendedColorType::Rgb8, ExtendedColorType::Rgba8][N - 2];
    let bytes: Vec<_> = image.pixels.iter().flat_map(|&pixel| channels(pixel)).collect();
    let mut file = Vec::new();
    PngEncoder::new_with_quality(&mut file, CompressionType::Default, FilterType::Adaptive)
        .write_image(&bytes, image.width as u32, image.height as u32, kind)
        .map_err(|error| format!("cannot encode a texture: {error}"))?;
    Ok(file)
}
