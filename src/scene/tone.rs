//! *Tone* is how much light a point gets, from 0 to 1. This chooses its source.

use glam::Vec3;

use crate::math::luminance;
use crate::style::look;

/// Towards the light that a draw with none of its own is given, in eye space.
pub const HEADLIGHT: Vec3 = Vec3::new(-0.379, 0.499, 0.779);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ToneSource {
    Lightmap,
    Lights(Lights),
    /// The program lit its vertices itself.
    Baked,
    Headlight,
}

/// The light in an object's vertex colours.
#[derive(Clone, Copy, Debug)]
pub struct Baked {
    pub(super) darkest: f32,
    pub(super) brightest: f32,
    /// The colour of the brightest vertex.
    pub(super) color: Vec3,
    pub(super) is_textured: bool,
    pub(super) is_model: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Lights {
    /// A bit for each light that is on.
    pub mask: u8,
    pub is_two_sided: bool,
    pub uses_material: bool,
}

impl Baked {
    /// All that [`Self::split`] depends on.
    pub fn numbers(&self) -> [f32; 7] {
        let Self { darkest, brightest, color: Vec3 { x, y, z }, is_textured, is_model } = *self;
        [darkest, brightest, x, y, z, is_textured.into(), is_model.into()]
    }

    /// Splits a vertex colour into a base colour and a tone. `gain` multiplies the light.
    #[inline]
    pub fn split(&self, color: Vec3, gain: f32, tone: &look::Tone) -> (Vec3, f32) {
        let (level, gain) = (brightness(color), gain * tone.exposure);
        // The usual curve is much quicker as a square root.
        let curve =
            |light: f32| if tone.curve == 0.5 { light.sqrt() } else { light.powf(tone.curve) };
        let (base, gain) = match self.is_textured {
            true => (Vec3::ONE.lerp(tint(color * gain), tone.tint), gain),
            false => (self.color, gain / self.brightest),
        };
        if !self.is_model {
            return (base, curve(level * gain));
        }
        // A game lights a model all over by the room's light, and shades it only slightly. Its
        // bands come from that shading, stretched; the room moves them up or down.
        let room = curve((self.darkest + self.brightest) / 2.0 * gain).min(1.0);
        let shading = (level - self.darkest) / (self.brightest - self.darkest);
        (base, 0.75 * shading + 0.45 * room - 0.14)
    }
}

/// Deep blue light is still light, though its luminance is low. `light.glsl` agrees.
pub(super) fn brightness(light: Vec3) -> f32 {
    (luminance(light) + light.max_element()) / 2.0
}

/// Some of a light's colour, and none of its strength. `light.glsl` agrees.
fn tint(light: Vec3) -> Vec3 {
    let level = brightness(light);
    1.0 + (light - level) / (1.5 * level + 0.15)
}
