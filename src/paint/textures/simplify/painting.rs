//! A painted texture, and the ordinary image of it for shaders that cannot read its cells.

use glam::{Vec2, Vec4};

use super::grid::{Grid, floor};
use super::{borders, line_cells};
use crate::picture::{Image, color_of};

/// A baked image is enlarged, up to four times, as long as it has no more texels than this.
const MOST_ENLARGED: usize = 256 * 256;

pub struct Painting {
    /// Each texel has the colour of one region.
    pub colors: Grid<[u8; 4]>,
    /// Some texel is not opaque.
    pub has_alpha: bool,
    pub borders: Grid<[u8; 4]>,
    pub lines: Option<Grid<[u8; 4]>>,
}

impl Painting {
    /// The colours with smooth borders, and with the lines drawn in at the strength `ink`.
    pub fn baked(&self, ink: f32) -> Image {
        let fits = |scale: &usize| self.colors.shape.scaled(*scale).area() <= MOST_ENLARGED;
        let mut image = match [4, 2].into_iter().find(fits) {
            Some(scale) => self.enlarged(scale),
            None => self.anti_aliased(),
        };
        if let Some(lines) = &self.lines {
            draw_lines(&mut image, lines, ink);
        }
        image.into()
    }

    fn enlarged(&self, scale: usize) -> Grid<[u8; 4]> {
        let (shape, pixel) = (self.colors.shape.scaled(scale), 1.0 / scale as f32);
        shape.filled(|x, y| {
            let place = (Vec2::new(x as f32, y as f32) + 0.5) * pixel - 0.5;
            let (x, y) = (floor(place.x), floor(place.y));
            let (cell, within) = (self.borders.at(x, y), place - Vec2::new(x as f32, y as f32));
            if cell == borders::PLAIN && !self.has_alpha {
                return self
                    .colors
                    .at(x + i32::from(within.x > 0.5), y + i32::from(within.y > 0.5));
            }
            let color = |dx, dy| color_of(&self.colors.at(x + dx, y + dy));
            let (a, b, c, d) = (color(0, 0), color(1, 0), color(0, 1), color(1, 1));
            let mixed = |shares: Vec2| a.lerp(b, shares.x).lerp(c.lerp(d, shares.x), shares.y);
            bytes(mixed(borders::shares(cell, within, pixel)).with_w(mixed(within).w))
        })
    }

    /// Mixes each texel with the neighbours whose regions reach into it.
    fn anti_aliased(&self) -> Grid<[u8; 4]> {
        self.colors.shape.filled(|x, y| {
            let (x, y) = (x as i32, y as i32);
            let own = self.colors.at(x, y);
            let cells = [(0, 0), (1, 0), (0, 1)].map(|(dx, dy)| self.borders.at(x - dx, y - dy));
            if cells == [borders::PLAIN; 3] {
                return own;
            }
            let [here, before, below] = cells.map(borders::ends);
            let reach = [
                (1, 0, 0.5 - here.x),
                (0, 1, 0.5 - here.z),
                (-1, 0, before.x - 0.5),
                (0, -1, below.z - 0.5),
            ];
            let mixed = reach.into_iter().fold(color_of(&own), |color, (dx, dy, share)| {
                color.lerp(color_of(&self.colors.at(x + dx, y + dy)), share.max(0.0))
            });
            bytes(mixed.with_w(color_of(&own).w))
        })
    }
}

pub fn bytes(color: Vec4) -> [u8; 4] {
    (color * 255.0 + 0.5).as_u8vec4().into()
}

fn draw_lines(image: &mut Grid<[u8; 4]>, lines: &Grid<[u8; 4]>, ink: f32) {
    let size = |grid: &Grid<_>| Vec2::from(grid.shape.size.map(|side| side as f32));
    let (pixel, width) = (size(lines) / size(image), image.shape.size[0]);
    for (y, row) in image.values.chunks_mut(width).enumerate() {
        for (x, color) in row.iter_mut().enumerate() {
            let place = (Vec2::new(x as f32, y as f32) + 0.5) * pixel;
            let texel = place.as_ivec2();
            let cell = lines.at(texel.x, texel.y);
            if cell != line_cells::EMPTY {
                let within = place - texel.as_vec2() - 0.5;
                let coverage = line_cells::coverage(cell, within, 1.5 * pixel.x, pixel.x);
                for level in &mut color[..3] {
                    *level = (f32::from(*level) * (1.0 - ink * coverage) + 0.5) as u8;
                }
            }
        }
    }
}

impl From<Grid<[u8; 4]>> for Image {
    fn from(Grid { shape, values }: Grid<[u8; 4]>) -> Self {
        Self { width: shape.size[0], height: shape.size[1], pixels: values }
    }
}
