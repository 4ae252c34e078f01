//! A stroke as a strip of quads: jittered, overshot and tapered as the style says.

use bytemuck::{Pod, Zeroable};
use glam::{Vec2, Vec3};

use super::paths::{Path, Point};
use super::shaping::length;
use super::wobble::wobble;
use crate::style::look::{Hidden, Lines};

/// Pixels over which a stroke swells to its full width.
const SWELL: f32 = 28.0;

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct Vertex {
    pub position: Vec2,
    pub color: [f32; 4],
    /// In pixels: from the start, to the end, to the right, and the stroke's radius.
    pub place: [f32; 4],
    /// 1 if the stroke is dashed, and 1 if it is textured.
    pub manner: [f32; 2],
}

/// How one stroke is drawn.
pub struct Ribbon<'a> {
    pub lines: &'a Lines,
    pub color: Vec3,
    pub half_size: Vec2,
    /// Drawn once, with a steady hand.
    pub is_ruled: bool,
}

impl Ribbon<'_> {
    pub fn add(&self, path: &Path, vertices: &mut Vec<Vertex>) {
        let is_ruled = self.is_ruled || path.is_hidden;
        for pass in 0..if is_ruled { 1 } else { self.lines.strokes.passes } {
            let mut points = if is_ruled { path.points.clone() } else { self.by_hand(path, pass) };
            if path.is_hidden {
                let fainter = if self.lines.hidden == Hidden::Dashed { 0.8 } else { 0.3 };
                points
                    .iter_mut()
                    .for_each(|it| (it.width, it.opacity) = (it.width * 0.6, it.opacity * fainter));
            }
            let is_dashed = path.is_hidden && self.lines.hidden == Hidden::Dashed;
            self.strip(
                &points,
                path.is_closed,
                [is_dashed, !is_ruled && self.lines.strokes.is_textured()],
                vertices,
            );
        }
    }

    fn by_hand(&self, path: &Path, pass: u32) -> Vec<Point> {
        let (style, total) = (&self.lines.strokes, length(&path.points));
        // A short stroke that tapered fully would be all ends.
        let taper = 0.85 * style.taper * (total / (2.0 * SWELL)).clamp(0.4, 1.0);
        let mut drawn = 0.0;
        let mut points = path.points.clone();
        for (at, point) in points.iter_mut().enumerate() {
            drawn += point.at.distance(path.points[at.saturating_sub(1)].at);
            if style.jitter > 0.0 {
                // A thin line is on something small, which has no room for a loose hand.
                let looseness =
                    style.jitter * (point.width / 1.5).min(1.0) * if pass == 0 { 0.5 } else { 1.0 };
                let wobble = wobble(point.anchor, point.pixel, pass);
                point.at += wobble.truncate().truncate() * looseness;
                point.width *= 1.0 + 0.25 * wobble.z;
            }
            let swollen = if path.is_closed {
                1.0
            } else {
                (drawn.min(total - drawn) / SWELL.min(total / 2.0)).clamp(0.0, 1.0)
            };
            point.width *=
                (1.0 - taper * (1.0 - swollen).powi(2)) * if pass == 0 { 1.0 } else { style.thin };
        }
        if !path.is_closed {
            // Past the end of a curve, a straight overshoot looks like a stray line.
            let straightness = points[0].at.distance(points[points.len() - 1].at) / total.max(1.0);
            let overshoot =
                style.overshoot.min(total / 5.0) * (straightness * 20.0 - 19.0).clamp(0.2, 1.0);
            for (end, next) in [(0, 1), (points.len() - 1, points.len() - 2)] {
                let outward = (points[end].at - points[next].at).normalize_or_zero();
                points[end].at += outward * overshoot;
            }
        }
        points
    }

    fn strip(
        &self,
        points: &[Point],
        is_closed: bool,
        manner: [bool; 2],
        vertices: &mut Vec<Vertex>,
    ) {
        let (last, total) = (points.len() - 1, length(points));
        let direction = |from: usize| (points[from + 1].at - points[from].at).normalize_or(Vec2::X);
        let mut drawn = 0.0;
        let mut previous: Option<[Vertex; 2]> = None;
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
            let unending = if is_closed { 1000.0 } else { 0.0 };
            let pair = [-radius - 0.5, radius + 0.5].map(|aside| Vertex {
                position: (point.at + along * cap + right * aside) / self.half_size,
                color: self.color.extend(opacity).to_array(),
                place: [drawn + cap + unending, total - drawn - cap + unending, aside, radius],
                manner: manner.map(f32::from),
            });
            if let Some([left, right]) = previous.replace(pair) {
                vertices.extend([left, right, pair[1], pair[0]]);
            }
        }
    }
}
