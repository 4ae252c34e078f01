//! A share group's renderbuffers and attached textures, at the scale of the replay.
//!
//! They all have one scale, so that any of them can be attached together. They keep their natural
//! sizes if one of them cannot be scaled.

use rustc_hash::FxHashMap;

use super::scale::Scale;
use crate::gl::attachment::Attachable;
use crate::gl::{self, Gl, var};

/// No image is enlarged to more than this many times the pixels of the picture.
const MOST_PICTURES: u64 = 16;

pub struct Attachments {
    /// The driver's name for each of the dump's renderbuffers.
    pub renderbuffers: FxHashMap<u32, u32>,
    /// Each image, with its natural size while it has another.
    images: FxHashMap<Attachable, Option<[u32; 2]>>,
    wanted: Scale,
    /// An image would be too large at the wanted scale.
    is_too_large: bool,
    /// Something has been attached whose size the program's other calls rely on.
    has_fixed_size: bool,
}

impl Default for Attachments {
    fn default() -> Self {
        let (renderbuffers, images) = Default::default();
        let wanted = Scale::NATURAL;
        Self { renderbuffers, images, wanted, is_too_large: false, has_fixed_size: false }
    }
}

impl Attachments {
    pub fn scale(&self) -> Scale {
        if self.is_too_large || self.has_fixed_size { Scale::NATURAL } else { self.wanted }
    }

    pub fn is_scaled(&self) -> bool {
        !self.scale().has_factor_of(Scale::NATURAL)
    }

    pub fn rescale(&mut self, gl: Gl, wanted: Scale) {
        if !wanted.has_factor_of(self.wanted) {
            self.restore_all(gl);
            (self.wanted, self.is_too_large) = (wanted, false);
            Vec::from_iter(self.images.keys().copied())
                .into_iter()
                .for_each(|it| self.adopt(gl, it));
        }
    }

    /// The attached texture of this name.
    pub fn texture(&self, name: u32) -> Option<Attachable> {
        let candidates = Attachable::TEXTURE_TARGETS.map(|target| Attachable { target, name });
        candidates.into_iter().find(|image| self.images.contains_key(image))
    }

    /// `None` unless the image has been given another size.
    pub fn natural_size(&self, image: Attachable) -> Option<[u32; 2]> {
        *self.images.get(&image)?
    }

    /// Notes that a level of a texture is about to be attached.
    pub fn note_texture(&mut self, gl: Gl, target: u32, name: u32, level: u32) {
        let is_flat = Attachable::TEXTURE_TARGETS.contains(&target) && level == 0;
        // A rectangle texture's coordinates count texels, and a cube map must stay square.
        if (!is_flat || target == gl::TEXTURE_RECTANGLE) && !self.has_fixed_size {
            self.restore_all(gl);
            self.has_fixed_size = true;
        }
        if is_flat {
            self.adopt(gl, Attachable { target, name });
        }
    }

    /// Scales an image, unless that has been done.
    pub fn adopt(&mut self, gl: Gl, image: Attachable) {
        if self.images.entry(image).or_default().is_some() || !self.is_scaled() {
            return;
        }
        let storage = image.storage(gl);
        let size = self.wanted.size_of(storage.size);
        let area = |[width, height]: [u32; 2]| u64::from(width) * u64::from(height);
        let longest = gl.get(var::MAX_RENDERBUFFER_SIZE).min(gl.get(var::MAX_TEXTURE_SIZE));
        if area(size) > (MOST_PICTURES * area(self.wanted.size)).max(storage.pixels())
            || size[0].max(size[1]) > longest
        {
            self.restore_all(gl);
            self.is_too_large = true;
        } else if storage.pixels() > 0 {
            image.resize(gl, size);
            self.images.insert(image, Some(storage.size));
        }
    }

    /// Gives an image its natural size, for a call that writes to it. Adopt it again afterwards.
    pub fn restore(&mut self, gl: Gl, image: Attachable) {
        if let Some(size) = self.images.get_mut(&image).and_then(Option::take) {
            image.resize(gl, size);
        }
    }

    fn restore_all(&mut self, gl: Gl) {
        Vec::from_iter(self.images.keys().copied()).into_iter().for_each(|it| self.restore(gl, it));
    }

    pub fn forget(&mut self, image: Attachable) {
        self.images.remove(&image);
    }
}
