//! Tells lighting that a program has baked into its vertex colours from plain colouring.

use glam::{Vec3, Vec4Swizzles};

use crate::scene::draw::Draw;
use crate::scene::tone::{Baked, brightness};

/// The lighting in an object's vertex colours. `None` if the colours are not lighting: each
/// triangle has a single colour, all are equally bright, or untextured vertices differ in hue.
pub fn find<'a>(draws: impl Iterator<Item = &'a Draw>, is_model: bool) -> Option<Baked> {
    let mut baked =
        Baked { darkest: f32::MAX, brightest: 0.0, color: Vec3::ONE, is_textured: true, is_model };
    let (mut is_graded, mut hues) = (false, (Vec3::MAX, Vec3::MIN));
    for draw in draws.filter(|draw| draw.may_be_baked()) {
        baked.is_textured &= !draw.factors().is_empty();
        let mut corners = (0..draw.triangle_count()).map(|triangle| draw.colors(triangle));
        is_graded = is_graded || corners.any(|[a, b, c]| a.xyz() != b.xyz() || b.xyz() != c.xyz());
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
