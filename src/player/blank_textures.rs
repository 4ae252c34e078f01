//! Adds up the textures that a dump makes with no pixels. A few bytes can ask for gigabytes of
//! those, and counting them refuses such a dump before the driver has filled the memory.

use rustc_hash::FxHashMap;

use crate::gl;
use crate::gl::table::{Extent, Family};
use crate::record::Command;

/// As many texels as fill 4 GiB, at four bytes each.
const MOST_TEXELS: u64 = 1 << 30;

#[derive(Default)]
pub struct BlankTextures {
    /// The name that was bound last, on any unit.
    bound: u32,
    /// The texels of each image, by its texture's name, its target and its level.
    images: FxHashMap<[u32; 3], u64>,
    texels: u64,
}

impl BlankTextures {
    #[inline]
    pub fn note_call(&mut self, command: &Command) -> Result<(), String> {
        if command.family() == Family::BindTexture {
            self.bound = command.numbers().uint(1);
        } else if command.may_be_blank() && command.memory().is_empty() {
            self.add(command);
        }
        match self.texels <= MOST_TEXELS {
            true => Ok(()),
            false => Err("its textures need more memory than the limit of 4 GiB".into()),
        }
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
            self.texels += texels;
            self.texels -= self.images.insert([self.bound, target, level], texels).unwrap_or(0);
        }
    }

    pub fn note_deletion(&mut self, names: &[u32]) {
        let deleted = self.images.extract_if(|[name, ..], _| names.contains(name));
        self.texels -= deleted.map(|(_, texels)| texels).sum::<u64>();
    }
}
