//! *Tone* is how much light a point gets, from 0 to 1. This chooses its source.

use glam::{Vec3, Vec4Swizzles};

use super::draw::{Draw, Lights};
use crate::math::luminance;
use crate::mesh::AttributeMask;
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
    darkest: f32,
    brightest: f32,
    /// The colour of the brightest vertex.
    color: Vec3,
    is_textured: bool,
    is_model: bool,
}

impl Baked {
    /// `None` if the colours are paint and not light: each triangle has one, or there is no
    /// texture and they differ in hue.
    pub fn of<'a>(draws: impl Iterator<Item = &'a Draw>, is_model: bool) -> Option<Self> {
        let mut baked = Self {
            darkest: f32::MAX,
            brightest: 0.0,
            color: Vec3::ONE,
            is_textured: true,
            is_model,
        };
        let (mut is_graded, mut hues) = (false, (Vec3::MAX, Vec3::MIN));
        for draw in draws.filter(|draw| may_be_baked(draw)) {
            baked.is_textured &= !draw.factors().is_empty();
            let mut corners = (0..draw.triangle_count()).map(|triangle| draw.colors(triangle));
            is_graded =
                is_graded || corners.any(|[a, b, c]| a.xyz() != b.xyz() || b.xyz() != c.xyz());
            for color in draw.geometry.attributes.iter().map(|vertex| vertex.color.xyz()) {
                let level = brightness(color);
                baked.darkest = baked.darkest.min(level);
                if level > baked.brightest {
                    (baked.brightest, baked.color) = (level, color);
                }
                if draw.factors().is_empty() && level > 0.1 {
                    hues = (hues.0.min(color / level), hues.1.max(color / level));
                }
            }
        }
        let has_one_hue = (hues.1 - hues.0).max_element() < 0.15;
        (is_graded && has_one_hue && baked.brightest > baked.darkest).then_some(baked)
    }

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

pub fn may_be_baked(draw: &Draw) -> bool {
    let uses_color = draw.material.as_ref().is_some_and(|material| material.uses_color);
    uses_color && draw.lights.is_none() && draw.geometry.given.has(AttributeMask::COLOR)
}

/// Deep blue light is still light, though its luminance is low. `light.glsl` agrees.
fn brightness(light: Vec3) -> f32 {
    (luminance(light) + light.max_element()) / 2.0
}

/// Some of a light's colour, and none of its strength. `light.glsl` agrees.
fn tint(light: Vec3) -> Vec3 {
    let level = brightness(light);
    1.0 + (light - level) / (1.5 * level + 0.15)
}
