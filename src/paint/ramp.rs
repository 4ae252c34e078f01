//! The 1D texture that turns tone into shadow, normal or highlight.

use crate::gl::Image;
use crate::style::Style;

const TEXELS: usize = 512;

/// RGB is the band's colour, and alpha its gain in hundredths.
pub fn ramp(style: &Style) -> Image {
    let texel = |at: usize| {
        let (color, gain) = match (at as f32 + 0.5) / TEXELS as f32 {
            tone if tone < style.shadow_threshold => (style.shadow_color, 1.0),
            tone if tone > style.highlight_threshold => {
                (style.highlight_color, style.highlight_gain)
            }
            _ => (style.normal_color, 1.0),
        };
        (color * 255.0).extend(gain * 100.0).round().as_u8vec4().to_array()
    };
    Image { width: TEXELS, height: 1, pixels: (0..TEXELS).map(texel).collect() }
}
