//! The 1D texture that turns tone into a flat level. RGB is the level's colour, and alpha its gain
//! in hundredths.

use glam::Vec3;

use crate::picture::{Image, color_of};
use crate::style::Look;
use crate::style::look::{Bands, Cel, Technique};

const TEXELS: usize = 1024;

pub fn ramp(look: &Look) -> Image {
    Image::from_fn(TEXELS, 1, |at, _| {
        let tone = (at as f32 + 0.5) / TEXELS as f32;
        let (color, gain) = match look.technique {
            Technique::Cel => (level(&look.cel, tone), 1.0),
            Technique::Custom if look.cel.ramp.is_some() => (level(&look.cel, tone), 1.0),
            _ => band(&look.bands, tone),
        };
        color.extend(gain / 2.55)
    })
}

fn band(bands: &Bands, tone: f32) -> (Vec3, f32) {
    if tone < bands.shadow_threshold {
        (bands.shadow_color, 1.0)
    } else if tone > bands.highlight_threshold {
        (bands.highlight_color, bands.highlight_gain)
    } else {
        (bands.normal_color, 1.0)
    }
}

fn level(cel: &Cel, tone: f32) -> Vec3 {
    if let Some(image) = &cel.ramp {
        let column = (tone * image.width as f32) as usize;
        return color_of(&image.pixels[image.height / 2 * image.width + column]).truncate();
    }
    let last = cel.colors.len() - 1;
    let levels = if cel.levels == 0 { last + 1 } else { cel.levels as usize } as f32;
    let height = if levels > 1.0 { (tone * levels).floor() / (levels - 1.0) } else { 1.0 };
    let position = height * last as f32;
    cel.colors[position as usize]
        .lerp(cel.colors[(position as usize + 1).min(last)], position.fract())
}
