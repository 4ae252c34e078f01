//! A stroke as a strip of triangles.

use bytemuck::{Pod, Zeroable};
use glam::Vec2;

use super::hand::Hand;
use super::paths::Path;
use super::point::{Point, length};
use super::projector::pen;
use crate::style::look::{Hidden, Lines};

/// How far, in pixels, a stroke's rim may move when points are left out.
const MAX_DRIFT: f32 = 0.15;

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct RibbonVertex {
    pub position: Vec2,
    pub color: [f32; 4],
    /// In pixels: the vertex's distance from the start, to the end and to the right of the path,
    /// and then the stroke's radius.
    pub offsets: [f32; 4],
    /// The scale of the dashes, and that of the texture. Each is zero if the stroke has none.
    pub flags: [f32; 2],
}

/// Scratch buffers that are kept from one frame to the next.
#[derive(Default)]
pub struct RibbonBuffers {
    points: Vec<Point>,
    pairs: Vec<[RibbonVertex; 2]>,
    /// The strokes inside the viewport, and those that cross its edge. Software drivers take a slow
    /// path for all the vertices near one that must be clipped.
    strips: [Vec<RibbonVertex>; 2],
}

pub struct Ribbons<'a> {
    lines: &'a Lines,
    half_size: Vec2,
    buffers: &'a mut RibbonBuffers,
}

impl<'a> Ribbons<'a> {
    pub fn new(lines: &'a Lines, half_size: Vec2, buffers: &'a mut RibbonBuffers) -> Self {
        buffers.strips.iter_mut().for_each(Vec::clear);
        Self { lines, half_size, buffers }
    }

    pub fn inner_strip(&mut self) -> &mut Vec<RibbonVertex> {
        &mut self.buffers.strips[0]
    }

    pub fn strips(&mut self) -> &mut [Vec<RibbonVertex>; 2] {
        &mut self.buffers.strips
    }

    pub fn add(&mut self, path: &Path, hand: Hand) {
        for pass in 0..hand.passes(path, self.lines) {
            hand.draw(path, self.lines, pass, &mut self.buffers.points);
            drop_needless(&mut self.buffers.points);
            let is_dashed = path.is_hidden && self.lines.hidden == Hidden::Dashed;
            self.build_pairs(
                path,
                [is_dashed, hand.is_free_on(path) && self.lines.strokes.is_textured()],
            );
            let RibbonBuffers { pairs, strips, .. } = self.buffers;
            let vertices = pairs.as_flattened();
            let crosses = vertices.iter().any(|it| it.position.abs().max_element() >= 1.0);
            // Triangles with no area lead from one stroke to the next.
            let strip = &mut strips[usize::from(crosses)];
            strip.extend(vertices.first());
            strip.extend_from_slice(vertices);
            strip.extend(vertices.last());
        }
    }

    /// Fills `pairs` with the left and right vertices at each point.
    fn build_pairs(&mut self, path: &Path, flags: [bool; 2]) {
        let RibbonBuffers { points, pairs, .. } = self.buffers;
        let (color, is_closed) = (pen(self.lines, path.kind).color, path.is_closed);
        let scale = self.lines.scale;
        pairs.clear();
        let (last, total) = (points.len() - 1, length(points));
        let direction = |from: usize| (points[from + 1].at - points[from].at).normalize_or(Vec2::X);
        let mut drawn = 0.0;
        for (at, point) in points.iter().enumerate() {
            drawn += point.at.distance(points[at.saturating_sub(1)].at);
            let before = direction(if at > 0 {
                at - 1
            } else if is_closed {
                last - 1
            } else {
                0
            });
            let after = direction(if at < last {
                at
            } else if is_closed {
                0
            } else {
                last - 1
            });
            let along = (before + after).normalize_or(after);
            let right = -along.perp() / along.dot(after).max(0.6);
            let Point { width, opacity, .. } = point.at_least_a_pixel_wide();
            let radius = width / 2.0;
            let cap = if is_closed {
                0.0
            } else {
                (f32::from(at == last) - f32::from(at == 0)) * (radius + 0.5)
            };
            // A loop has no ends for caps to be drawn at.
            let loop_padding = if is_closed { 1000.0 * scale } else { 0.0 };
            let pair = [-radius - 0.5, radius + 0.5].map(|aside| RibbonVertex {
                position: (point.at + along * cap + right * aside) / self.half_size,
                color: color.extend(opacity).to_array(),
                offsets: [
                    drawn + cap + loop_padding,
                    total - drawn - cap + loop_padding,
                    aside,
                    radius,
                ],
                flags: flags.map(|it| f32::from(it) * scale),
            });
            pairs.push(pair);
        }
    }
}

/// Leaves out the points that the stroke would pass through anyway, as wide and as strong.
fn drop_needless(points: &mut Vec<Point>) {
    let mut kept = 0;
    // Each dropped point moves the stroke a little, and the moves add up until a point is kept.
    let mut drift = 0.0;
    for at in 1..points.len() - 1 {
        let (before, point, after) = (points[kept], points[at], points[at + 1]);
        let [first, second] = [before, after].map(|other| other.at.distance(point.at));
        let expected = before.towards(after, first / (first + second));
        let stray = expected.at.distance(point.at) + (expected.width - point.width).abs() / 2.0;
        drift += stray + (expected.opacity - point.opacity).abs() * 4.0;
        if drift.is_nan() || drift > MAX_DRIFT {
            (kept, drift) = (kept + 1, 0.0);
            points[kept] = point;
        }
    }
    points.drain(kept + 1..points.len() - 1);
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::math::nearest_on_segment;

    fn point(at: Vec2, width: f32) -> Point {
        Point { at, width, pixel: 1.0, opacity: 1.0, ..Point::default() }
    }

    #[test]
    fn a_straight_stroke_keeps_its_ends_and_where_its_width_turns() {
        let widths = [1.0, 2.0, 3.0, 3.0, 3.0, 3.0];
        let along = (0u8..).zip(widths).map(|(at, it)| point(Vec2::X * 7.0 * f32::from(at), it));
        let mut points: Vec<_> = along.collect();
        drop_needless(&mut points);
        assert_eq!(points.iter().map(|it| it.at.x).collect::<Vec<_>>(), [0.0, 14.0, 35.0]);
    }

    proptest! {
        #[test]
        fn no_point_is_left_far_from_the_stroke(turns in prop::collection::vec(-0.06..0.06f32, 1..80)) {
            let (mut all, mut heading) = (vec![point(Vec2::ZERO, 2.0)], 0.0);
            for turn in turns {
                heading += turn;
                all.push(point(all[all.len() - 1].at + Vec2::from_angle(heading) * 7.0, 2.0));
            }
            let mut kept = all.clone();
            drop_needless(&mut kept);
            for Point { at, .. } in all {
                let nearest = kept.windows(2).map(|it| nearest_on_segment(at, [it[0].at, it[1].at]));
                prop_assert!(nearest.map(|it| it.distance(at)).fold(f32::MAX, f32::min) < MAX_DRIFT + 1e-3);
            }
        }
    }
}
