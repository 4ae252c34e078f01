//! Finds the objects that walls hide. Games draw many, and each would cost shading, welding and ink.

use glam::{DVec3, Mat4, Vec2, Vec3, Vec3Swizzles, Vec4, Vec4Swizzles};

use crate::math::Bounds;
use crate::scene::draw::{Culling, Draw};
use crate::scene::raster_state::RasterState;

/// Normalised depth by which an object must lie behind: several steps of a 16-bit buffer.
const DEPTH_MARGIN: f32 = 2e-4;
/// Pixels round an object that must be covered too, since its outline lies there.
const INK: f32 = 2.0;
/// Pixels by which a triangle is enlarged, so that rounding opens no cracks between neighbours.
const OVERLAP: f64 = 0.02;
/// A draw whose triangles have fewer pixels each than this hides too little to be worth the work.
const LEAST_PIXELS: f32 = 40.0;
/// Looking through this many blockers takes about as long as styling one triangle.
const BLOCKERS_FOR_A_TRIANGLE: usize = 200;

/// The triangles of a stage that are known to be in the depth buffer.
#[derive(Default)]
pub struct OcclusionCuller {
    /// From clip space to pixels in the viewport, and a depth that is lower if nearer.
    to_pixels: Mat4,
    size: Vec2,
    margin: f32,
    /// Draws before this one have been looked at.
    next_draw: usize,
    /// Left, bottom, and minus right and top. They lie apart, since they rule out nearly all.
    boxes: Vec<Vec4>,
    triangles: Vec<Occluder>,
    corners: Vec<Vec4>,
    near: Vec<Outline>,
    /// A bit for each pixel that is covered.
    rows: Vec<u64>,
}

struct Occluder {
    corners: [Vec4; 3],
    nearest: f32,
    culling: Culling,
}

/// The part of a triangle that is nearer than some depth. In a row `y`, it runs from the greatest
/// of `left` to the least of `right`, each of which is `[0] * y + [1]`.
struct Outline {
    left: [[f32; 2]; 5],
    right: [[f32; 2]; 5],
    heights: [f32; 2],
}

impl OcclusionCuller {
    /// Starts on the draws from `first_draw` on.
    pub fn restart(&mut self, raster: &RasterState, first_draw: usize) {
        let [near, far] = raster.depth_range;
        self.size = Vec2::new(raster.viewport.width as f32, raster.viewport.height as f32);
        let way = if raster.low_depth_wins == (near < far) { 1.0 } else { -1.0 };
        self.to_pixels = Mat4::from_scale((self.size / 2.0).extend(way))
            * Mat4::from_translation(Vec3::new(1.0, 1.0, 0.0))
            * raster.projection;
        (self.margin, self.next_draw) = (DEPTH_MARGIN / (far - near).abs(), first_draw);
        self.boxes.clear();
        self.triangles.clear();
    }

    /// Whether earlier draws of its stage cover every pixel of an object. Ask in the order of drawing.
    pub fn hide(&mut self, draws: &[Draw], object: &[usize]) -> bool {
        let (first, parts) = (&draws[object[0]], object.iter().map(|&at| &draws[at]));
        let bounds = parts.clone().fold(Bounds::EMPTY, |all, it| all.union(it.geometry.bounds));
        let Some((low, high)) = self.in_window(first.modelview, bounds) else { return false };
        let (start, end) = ((low.xy() - INK).max(Vec2::ZERO), (high.xy() + INK).min(self.size));
        if !start.cmplt(end).all() {
            return true;
        }
        let earlier = draws[self.next_draw..object[0]].iter();
        earlier
            .filter(|it| it.subpass == first.subpass && it.occludes())
            .for_each(|it| self.add(it));
        self.next_draw = object[0];
        let triangles: usize = parts.map(Draw::triangle_count).sum();
        triangles * BLOCKERS_FOR_A_TRIANGLE > self.boxes.len()
            && self.cover(start.floor(), end.ceil(), low.z - self.margin)
    }

    /// `None` if part of the box is behind the eye.
    fn in_window(&self, modelview: Mat4, bounds: Bounds) -> Option<(Vec3, Vec3)> {
        let matrix = self.to_pixels * modelview;
        let corners = bounds.corners().map(|corner| matrix * corner.extend(1.0));
        let places = corners.map(|corner| corner / corner.w);
        let [low, high] = [Vec4::min, Vec4::max].map(|of| places.into_iter().fold(places[0], of));
        let is_ahead = corners.iter().zip(places).all(|(it, at)| it.w > 0.0 && at.is_finite());
        is_ahead.then_some((low.xyz(), high.xyz()))
    }

    fn add(&mut self, draw: &Draw) {
        let area = |(low, high): (Vec3, Vec3)| (high - low).xy().element_product();
        let area = self.in_window(draw.modelview, draw.geometry.bounds).map_or(f32::MAX, area);
        if area.min(self.size.element_product()) < LEAST_PIXELS * draw.triangle_count() as f32 {
            return;
        }
        let matrix = self.to_pixels * draw.modelview;
        self.corners.clear();
        self.corners.extend(draw.geometry.positions.iter().map(|at| matrix * at.extend(1.0)));
        for triangle in &draw.geometry.triangles {
            let corners = triangle.map(|at| self.corners[at as usize]);
            let [a, b, c] = corners.map(|corner| corner / corner.w);
            let (low, high) = match corners.map(|corner| corner.w > 0.0) {
                [true, true, true] => (a.min(b).min(c), a.max(b).max(c)),
                [false, false, false] => continue,
                _ => (Vec4::MIN, Vec4::MAX),
            };
            self.boxes.push(Vec4::new(low.x, low.y, -high.x, -high.y));
            self.triangles.push(Occluder { corners, nearest: low.z, culling: draw.culling });
        }
    }

    /// Whether each pixel from `start` up to `end` has something nearer than `depth`.
    fn cover(&mut self, start: Vec2, end: Vec2, depth: f32) -> bool {
        let reach = Vec4::new(end.x, end.y, -start.x, -start.y);
        let all = self.boxes.iter().zip(&self.triangles);
        let near = all.filter(|(it, occluder)| it.cmplt(reach).all() && occluder.nearest < depth);
        self.near.clear();
        self.near.extend(near.filter_map(|(it, occluder)| occluder.outline([it.y, -it.w], depth)));
        let [first, last] = [start + 0.5, end - 0.5];
        let corners = [first, last, first.with_x(last.x), first.with_y(last.y)];
        let holds_all = |outline: &Outline| corners.iter().all(|&corner| outline.holds(corner));
        corners.iter().all(|&corner| self.near.iter().any(|outline| outline.holds(corner)))
            && (self.near.iter().any(holds_all) || self.fill(start, end - start))
    }

    /// Samples the middles of pixels, as the driver does.
    fn fill(&mut self, start: Vec2, size: Vec2) -> bool {
        let (width, origin) = (size.x as usize, start + 0.5);
        let words = width.div_ceil(64);
        let below =
            |bit: usize, word: usize| !u64::MAX.unbounded_shl(bit.saturating_sub(64 * word) as u32);
        self.rows.clear();
        self.rows.resize(words * size.y as usize, 0);
        for outline in &self.near {
            let [bottom, top] = outline.heights.map(|y| (y - origin.y).clamp(0.0, size.y) as usize);
            let rows = self.rows.chunks_exact_mut(words).enumerate();
            for (y, row) in rows.take(top + 2).skip(bottom) {
                let span = outline.span(origin.y + y as f32);
                let [from, to] = span.map(|x| (x - origin.x + 1.0).clamp(0.0, size.x) as usize);
                for (word, bits) in row.iter_mut().enumerate() {
                    *bits |= below(to, word) & !below(from, word);
                }
            }
        }
        let is_full = |row: &[u64]| (0..words).all(|word| row[word] == below(width, word));
        self.rows.chunks_exact(words).all(is_full)
    }
}

impl Occluder {
    /// `None` if it is culled. The corners are never divided, so one may lie behind the eye.
    fn outline(&self, heights: [f32; 2], depth: f32) -> Option<Outline> {
        let [a, b, c] = self.corners.map(|corner| corner.xyw().as_dvec3());
        let sides = [b.cross(c), c.cross(a), a.cross(b)];
        let volume = a.dot(sides[0]);
        let is_culled =
            if volume > 0.0 { self.culling.anticlockwise } else { self.culling.clockwise };
        if is_culled || !volume.is_normal() {
            return None;
        }
        let [a, b, c] = sides.map(|side| side / volume);
        let [za, zb, zc] = self.corners.map(|corner| f64::from(corner.z));
        let depths = a * za + b * zb + c * zc;
        let [a, b, c] = [a, b, c].map(|it| it + DVec3::Z * OVERLAP * (it.x.abs() + it.y.abs()));
        // The last two are the near plane and the object's, or else the far plane.
        let limits = [a, b, c, depths + DVec3::Z, DVec3::Z * f64::from(depth.min(1.0)) - depths];
        let (left, right) = ([[0.0, f32::MIN]; 5], [[0.0, f32::MAX]; 5]);
        let mut outline = Outline { left, right, heights };
        for (at, DVec3 { x, y, z }) in limits.into_iter().enumerate() {
            let side = if x < 0.0 { &mut outline.right } else { &mut outline.left };
            let x = x.abs().max(1e-20) * if x < 0.0 { 1.0 } else { -1.0 };
            side[at] = [(y / x) as f32, (z / x) as f32];
        }
        Some(outline)
    }
}

impl Outline {
    fn holds(&self, place: Vec2) -> bool {
        let [left, right] = self.span(place.y);
        left <= place.x && place.x <= right
    }

    #[inline]
    fn span(&self, y: f32) -> [f32; 2] {
        let at = |[slope, start]: [f32; 2]| slope * y + start;
        let left = self.left.map(at).into_iter().fold(f32::MIN, |a, b| if a > b { a } else { b });
        let right = self.right.map(at).into_iter().fold(f32::MAX, |a, b| if a < b { a } else { b });
        [left, right]
    }
}
