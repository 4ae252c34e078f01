//! *Tone* is how much light a point gets, from 0 to 1. These types describe its sources.

use glam::Vec3;

use crate::math::luminance;
use crate::style::look;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ToneSource {
    Lightmap,
    Lights(Lights),
    /// The program lit its vertices itself.
    Baked,
    Headlight,
    /// The draw has no light of its own, and later passes add theirs.
    Dark,
}

/// The lighting that a program has baked into an object's vertex colours.
#[derive(Clone, Copy, Debug)]
pub struct Baked {
    /// The lowest [`brightness`] of any vertex colour.
    pub(super) darkest: f32,
    pub(super) brightest: f32,
    /// The colour of the brightest vertex.
    pub(super) color: Vec3,
    /// Every draw with baked lighting has a texture, so the vertex colours hold only light.
    pub(super) is_textured: bool,
    pub(super) is_model: bool,
}

/// The state of GL's lighting for a draw.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Lights {
    /// A bit for each light that is on.
    pub mask: u8,
    pub is_two_sided: bool,
    /// Vertices take their colour from the GL material, and not from `glColor`.
    pub uses_gl_material: bool,
}

impl Baked {
    /// The colour of an untextured object in full light.
    pub fn plain_color(&self) -> Vec3 {
        self.color
    }

    /// Every field that [`Self::split`] depends on, as numbers that can be hashed.
    pub fn numbers(&self) -> [f32; 7] {
        let Self { darkest, brightest, color: Vec3 { x, y, z }, is_textured, is_model } = *self;
        [darkest, brightest, x, y, z, is_textured.into(), is_model.into()]
    }

    /// Splits a vertex colour into a base colour and a tone. `gain` multiplies the light.
    #[inline]
    pub fn split(&self, color: Vec3, gain: f32, tone: &look::Tone) -> (Vec3, f32) {
        let (level, gain) = (brightness(color), gain * tone.exposure);
        // A square root is much quicker than `powf`, and 0.5 is the most common exponent.
        let curve =
            |light: f32| if tone.curve == 0.5 { light.sqrt() } else { light.powf(tone.curve) };
        let (base, gain) = match self.is_textured {
            true => (Vec3::ONE.lerp(tint(color * gain), tone.tint), gain),
            false => (self.color, gain / self.brightest),
        };
        if !self.is_model {
            return (base, curve(level * gain));
        }
        // A game lights a whole model by the light of its room, and shades it only slightly. So the
        // shading is stretched to span the tone bands, and the room's light shifts it up or down.
        let room = curve((self.darkest + self.brightest) / 2.0 * gain).min(1.0);
        let shading = (level - self.darkest) / (self.brightest - self.darkest);
        (base, 0.75 * shading + 0.45 * room - 0.14)
    }
}

/// The brightness of a light, which counts deep blue for more than its luminance. It must match
/// `light.glsl`.
pub fn brightness(light: Vec3) -> f32 {
    (luminance(light) + light.max_element()) / 2.0
}

/// Part of a light's hue, with its brightness removed. It must match `light.glsl`.
fn tint(light: Vec3) -> Vec3 {
    let level = brightness(light);
    1.0 + (light - level) / (1.5 * level + 0.15)
}
