//! Orders a frame's lines as the strokes of a pen plotter: each once, joined, and with little travel.

mod cutting;
mod grid;
mod joining;
mod route;
#[cfg(test)]
mod tests;

use glam::Vec2;
use rustc_hash::FxHashMap;

use super::lines::{ExportPen, PenSegment, Stroke, THINNEST};
use super::subpasses::VisibleSubpass;
use crate::math::Rect;

/// A stroke shorter than this many pixels is left out: of bare outlines, and of any other lines.
const SHORTEST: [f32; 2] = [1.0, 0.3];

/// All that one pen draws, in the window.
pub struct PenStrokes {
    pub pen: ExportPen,
    pub strokes: Vec<Stroke>,
}

/// The lines of the scene's subpasses that are in the picture, and not under a later subpass.
pub fn shown_segments(shown: &[VisibleSubpass], window: Rect) -> Result<Vec<PenSegment>, String> {
    let mut segments = Vec::new();
    for visible in shown {
        let all = visible.subpass.segments.as_ref().ok_or(
            "cannot find the hidden lines: the depth buffer is missing, multisampled or over 64 megapixels",
        )?;
        let Some(area) = visible.subpass.area.intersect(window) else { continue };
        for segment in within(all, area) {
            segment.add_uncovered(|position| visible.is_covered(position), &mut segments);
        }
    }
    Ok(segments)
}

/// The parts of segments that lie in an area and are wide enough to draw.
pub fn within(segments: &[PenSegment], area: Rect) -> impl Iterator<Item = PenSegment> {
    let is_valid = |it: &&PenSegment| {
        it.ends.iter().all(|end| end.is_finite()) && (THINNEST..f32::MAX).contains(&it.width)
    };
    segments.iter().filter(is_valid).filter_map(move |it| it.within(area))
}

/// Joins segments into strokes. Bare outlines also get their gaps closed.
pub fn joined(segments: Vec<PenSegment>, is_bare: bool) -> Vec<PenStrokes> {
    let (mut pens, mut indices) = (Vec::<PenStrokes>::new(), FxHashMap::default());
    for PenSegment { ends, width, pen } in cutting::without_overlaps(segments) {
        let key = (pen.kind, pen.color.extend(pen.opacity).to_array().map(f32::to_bits));
        let at = *indices.entry(key).or_insert_with(|| {
            pens.push(PenStrokes { pen, strokes: Vec::new() });
            pens.len() - 1
        });
        pens[at].strokes.push(Stroke { points: ends.into(), width });
    }
    for PenStrokes { strokes, .. } in &mut pens {
        *strokes = joining::joined(std::mem::take(strokes), is_bare);
        strokes.iter_mut().for_each(Stroke::simplify);
        strokes.retain(|stroke| stroke.length() >= SHORTEST[usize::from(!is_bare)]);
    }
    if is_bare {
        joining::snap_ends(&mut Vec::from_iter(pens.iter_mut().flat_map(|it| &mut it.strokes)));
    }
    pens.iter_mut().flat_map(|it| &mut it.strokes).for_each(Stroke::drop_straight_points);
    pens
}

/// Sorts the pens by their layers, and each one's strokes into a route that starts at the top left.
pub fn routed(mut pens: Vec<PenStrokes>, picture: Vec2) -> Vec<PenStrokes> {
    pens.retain(|it| !it.strokes.is_empty());
    pens.sort_by_key(|it| it.pen.kind);
    let mut pen_position = picture.with_x(0.0);
    for PenStrokes { strokes, .. } in &mut pens {
        *strokes = route::ordered(std::mem::take(strokes), &mut pen_position, picture);
    }
    pens
}
