//! The scene's lines as the strokes of a pen plotter.

mod cutting;
mod grid;
mod joining;
mod route;
#[cfg(test)]
mod tests;

use glam::Vec2;

use super::segment::{ExportPen, PenSegment};
use super::subpasses::VisibleSubpass;
use crate::math::Rect;

/// A line that the style thins to fewer pixels than this is left out.
const THINNEST: f32 = 0.2;
/// A stroke shorter than this many pixels is left out.
const SHORTEST: f32 = 1.0;

/// A plotter's strokes, in pixels from the top left of the picture.
pub struct Drawing {
    pub size: [u32; 2],
    /// One layer for each pen. The layers of one kind of line are adjacent, and silhouettes come
    /// last.
    pub layers: Vec<Layer>,
}

pub struct Layer {
    pub pen: ExportPen,
    pub strokes: Vec<Stroke>,
}

pub struct Stroke {
    /// At least two points. A loop's last point repeats its first.
    pub points: Vec<Vec2>,
    pub width: f32,
}

impl Drawing {
    pub fn new(shown: &[VisibleSubpass], size: [u32; 2]) -> Result<Self, String> {
        let [width, height] = size.map(|side| side.min(i32::MAX as u32) as i32);
        let mut segments = Vec::new();
        for visible in shown {
            let all = visible.subpass.segments.as_ref().ok_or(
                "cannot find the hidden lines: the depth buffer is missing, multisampled or over 64 megapixels",
            )?;
            let Some(area) = visible.subpass.area.intersect(Rect { x: 0, y: 0, width, height })
            else {
                continue;
            };
            for segment in all.iter().filter(|it| it.is_valid()).filter_map(|it| it.within(area)) {
                segment.add_uncovered(|position| visible.is_covered(position), &mut segments);
            }
        }
        let drawing = Self::of_segments(segments, size);
        match drawing.layers.is_empty() {
            true => Err("the frame has no visible lines to export".into()),
            false => Ok(drawing),
        }
    }

    /// The segments must lie in the picture.
    fn of_segments(segments: Vec<PenSegment>, size: [u32; 2]) -> Self {
        let picture = Vec2::from_array(size.map(|side| side as f32));
        let mut layers: Vec<Layer> = Vec::new();
        for PenSegment { ends, width, pen } in cutting::without_overlaps(segments) {
            let at = layers.iter().position(|layer| layer.pen == pen).unwrap_or_else(|| {
                layers.push(Layer { pen, strokes: Vec::new() });
                layers.len() - 1
            });
            let points = ends.map(|end| Vec2::new(end.x, picture.y - end.y)).into();
            layers[at].strokes.push(Stroke { points, width });
        }
        layers.sort_by_key(|layer| std::cmp::Reverse(layer.pen.kind as u8));
        for Layer { strokes, .. } in &mut layers {
            *strokes = joining::joined(std::mem::take(strokes));
            strokes.iter_mut().for_each(Stroke::simplify);
            strokes.retain(|stroke| stroke.length() >= SHORTEST);
        }
        layers.retain(|layer| !layer.strokes.is_empty());
        joining::snap_ends(&mut Vec::from_iter(layers.iter_mut().flat_map(|it| &mut it.strokes)));
        let mut pen_position = Vec2::ZERO;
        for Layer { strokes, .. } in &mut layers {
            strokes.iter_mut().for_each(Stroke::drop_straight_points);
            *strokes = route::ordered(std::mem::take(strokes), &mut pen_position, picture);
        }
        Self { size, layers }
    }
}

impl PenSegment {
    fn is_valid(&self) -> bool {
        self.ends.iter().all(|end| end.is_finite()) && (THINNEST..f32::MAX).contains(&self.width)
    }
}
