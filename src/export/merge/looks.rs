//! How a surface looked in most frames. Light flickers, shots flash and textures are animated, so the
//! first or the last frame would not do.

use std::sync::Arc;

use glam::{Vec2, Vec3};

use crate::export::facets::{Facet, Lightmap, TextureVersion};
use crate::export::images::ImageMap;
use crate::gl;
use crate::picture::Image;

/// How many looks of one surface are counted at a time.
const MOST_LOOKS: usize = 3;
/// Looks count as one if their brightness is the same in steps of one part in this many.
const LEVELS: f32 = 48.0;

#[derive(Default)]
pub struct Looks {
    all: Vec<Look>,
    /// The lightmap and the sum of the colours in the last frame, and the look that they gave.
    last: Option<(Option<Lightmap>, Vec3, usize)>,
}

pub struct Look {
    /// In object space. Its textures are timeless, and its lightmap coordinates are those of `light`.
    pub facet: Facet,
    /// The part of the lightmap that lies on the triangle. The whole may change in every frame.
    pub light: Option<Arc<Image>>,
    level: u32,
    frames: u32,
}

impl Looks {
    /// Counts a frame. `placed` gives the facet as it is to be kept.
    pub fn add(&mut self, facet: &Facet, images: &ImageMap, placed: impl FnOnce() -> Facet) {
        let texture = facet.material.texture.map(TextureVersion::timeless);
        let colors: Vec3 = facet.corners.iter().map(|corner| corner.color).sum();
        let has_texture = |look: &Look| look.facet.material.texture == texture;
        if let Some((.., at)) = self.last.filter(|it| (it.0, it.1) == (facet.lightmap, colors))
            && has_texture(&self.all[at])
        {
            self.all[at].frames += 1;
            return;
        }
        let patch = facet.lightmap.and_then(|it| Some(Patch::new(facet, images.get(&it.texture)?)));
        let light = match (&patch, facet.lightmap) {
            (Some(patch), Some(Lightmap { is_inverted: true, .. })) => 1.0 - patch.brightness(),
            (patch, _) => patch.as_ref().map_or(1.0, Patch::brightness),
        };
        let level = (light * colors.element_sum() / 9.0 * LEVELS) as u32;
        let known = self.all.iter().position(|look| look.level == level && has_texture(look));
        let at = known.unwrap_or_else(|| {
            if self.all.len() == MOST_LOOKS {
                let rarest = (0..MOST_LOOKS).min_by_key(|&at| self.all[at].rank());
                self.all.remove(rarest.unwrap_or_default());
            }
            let mut facet = placed();
            facet.material.texture = texture;
            facet.material.glow = facet.material.glow.map(TextureVersion::timeless);
            let light = patch.map(|patch| patch.cut_out(&mut facet));
            self.all.reserve_exact(1);
            self.all.push(Look { facet, light, level, frames: 0 });
            self.all.len() - 1
        });
        self.all[at].frames += 1;
        self.last = Some((facet.lightmap, colors, at));
    }

    pub fn textures(&self) -> impl Iterator<Item = TextureVersion> {
        let materials = self.all.iter().map(|look| look.facet.material);
        materials.flat_map(|material| [material.texture, material.glow]).flatten()
    }

    pub fn into_usual(self) -> Option<Look> {
        self.all.into_iter().max_by_key(Look::rank)
    }
}

impl Look {
    /// Of two that are as common, the darker wins, since a passing light only adds.
    fn rank(&self) -> (u32, u32) {
        (self.frames, !self.level)
    }
}

/// The texels of a lightmap that a triangle's samples can reach.
struct Patch<'a> {
    image: &'a Arc<Image>,
    low: [usize; 2],
    high: [usize; 2],
}

impl<'a> Patch<'a> {
    fn new(facet: &Facet, image: &'a Arc<Image>) -> Self {
        let size = Vec2::new(image.width as f32, image.height as f32);
        let [a, b, c] = facet.corners.map(|corner| corner.lightmap_uv * size - 0.5);
        let (low, high) = (a.min(b).min(c).floor(), a.max(b).max(c).ceil() + 1.0);
        // Past an edge the lightmap may wrap.
        let is_inside = low.cmpge(Vec2::ZERO).all() && high.cmple(size).all();
        let wraps = facet.lightmap.is_some_and(|it| it.texture.wrap.contains(&gl::REPEAT));
        let is_far_out = low.min_element() < -1.0 || (high - size).max_element() > 1.0;
        let [low, high] = match !is_inside && wraps && is_far_out {
            true => [Vec2::ZERO, size],
            false => [low.clamp(Vec2::ZERO, size - 1.0), high.clamp(Vec2::ONE, size)],
        };
        Self { image, low: low.as_usizevec2().into(), high: high.as_usizevec2().into() }
    }

    fn rows(&self, step: usize) -> impl Iterator<Item = &'a [[u8; 4]]> {
        let (image, columns) = (self.image, self.low[0]..self.high[0]);
        let rows = (self.low[1]..self.high[1]).step_by(step);
        rows.map(move |y| &image.pixels[y * image.width..][columns.clone()])
    }

    fn size(&self) -> [usize; 2] {
        [0, 1].map(|axis| self.high[axis] - self.low[axis])
    }

    /// The mean of a grid of texels, from 0 to 1.
    fn brightness(&self) -> f32 {
        let [across, down] = self.size().map(|side| side.div_ceil(8));
        let (mut sum, mut count) = (0, 0);
        for &[r, g, b, _] in self.rows(down).flat_map(|row| row.iter().step_by(across)) {
            (sum, count) = (sum + u32::from(r) + u32::from(g) + u32::from(b), count + 3);
        }
        sum as f32 / (255 * count) as f32
    }

    /// Copies the texels, and points the facet's coordinates at the copy. A large patch is not worth
    /// a copy, and shares the whole image.
    fn cut_out(&self, facet: &mut Facet) -> Arc<Image> {
        let ([width, height], image) = (self.size(), self.image);
        if 4 * width * height > image.pixels.len() {
            return image.clone();
        }
        let [whole, low, size] = [[image.width, image.height], self.low, self.size()]
            .map(|[x, y]| Vec2::new(x as f32, y as f32));
        for corner in &mut facet.corners {
            corner.lightmap_uv = (corner.lightmap_uv * whole - low) / size;
        }
        facet.lightmap.iter_mut().for_each(|it| it.texture.wrap = [gl::CLAMP_TO_EDGE; 2]);
        Arc::new(Image { width, height, pixels: self.rows(1).flatten().copied().collect() })
    }
}
