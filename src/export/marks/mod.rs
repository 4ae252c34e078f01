//! Draws the marks of a separation as real lines and dots.

mod dots;
mod pencil;
mod ruled;
mod texture_lines;

use glam::{Vec2, Vec3};

pub use dots::Dot;

use super::drawing::PenStrokes;
use super::lines::{ExportPen, LayerKind, Stroke, even_strokes};
use super::separation::{MarkPixel, Separation};
use crate::math::{simplify, smooth};
use crate::style::SurfaceClass;
use crate::style::look::{Marks, Screen, Technique};

/// How many pixels simplifying may move a mark by.
const TOLERANCE: f32 = 0.1;
/// A separation is read pixel by pixel, which leaves small steps in a line and in its width.
const SMOOTHING_ROUNDS: usize = 5;
/// A line with fewer points, which are a pixel or so apart, is a speck.
const FEWEST_POINTS: usize = 3;

#[derive(Default)]
pub struct DrawnMarks {
    pub lines: Vec<PenStrokes>,
    pub dots: Vec<(ExportPen, Vec<Dot>)>,
}

/// The part of a separation that has one look.
#[derive(Clone, Copy)]
struct Area<'a> {
    separation: &'a Separation,
    class: SurfaceClass,
    marks: &'a Marks,
}

impl Area<'_> {
    /// Where another look shows, the density is zero.
    fn at(self, position: Vec2) -> MarkPixel {
        let pixel = self.separation.at(position);
        MarkPixel { density: if pixel.is_of(self.class) { pixel.density } else { 0.0 }, ..pixel }
    }

    /// The step from one mark of a halftone screen to the next.
    fn pitch(self) -> Vec2 {
        (Vec2::from_angle(self.marks.angle.to_radians()) * self.marks.spacing + 0.5).floor()
    }

    /// The least and the greatest that the picture reaches along a direction.
    fn extent(self, along: Vec2) -> [f32; 2] {
        let reach = self.separation.size() * along;
        [reach.min(Vec2::ZERO).element_sum(), reach.max(Vec2::ZERO).element_sum()]
    }
}

pub fn drawn_marks(separation: &Separation) -> DrawnMarks {
    let mut drawn = DrawnMarks::default();
    for (class, look) in separation.looks() {
        let area = Area { separation, class, marks: &look.marks };
        let pen = |opacity| ExportPen { kind: LayerKind::Marks, color: look.marks.color, opacity };
        let mut add =
            |opacity, strokes| drawn.lines.push(PenStrokes { pen: pen(opacity), strokes });
        match (look.technique, look.screen) {
            (Technique::Crosshatch, _) => add(0.9, ruled::hatching(area)),
            (Technique::Halftone, Screen::Lines) => add(1.0, ruled::engraving(area)),
            (Technique::Halftone, Screen::Dots) => drawn.dots.push((pen(1.0), dots::screen(area))),
            (Technique::Halftone, Screen::Noise) => {
                drawn.dots.push((pen(1.0), dots::stipple(area)))
            }
            (Technique::Pencil, _) => add(0.8, pencil::strokes(area)),
            _ => {}
        }
        let (color, opacity) = (look.lines.silhouette.color, look.texture.lines);
        let pen = ExportPen { kind: LayerKind::Texture, color, opacity };
        drawn.lines.push(PenStrokes { pen, strokes: texture_lines::strokes(area) });
    }
    drawn
}

/// Gathers the points of a moving pen into strokes.
#[derive(Default)]
struct Plotter {
    /// The points since the pen went down, with their widths as z.
    points: Vec<Vec3>,
    strokes: Vec<Stroke>,
}

impl Plotter {
    /// A width of zero lifts the pen.
    fn move_to(&mut self, position: Vec2, width: f32) {
        if width > 0.0 { self.points.push(position.extend(width)) } else { self.lift() }
    }

    fn lift(&mut self) {
        if self.points.len() >= FEWEST_POINTS {
            smooth(&mut self.points, SMOOTHING_ROUNDS);
            let simplified =
                |it: Stroke| Stroke { points: simplify(&it.points, |&at| at, TOLERANCE), ..it };
            self.strokes.extend(even_strokes(&self.points).into_iter().map(simplified));
        }
        self.points.clear();
    }
}

#[cfg(test)]
mod tests {
    use std::f32::consts::PI;
    use std::sync::Arc;

    use super::*;
    use crate::picture::Image;
    use crate::style::Style;

    const SIDE: usize = 240;

    /// The marks of a picture whose left half is a wall with this pixel all over it.
    fn marks_of(preset: &str, pixel: impl Fn(usize, usize) -> MarkPixel) -> DrawnMarks {
        let marks = (0..SIDE * SIDE).map(|at| match at % SIDE < SIDE / 2 {
            true => MarkPixel { look: 1, ..pixel(at % SIDE, at / SIDE) },
            false => MarkPixel::default(),
        });
        drawn_marks(&Separation {
            color_clears: 0,
            style: Arc::new(Style::parse(preset, "").0).scaled(1.0),
            fills: Image::from_fn(SIDE, SIDE, |_, _| glam::Vec4::ONE),
            marks: marks.collect(),
            segments: Vec::new(),
        })
    }

    fn coverage(drawn: &DrawnMarks) -> f32 {
        let lines = drawn.lines.iter().flat_map(|it| &it.strokes).map(|it| it.length() * it.width);
        let dots = drawn.dots.iter().flat_map(|it| &it.1).map(|it| PI * it.radius * it.radius);
        lines.chain(dots).sum::<f32>() / (SIDE * SIDE / 2) as f32
    }

    #[test]
    fn a_screen_covers_as_much_as_the_density_says() {
        for (preset, density) in
            [("engraving", 0.2), ("engraving", 0.6), ("halftone", 0.1), ("halftone", 0.5)]
        {
            let found =
                coverage(&marks_of(preset, |_, _| MarkPixel { density, ..Default::default() }));
            assert!((found / density - 1.0).abs() < 0.06, "{preset}: {found} for {density}");
        }
    }

    #[test]
    fn darker_tones_get_more_marks_and_none_stray() {
        for preset in ["crosshatch", "pencil"] {
            let all = [0.0, 0.2, 0.5, 0.9].map(|density| {
                marks_of(preset, |_, _| MarkPixel { density, ..Default::default() })
            });
            let found = all.each_ref().map(coverage);
            assert!(
                found[0] == 0.0 && found.windows(2).all(|it| it[1] > it[0] + 0.04),
                "{found:?}"
            );
            let mut points =
                all[3].lines.iter().flat_map(|it| &it.strokes).flat_map(|it| &it.points);
            assert!(points.all(|it| it.x <= SIDE as f32 / 2.0), "{preset}");
        }
    }

    #[test]
    fn a_line_in_a_texture_is_one_stroke_of_its_width() {
        let across = Vec2::from_angle(1.2);
        let drawn = marks_of("cartoon", |x, y| {
            let away = (Vec2::new(x as f32, y as f32) + 0.5).dot(across) - 100.0;
            MarkPixel {
                ink: ((1.4 - away.abs()).clamp(0.0, 1.0) * 255.0) as u8,
                ..Default::default()
            }
        });
        let all = Vec::from_iter(drawn.lines.iter().flat_map(|it| &it.strokes));
        let [only] = all[..] else { panic!("{all:?}") };
        assert!((only.width - 1.8).abs() < 0.15 && only.length() > 120.0, "{only:?}");
        assert!(only.points.iter().all(|it| (it.dot(across) - 100.0).abs() < 0.2), "{only:?}");
    }
}
