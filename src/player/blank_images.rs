//! Adds up the textures and renderbuffers that a dump makes with no pixels. A few bytes can ask for
//! gigabytes of those, and counting them refuses such a dump before the driver has filled the
//! memory.

use rustc_hash::FxHashMap;

use crate::gl;
use crate::gl::table::{Extent, Family};
use crate::record::Command;

/// As many texels as fill 4 GiB, at four bytes each.
const MOST_TEXELS: u64 = 1 << 30;

#[derive(Default)]
pub struct BlankImages {
    /// The name that was bound last, on any unit.
    texture: u32,
    pub renderbuffer: u32,
    /// The texels of each image, by its object's name, its target and its level.
    images: FxHashMap<[u32; 3], u64>,
    texels: u64,
}

impl BlankImages {
    #[inline]
    pub fn note_call(&mut self, command: &Command) -> Result<(), String> {
        if command.family() == Family::BindTexture {
            self.texture = command.numbers().uint(1);
        } else if command.may_be_blank() && command.memory().is_empty() {
            self.add(command);
        }
        self.check()
    }

    /// Counts the storage of the bound renderbuffer, or of the bound texture with several samples.
    pub fn note_storage(&mut self, target: u32, samples: u64) -> Result<(), String> {
        let name = if target == gl::RENDERBUFFER { self.renderbuffer } else { self.texture };
        self.replace([name, target, 0], samples);
        self.check()
    }

    #[inline]
    fn check(&self) -> Result<(), String> {
        match self.texels <= MOST_TEXELS {
            true => Ok(()),
            false => {
                Err("its textures and renderbuffers need more memory than the limit of 4 GiB"
                    .into())
            }
        }
    }

    fn replace(&mut self, image: [u32; 3], texels: u64) {
        self.texels += texels;
        self.texels -= self.images.insert(image, texels).unwrap_or(0);
    }

    fn add(&mut self, image: &Command) {
        let Extent::Image { size, dimensions } = image.spec.extent else { return };
        let numbers = image.numbers();
        let texels =
            numbers.values[size.into()..][..dimensions.into()].iter().product::<f64>() as u64;
        let (target, level) = (numbers.uint(0), numbers.uint(1));
        let is_proxy = matches!(
            target,
            gl::PROXY_TEXTURE_1D
                | gl::PROXY_TEXTURE_2D
                | gl::PROXY_TEXTURE_3D
                | gl::PROXY_TEXTURE_CUBE_MAP
                | gl::PROXY_TEXTURE_RECTANGLE
        );
        if !is_proxy {
            self.replace([self.texture, target, level], texels);
        }
    }

    pub fn note_deletion(&mut self, names: &[u32], of_renderbuffers: bool) {
        let deleted = self.images.extract_if(|[name, target, _], _| {
            (*target == gl::RENDERBUFFER) == of_renderbuffers && names.contains(name)
        });
        self.texels -= deleted.map(|(_, texels)| texels).sum::<u64>();
    }
}
