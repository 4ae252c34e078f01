//! Finds the objects that walls hide. Games draw many, and each would cost shading, welding and
//! ink.

use glam::{Mat4, Vec2, Vec3, Vec3Swizzles, Vec4, Vec4Swizzles};

use crate::math::{Bounds, Scanlines, projected_bounds};
use crate::scene::draw::{Culling, Draw};
use crate::scene::raster_state::RasterState;

/// The normalised depth by which an object must lie behind an occluder: several steps of a 16-bit
/// buffer.
const DEPTH_MARGIN: f32 = 2e-4;
/// The margin round an object, in pixels, that must be covered too, since its outline lies there.
const INK_MARGIN: f32 = 2.0;
/// A draw with fewer pixels per triangle than this hides too little to be worth using as occluders.
const MIN_PIXELS_PER_TRIANGLE: f32 = 40.0;
/// Searching this many occluders takes about as long as styling one triangle.
const OCCLUDERS_PER_TRIANGLE: usize = 200;

/// Tests objects against the triangles of a subpass that are known to be in the depth buffer.
#[derive(Default)]
pub struct OcclusionCuller {
    /// The transform from eye space to homogeneous pixels in the viewport, with a depth that is
    /// lower if nearer.
    to_pixels: Mat4,
    /// The size of the viewport, in pixels.
    size: Vec2,
    /// [`DEPTH_MARGIN`], adjusted for the depth range.
    margin: f32,
    /// The index of the first draw that has not been considered as a source of occluders.
    next_draw: usize,
    /// Each occluder's bounding box in pixels, as left, bottom, minus right and minus top, so that
    /// one comparison tests for overlap. The boxes are stored apart because they rule out nearly
    /// all occluders.
    boxes: Vec<Vec4>,
    occluders: Vec<Occluder>,
    /// Scratch space for a draw's transformed vertices.
    corners: Vec<Vec4>,
    /// Scratch space for the occluders that may cover the object under test, each with its bottom
    /// and top.
    clipped: Vec<(Scanlines, [f32; 2])>,
    /// Scratch space with a bit for each pixel, which is set if the pixel is covered.
    coverage: Vec<u64>,
}

struct Occluder {
    /// The corners in homogeneous pixels.
    corners: [Vec4; 3],
    /// A lower bound on the triangle's depth.
    nearest: f32,
    culling: Culling,
}

impl OcclusionCuller {
    /// Starts a new subpass, whose occluders come from the draws from `first_draw` on.
    pub fn restart(&mut self, raster: &RasterState, first_draw: usize) {
        let [near, far] = raster.depth_range;
        self.size = Vec2::new(raster.viewport.width as f32, raster.viewport.height as f32);
        let depth_sign = if raster.low_depth_wins == (near < far) { 1.0 } else { -1.0 };
        self.to_pixels = Mat4::from_scale((self.size / 2.0).extend(depth_sign))
            * Mat4::from_translation(Vec3::new(1.0, 1.0, 0.0))
            * raster.projection;
        (self.margin, self.next_draw) = (DEPTH_MARGIN / (far - near).abs(), first_draw);
        self.boxes.clear();
        self.occluders.clear();
    }

    /// Whether an object is outside the viewport, or earlier draws of its subpass cover all its
    /// pixels. Objects must be tested in the order of drawing.
    pub fn is_hidden(&mut self, draws: &[Draw], object: &[usize]) -> bool {
        let (first, parts) = (&draws[object[0]], object.iter().map(|&at| &draws[at]));
        let bounds = parts.clone().fold(Bounds::EMPTY, |all, it| all.union(it.geometry.bounds));
        let Some((low, high)) = self.in_window(first.modelview, bounds) else { return false };
        let (start, end) =
            ((low.xy() - INK_MARGIN).max(Vec2::ZERO), (high.xy() + INK_MARGIN).min(self.size));
        if !start.cmplt(end).all() {
            return true;
        }
        let earlier = draws[self.next_draw..object[0]].iter();
        earlier
            .filter(|it| it.subpass == first.subpass && it.occludes())
            .for_each(|it| self.add(it));
        self.next_draw = object[0];
        let triangles: usize = parts.map(Draw::triangle_count).sum();
        triangles * OCCLUDERS_PER_TRIANGLE > self.boxes.len()
            && self.is_covered(start.floor(), end.ceil(), low.z - self.margin)
    }

    /// The lowest and highest corner of a box once it is projected to pixels and depth. `None` if
    /// part of the box is behind the eye.
    fn in_window(&self, modelview: Mat4, bounds: Bounds) -> Option<(Vec3, Vec3)> {
        let matrix = self.to_pixels * modelview;
        let corners = bounds.corners().map(|corner| matrix * corner.extend(1.0));
        let projected = corners.map(|corner| corner / corner.w);
        let [low, high] =
            [Vec4::min, Vec4::max].map(|of| projected.into_iter().fold(projected[0], of));
        let is_ahead = corners.iter().zip(projected).all(|(it, at)| it.w > 0.0 && at.is_finite());
        is_ahead.then_some((low.xyz(), high.xyz()))
    }

    fn add(&mut self, draw: &Draw) {
        let area = |(low, high): (Vec3, Vec3)| (high - low).xy().element_product();
        let area = self.in_window(draw.modelview, draw.geometry.bounds).map_or(f32::MAX, area);
        if area.min(self.size.element_product())
            < MIN_PIXELS_PER_TRIANGLE * draw.triangle_count() as f32
        {
            return;
        }
        let matrix = self.to_pixels * draw.modelview;
        self.corners.clear();
        self.corners.extend(draw.geometry.positions.iter().map(|at| matrix * at.extend(1.0)));
        for triangle in &draw.geometry.triangles {
            let corners = triangle.map(|at| self.corners[at as usize]);
            let Some((low, high)) = projected_bounds(corners) else { continue };
            self.boxes.push(Vec4::new(low.x, low.y, -high.x, -high.y));
            self.occluders.push(Occluder { corners, nearest: low.z, culling: draw.culling });
        }
    }

    /// Whether each pixel from `start` up to `end` has something nearer than `depth`.
    fn is_covered(&mut self, start: Vec2, end: Vec2, depth: f32) -> bool {
        let query = Vec4::new(end.x, end.y, -start.x, -start.y);
        let all = self.boxes.iter().zip(&self.occluders);
        let overlapping =
            all.filter(|(it, occluder)| it.cmplt(query).all() && occluder.nearest < depth);
        self.clipped.clear();
        self.clipped.extend(overlapping.filter_map(|(it, Occluder { corners, culling, .. })| {
            let nearer = Scanlines::new(*corners, |it| culling.hides_winding(it), depth.min(1.0))?;
            Some((nearer, [it.y, -it.w]))
        }));
        let [first, last] = [start + 0.5, end - 0.5];
        let corners = [first, last, first.with_x(last.x), first.with_y(last.y)];
        let contains_all =
            |(part, _): &(Scanlines, _)| corners.iter().all(|&corner| part.contains(corner));
        corners.iter().all(|&corner| self.clipped.iter().any(|part| part.0.contains(corner)))
            && (self.clipped.iter().any(contains_all)
                || self.covers_every_pixel(start, end - start))
    }

    /// Whether the clipped occluders together cover a rectangle. Coverage is sampled at pixel
    /// centres, as in the driver.
    fn covers_every_pixel(&mut self, start: Vec2, size: Vec2) -> bool {
        let (width, origin) = (size.x as usize, start + 0.5);
        let words = width.div_ceil(64);
        let below =
            |bit: usize, word: usize| !u64::MAX.unbounded_shl(bit.saturating_sub(64 * word) as u32);
        self.coverage.clear();
        self.coverage.resize(words * size.y as usize, 0);
        for (part, y_range) in &self.clipped {
            let [bottom, top] = y_range.map(|y| (y - origin.y).clamp(0.0, size.y) as usize);
            let rows = self.coverage.chunks_exact_mut(words).enumerate();
            for (y, row) in rows.take(top + 2).skip(bottom) {
                let span = part.span(origin.y + y as f32);
                let [from, to] = span.map(|x| (x - origin.x + 1.0).clamp(0.0, size.x) as usize);
                for (word, bits) in row.iter_mut().enumerate() {
                    *bits |= below(to, word) & !below(from, word);
                }
            }
        }
        let is_full = |row: &[u64]| (0..words).all(|word| row[word] == below(width, word));
        self.coverage.chunks_exact(words).all(is_full)
    }
}
