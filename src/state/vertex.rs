//! What a vertex takes from the state: the current attributes and the GL material.

use glam::{Vec3, Vec4, Vec4Swizzles};

use super::{Accepted, one_of, require};
use crate::gl;
use crate::gl::client::UNITS;
use crate::gl::table::Family;
use crate::mesh::Attributes;
use crate::record::Command;

const FACES: [u32; 3] = [gl::FRONT, gl::BACK, gl::FRONT_AND_BACK];
const COLORS: [u32; 5] =
    [gl::AMBIENT, gl::DIFFUSE, gl::AMBIENT_AND_DIFFUSE, gl::SPECULAR, gl::EMISSION];

#[derive(Clone, Copy, Debug)]
pub struct Current {
    pub attributes: Attributes,
    /// The program has given a normal at some time.
    pub has_normal: bool,
}

impl Current {
    pub(super) fn new() -> Self {
        let attributes = Attributes { color: Vec4::ONE, normal: Vec3::Z, ..Attributes::default() };
        Self { attributes, has_normal: false }
    }

    #[inline]
    pub fn apply(&mut self, command: &Command) -> Accepted {
        let attributes = &mut self.attributes;
        match command.family() {
            Family::Color => attributes.color = command.vector(0, true),
            Family::Normal => {
                attributes.normal = command.vector(0, true).xyz();
                self.has_normal = true;
            }
            Family::TexCoord => attributes.coordinates[0] = command.vector(0, false).xy(),
            _ => {
                let unit = command.first().wrapping_sub(gl::TEXTURE0) as usize;
                if let Some(coordinates) = attributes.coordinates.get_mut(unit) {
                    *coordinates = command.vector(1, false).xy();
                }
                require(unit < UNITS)?;
            }
        }
        Some(())
    }
}

/// The lighting state that the scene needs. The lights themselves stay in the driver, where our
/// shaders read them.
#[derive(Clone, Copy, Debug)]
pub struct Lighting {
    pub is_flat: bool,
    pub is_two_sided: bool,
    /// The GL material's diffuse colour for front faces.
    pub diffuse: Vec4,
    /// With `COLOR_MATERIAL` on, the current colour would set the diffuse colour of front faces.
    pub color_is_diffuse: bool,
}

impl Lighting {
    pub(super) fn new() -> Self {
        let diffuse = Vec4::new(0.8, 0.8, 0.8, 1.0);
        Self { is_flat: false, is_two_sided: false, diffuse, color_is_diffuse: true }
    }

    pub fn sets_diffuse(face: u32, name: u32) -> bool {
        face != gl::BACK && matches!(name, gl::DIFFUSE | gl::AMBIENT_AND_DIFFUSE)
    }

    pub(super) fn apply(&mut self, command: &Command) -> Accepted {
        let numbers = command.numbers();
        let (first, name) = (numbers.uint(0), numbers.uint(1));
        match command.family() {
            Family::ShadeModel => {
                self.is_flat = one_of(first, &[gl::FLAT, gl::SMOOTH])? == gl::FLAT
            }
            Family::ColorMaterial => {
                self.color_is_diffuse =
                    Self::sets_diffuse(one_of(first, &FACES)?, one_of(name, &COLORS)?);
            }
            Family::Material if name == gl::SHININESS => {
                require(FACES.contains(&first) && (0.0..=128.0).contains(&numbers.float(2)))?;
            }
            Family::Material => {
                require(numbers.count == 6)?;
                if Self::sets_diffuse(one_of(first, &FACES)?, one_of(name, &COLORS)?) {
                    self.diffuse = numbers.vec4(2) / command.element().unit();
                }
            }
            Family::Light => {
                one_of(
                    name,
                    &[gl::AMBIENT, gl::DIFFUSE, gl::SPECULAR, gl::POSITION, gl::SPOT_DIRECTION],
                )?;
                require((gl::LIGHT0..=gl::LIGHT7).contains(&first) && numbers.count > 3)?;
            }
            _ => match first {
                gl::LIGHT_MODEL_TWO_SIDE => self.is_two_sided = numbers.float(1) != 0.0,
                gl::LIGHT_MODEL_AMBIENT => require(numbers.count == 5)?,
                _ => require(first == gl::LIGHT_MODEL_LOCAL_VIEWER)?,
            },
        }
        Some(())
    }
}
