//! Coarse copies of the program's lightmaps, for metering. Each is read once, so that the exposure
//! follows the light of a place, and not a flash that the program paints in later.

use glam::Vec2;
use rustc_hash::FxHashMap;

use crate::gl::client::UNITS;
use crate::gl::{self, Gl, Overrides};
use crate::id::Id;
use crate::picture::{Image, color_of};
use crate::scene::brightness;
use crate::state::{Texture, Textures};

/// A copy has no longer side than this.
const LARGEST: usize = 512;
/// When there are more copies than this, all are dropped.
const MOST: usize = 256;

#[derive(Default)]
pub struct Lightmaps(FxHashMap<u32, Lightmap>);

struct Lightmap {
    id: Option<Id>,
    size: [usize; 2],
    lights: Vec<u8>,
}

impl Lightmaps {
    /// The brightness of a lightmap at these coordinates. `None` if it has no image of its own.
    pub fn light_at(
        &mut self,
        gl: Gl,
        program_textures: &Textures,
        texture: &Texture,
        at: Vec2,
    ) -> Option<f32> {
        if self.0.get(&texture.name).is_none_or(|it| it.id != texture.id) {
            // Binding a name that the program has since deleted would bring it back.
            program_textures
                .get(texture.name)
                .filter(|it| it.id == texture.id && !it.is_rendered)?;
            if self.0.len() >= MOST {
                self.0.clear();
            }
            self.0.insert(texture.name, Lightmap::read(gl, texture));
        }
        let Lightmap { size, lights, .. } = self.0.get(&texture.name)?;
        let [x, y] = [0, 1].map(|axis| (at[axis].rem_euclid(1.0) * size[axis] as f32) as usize);
        lights.get(y * size[0] + x).map(|&light| f32::from(light) / 255.0)
    }

    pub fn forget(&mut self, name: u32) {
        self.0.remove(&name);
    }
}

impl Lightmap {
    fn read(gl: Gl, texture: &Texture) -> Self {
        let (mut overrides, mut image) = (Overrides::new(gl), Image::default());
        overrides.texture_for_program(UNITS, || {
            gl.BindTexture(gl::TEXTURE_2D, texture.name);
            image = gl.read_texture();
        });
        let step = image.width.max(image.height).div_ceil(LARGEST).max(1);
        let rows = image.pixels.chunks(image.width.max(1)).step_by(step);
        let light = |pixel| (brightness(color_of(pixel).truncate()) * 255.0).round() as u8;
        let lights = rows.flat_map(|row| row.iter().step_by(step).map(light)).collect();
        Self {
            id: texture.id,
            size: [image.width, image.height].map(|it| it.div_ceil(step)),
            lights,
        }
    }
}
