//! Textures that are numbered by counting, and bound only when the number changes.

use test_apps::prelude::*;
use test_apps::texture::Image;

#[derive(Default)]
pub struct Textures {
    /// Each image and its internal format: the number of its components.
    loaded: Vec<(Image, u32)>,
    bound: u32,
}

impl Textures {
    pub fn load(&mut self, image: Image, components: u32) -> u32 {
        let number = self.loaded.len() as u32 + 1;
        self.bind(number);
        image.upload(components);
        self.loaded.push((image, components));
        number
    }

    pub fn bind(&mut self, number: u32) {
        if self.bound != number {
            glBindTexture(GL_TEXTURE_2D, number);
            self.bound = number;
        }
    }

    /// The colour textures that no longer hold what was loaded.
    pub fn damaged(self) -> Vec<u32> {
        let is_damaged = |(number, (image, components)): &(u32, (Image, u32))| {
            glBindTexture(GL_TEXTURE_2D, *number);
            *components >= 3 && Image::download() != *image
        };
        (1..).zip(self.loaded).filter(is_damaged).map(|(number, _)| number).collect()
    }
}
