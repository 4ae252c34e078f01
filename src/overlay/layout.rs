//! What each part of the overlay says, and where it goes.

use noto_sans_mono_bitmap::RasterHeight::{Size16, Size24};

use super::card::{Color, Font, INK, PAPER, TextLine, card};
use super::{Contents, Label, PixelBlock};
use crate::picture::Image;

const FAINT: Color = [196, 192, 208, 255];
const AMBER: Color = [255, 200, 96, 255];
const RED: Color = [255, 128, 112, 255];
const MOST_LINES: usize = 10;
const LONGEST_LINE: usize = 76;

struct OverlayLayout {
    size: [i32; 2],
    body: Font,
    title: Font,
    /// The size of one of the font's pixels, in pixels of the window.
    zoom: usize,
    margin: i32,
}

pub fn sprites(contents: &Contents, size: [i32; 2]) -> Vec<PixelBlock> {
    let layout = OverlayLayout::new(size);
    let mut sprites: Vec<_> = contents.split.iter().flat_map(|name| layout.split(name)).collect();
    sprites.extend(contents.stats.as_deref().map(|lines| layout.stats(lines)));
    sprites.extend(contents.help.as_deref().map(|rows| layout.help(rows)));
    sprites.extend(contents.label.as_ref().map(|label| layout.label(label)));
    sprites
}

fn plain(font: Font, text: &str, color: Color) -> TextLine {
    TextLine { font, spans: vec![(text.into(), color)] }
}

impl OverlayLayout {
    fn new(size: [i32; 2]) -> Self {
        let side = size[0].min(size[1]);
        let font = |is_large| Font(if is_large { Size24 } else { Size16 });
        let (body, zoom) = (font(side >= 700), (side as usize / 1000).max(1));
        Self {
            size,
            body,
            title: font(side >= 400),
            zoom,
            margin: (body.height() * zoom) as i32 * 5 / 8,
        }
    }

    /// Zooms a card and positions it. `corner` gives the bottom left corner from the zoomed card's
    /// size.
    fn sprite(&self, card: Image, corner: impl FnOnce([i32; 2]) -> [i32; 2]) -> PixelBlock {
        let (width, height) = (card.width * self.zoom, card.height * self.zoom);
        let pixel =
            |at: usize| card.pixels[at / width / self.zoom * card.width + at % width / self.zoom];
        let image = Image { width, height, pixels: (0..width * height).map(pixel).collect() };
        PixelBlock { corner: corner([width as i32, height as i32]), image }
    }

    fn label(&self, label: &Label) -> PixelBlock {
        let text_width = (self.size[0] - 2 * self.margin).max(0) as usize / self.zoom;
        let text_width =
            text_width.saturating_sub(2 * self.body.margin()).min(LONGEST_LINE * self.body.width());
        let mut lines =
            self.title.wrap(&label.title, if label.is_error { RED } else { PAPER }, text_width);
        lines.extend(self.body.wrap(
            &label.detail,
            if label.is_error { PAPER } else { FAINT },
            text_width,
        ));
        if lines.len() > MOST_LINES {
            lines.splice(MOST_LINES - 1.., [plain(self.body, "...", FAINT)]);
        }
        // The label sits above where most games have a status bar.
        self.sprite(card(&lines, self.body, !label.is_error), |[width, height]| {
            [(self.size[0] - width) / 2, (self.size[1] / 7).min(self.size[1] - height)]
        })
    }

    fn stats(&self, lines: &[String]) -> PixelBlock {
        let colors = [AMBER].into_iter().chain(std::iter::repeat(PAPER));
        let lines: Vec<_> =
            lines.iter().zip(colors).map(|(it, color)| plain(self.body, it, color)).collect();
        self.sprite(card(&lines, self.body, false), |[width, height]| {
            [self.size[0] - width - self.margin, self.size[1] - height - self.margin]
        })
    }

    fn help(&self, rows: &[(String, &str)]) -> PixelBlock {
        let column = rows.iter().map(|row| row.0.chars().count()).max().unwrap_or(0) + 2;
        let rows = rows.iter().map(|(keys, action)| TextLine {
            font: self.body,
            spans: vec![(format!("{keys:column$}"), AMBER), (action.to_string(), PAPER)],
        });
        let lines: Vec<_> = [plain(self.title, "inkgl", PAPER)].into_iter().chain(rows).collect();
        self.sprite(card(&lines, self.body, false), |[width, height]| {
            [(self.size[0] - width) / 2, (self.size[1] - height) / 2]
        })
    }

    fn split(&self, name: &str) -> [PixelBlock; 3] {
        let (middle, zoom) = (self.size[0] / 2, self.zoom as i32);
        let shade = [INK[0], INK[1], INK[2], 160];
        let height = (self.size[1] as usize).div_ceil(self.zoom);
        let divider =
            Image { width: 4, height, pixels: [shade, PAPER, PAPER, shade].repeat(height) };
        let tag = |text| card(&[plain(self.body, text, PAPER)], self.body, true);
        [
            self.sprite(divider, |_| [middle - 2 * zoom, 0]),
            self.sprite(tag("original"), |[width, _]| [middle - self.margin - width, self.margin]),
            self.sprite(tag(name), |_| [middle + self.margin, self.margin]),
        ]
    }
}
