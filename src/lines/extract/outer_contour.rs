//! Finds an object's outer contour from the pixels that the object covers, which gives the stencil
//! technique's outline without a stencil buffer.

use glam::{IVec2, Vec2, Vec3};

use super::classify::Line;
use crate::math::{Camera, Interval};

/// How far outside an outline we look for more of the object, in pixels.
const PROBE: f32 = 1.2;

pub struct CoverageMask {
    /// The position of the mask's first pixel, from the middle of the viewport.
    origin: IVec2,
    size: IVec2,
    covered: Vec<bool>,
}

impl CoverageMask {
    pub fn new(triangles: impl Iterator<Item = [Vec3; 3]>, camera: &Camera) -> Self {
        let polygons: Vec<_> = triangles.map(|corners| in_front(corners, camera)).collect();
        let corners = polygons.iter().flatten().flatten();
        let (low, high) =
            corners.fold((Vec2::MAX, Vec2::MIN), |(low, high), &at| (low.min(at), high.max(at)));
        let reach = camera.half_size * Camera::MARGIN + 4.0;
        let origin = low.max(-reach).min(reach).floor().as_ivec2();
        let size = (high.max(-reach).min(reach).ceil().as_ivec2() - origin).max(IVec2::ZERO);
        let mut mask = Self { origin, size, covered: vec![false; size.element_product() as usize] };
        polygons.iter().for_each(|sides| mask.fill(sides));
        mask
    }

    /// Fills a convex polygon, between the leftmost and rightmost crossing of each row.
    fn fill(&mut self, sides: &[[Vec2; 2]]) {
        let origin = self.origin.as_vec2() + 0.5;
        let (low, high) = sides
            .iter()
            .flatten()
            .fold((f32::MAX, f32::MIN), |(low, high), at| (low.min(at.y), high.max(at.y)));
        for row in ((low - origin.y).ceil() as i32).max(0)
            ..((high - origin.y).ceil() as i32).min(self.size.y)
        {
            let y = origin.y + row as f32;
            let crossings = sides
                .iter()
                .filter(|[a, b]| (a.y <= y) != (b.y <= y))
                .map(|[a, b]| a.x + (b.x - a.x) * (y - a.y) / (b.y - a.y));
            let (left, right) = crossings
                .fold((f32::MAX, f32::MIN), |(left, right), x| (left.min(x), right.max(x)));
            // The span is a little wide, so that rounding leaves no cracks between triangles.
            let [left, right] = [left - 0.05, right + 0.05]
                .map(|x| ((x - origin.x).ceil() as i32).clamp(0, self.size.x) as usize);
            self.covered[(row * self.size.x) as usize..][left..right.max(left)].fill(true);
        }
    }

    fn covers(&self, position: Vec2) -> bool {
        let at = position.floor().as_ivec2().saturating_sub(self.origin);
        at.cmpge(IVec2::ZERO).all()
            && at.cmplt(self.size).all()
            && self.covered[(at.y * self.size.x + at.x) as usize]
    }

    /// Adds the parts of an outline that have nothing of the object beyond them.
    pub fn add_outer_parts(&self, line: &Line, camera: &Camera, outer: &mut Vec<Line>) {
        let Some(line) =
            line.with_surface_on_left().cut(camera.in_view(line.with_surface_on_left().ends))
        else {
            return;
        };
        let [start, end] = line.ends.map(|end| camera.project(end).truncate());
        let outward = -(end - start).normalize_or_zero().perp() * PROBE;
        let steps = start.distance(end) as usize + 1;
        let mut from = None;
        for step in 0..=steps {
            let is_outer = step < steps
                && !self.covers(start.lerp(end, (step as f32 + 0.5) / steps as f32) + outward);
            let t = camera.perspective_t(line.ends, step as f32 / steps as f32);
            match from {
                None if is_outer => from = Some(t),
                Some(first) if !is_outer => {
                    outer.push(line.part([first, t]));
                    from = None;
                }
                _ => {}
            }
        }
    }
}

/// The sides, in pixels, of the part of a triangle that is past the near plane. The side along
/// that plane is included, in no particular order.
fn in_front([a, b, c]: [Vec3; 3], camera: &Camera) -> Vec<[Vec2; 2]> {
    let (mut sides, mut cuts) = (Vec::with_capacity(4), Vec::new());
    for (start, end) in [(a, b), (b, c), (c, a)] {
        let mut ahead = Interval::WHOLE;
        let [first, last] = [start, end].map(|point| camera.clip(point));
        ahead.cut(first.w + first.z, last.w + last.z);
        if let Some(part) = ahead.remainder() {
            let side = part.map(|t| camera.project(start.lerp(end, t)).truncate());
            cuts.extend(
                side.into_iter().zip(part).filter(|&(_, t)| 0.0 < t && t < 1.0).map(|(at, _)| at),
            );
            sides.push(side);
        }
    }
    sides.extend(<[Vec2; 2]>::try_from(cuts));
    sides
}
