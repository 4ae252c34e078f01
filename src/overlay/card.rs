//! Text on a dark card with round corners.

use glam::Vec2;
use noto_sans_mono_bitmap::{FontWeight, RasterHeight, get_raster, get_raster_width};

use crate::picture::Image;

pub type Color = [u8; 4];

pub const INK: Color = [20, 18, 28, 228];
pub const PAPER: Color = [250, 246, 236, 255];
const EDGE: Color = [250, 246, 236, 56];

#[derive(Clone, Copy)]
pub struct Font(pub RasterHeight);

pub struct TextLine {
    pub font: Font,
    pub spans: Vec<(String, Color)>,
}

impl Font {
    pub fn width(self) -> usize {
        get_raster_width(FontWeight::Regular, self.0)
    }

    pub fn height(self) -> usize {
        self.0.val()
    }

    /// The margin to the left and right of a card's text, in pixels.
    pub fn margin(self) -> usize {
        self.height() * 3 / 4
    }

    /// Wraps text into lines of at most `width` pixels, broken after a space or a slash where
    /// possible.
    pub fn wrap(self, text: &str, color: Color, width: usize) -> Vec<TextLine> {
        let most = (width / self.width()).max(1);
        let mut lines = Vec::new();
        for paragraph in text.lines() {
            let mut rest = &Vec::from_iter(paragraph.chars())[..];
            while !rest.is_empty() {
                let gap =
                    || rest[..most].iter().rposition(|it| " /\\".contains(*it)).map(|at| at + 1);
                let end = if rest.len() <= most { rest.len() } else { gap().unwrap_or(most) };
                let line = String::from_iter(&rest[..end]).trim_end().into();
                lines.push(TextLine { font: self, spans: vec![(line, color)] });
                rest = &rest[end..];
            }
        }
        lines
    }
}

impl TextLine {
    fn characters(&self) -> impl Iterator<Item = (char, Color)> {
        self.spans
            .iter()
            .flat_map(|(text, color)| text.chars().map(|character| (character, *color)))
    }

    fn width(&self) -> usize {
        self.characters().count() * self.font.width()
    }
}

/// Draws lines of text on a card. The `body` font sets the scale of the margins.
pub fn card(lines: &[TextLine], body: Font, is_centred: bool) -> Image {
    let (side, end, gap) = (body.margin(), body.height() * 3 / 8, body.height() / 8);
    let text_width = lines.iter().map(TextLine::width).max().unwrap_or(0);
    let text_height: usize = lines.iter().map(|line| line.font.height() + gap).sum();
    let mut image = blank(text_width + 2 * side, text_height + 2 * end, body.height() as f32 / 2.0);
    let mut top = image.height - end - gap / 2;
    for line in lines {
        let left = side + if is_centred { (text_width - line.width()) / 2 } else { 0 };
        for (column, (character, [red, green, blue, _])) in line.characters().enumerate() {
            let glyph = |character| get_raster(character, FontWeight::Regular, line.font.0);
            let rows = glyph(character).or(glyph('?')).into_iter().flat_map(|glyph| glyph.rows());
            for (down, row) in rows.enumerate() {
                let start = (top - 1 - down) * image.width + left + column * line.font.width();
                for (pixel, &coverage) in image.pixels[start..].iter_mut().zip(row) {
                    // Light strokes on a dark ground look thinner than they are.
                    let coverage = (f32::from(coverage) / 255.0).powf(0.75) * 255.0;
                    blend(pixel, [red, green, blue, coverage as u8]);
                }
            }
        }
        top -= line.font.height() + gap;
    }
    image
}

fn blank(width: usize, height: usize, radius: f32) -> Image {
    let half = Vec2::new(width as f32, height as f32) / 2.0;
    let pixel = |at: usize| {
        let position = Vec2::new((at % width) as f32, (at / width) as f32) + 0.5 - half;
        let depth = radius - (position.abs() - half + radius).max(Vec2::ZERO).length();
        let scaled = |alpha: u8, fraction: f32| (f32::from(alpha) * fraction.clamp(0.0, 1.0)) as u8;
        let mut pixel = INK;
        blend(&mut pixel, [EDGE[0], EDGE[1], EDGE[2], scaled(EDGE[3], 1.5 - depth)]);
        pixel[3] = scaled(pixel[3], depth + 0.5);
        pixel
    };
    Image { width, height, pixels: (0..width * height).map(pixel).collect() }
}

/// Blends `over` into a pixel, by the alpha of `over`.
fn blend(pixel: &mut [u8; 4], over: [u8; 4]) {
    let alpha = u32::from(over[3]);
    for (channel, new) in pixel.iter_mut().zip([over[0], over[1], over[2], u8::MAX]) {
        *channel =
            ((u32::from(*channel) * (255 - alpha) + u32::from(new) * alpha + 127) / 255) as u8;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_accented_letter_has_its_own_glyph() {
        for font in [RasterHeight::Size16, RasterHeight::Size24].map(Font) {
            let drawn = |letter: char| {
                card(&font.wrap(&letter.to_string(), PAPER, 100), font, false).pixels
            };
            assert!(drawn('\u{4e00}') == drawn('?'));
            for (accented, plain) in [('é', 'e'), ('Ü', 'U'), ('ñ', 'n'), ('ł', 'l'), ('ő', 'o')]
            {
                assert!(![drawn(plain), drawn('?')].contains(&drawn(accented)), "{accented}");
            }
        }
    }
}
