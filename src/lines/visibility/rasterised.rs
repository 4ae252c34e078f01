//! Works out the depth buffer from the draws that made it. Reading it back would make the drawing thread
//! wait for a GPU.

use glam::{DVec3, IVec2, Mat4, Vec2, Vec3, Vec3Swizzles, Vec4, Vec4Swizzles};

use super::sampled::DepthImage;
use crate::math::{Rect, Scanlines, projected_bounds};
use crate::os::Yielder;
use crate::scene::{DepthCoverage, DepthDraw, Holes, KnownDepths, RasterState, Subpass};

/// A viewport may claim far more than the window has. The depths of a larger area are read back.
const MOST_PIXELS: i64 = 4096 * 2160;
/// A pixel of a cut-out costs about ten times as much as another. Past this many, depths are read back.
const MOST_CUT_PIXELS: usize = 1 << 20;

#[derive(Default)]
pub struct RasterisedDepths {
    /// `None` if the depths are not known.
    area: Option<Rect>,
    /// The value of [`DepthImage::farness`] at each pixel, from the bottom row up.
    farness: Vec<f32>,
    /// Scratch space for a draw's transformed vertices.
    corners: Vec<Vec4>,
    /// The pixels of cut-outs so far.
    cut_pixels: usize,
}

impl RasterisedDepths {
    /// Works out the depths round a subpass's lines. `bounds` is in pixels from the viewport's middle.
    pub fn rebuild(&mut self, subpass: &Subpass, bounds: [Vec2; 2], yielder: &mut Yielder) {
        self.area = DepthImage::area_around(&subpass.raster, bounds)
            .filter(|area| subpass.depths.is_some() && area.area() <= MOST_PIXELS);
        let (Some(area), Some(KnownDepths { cleared, draws })) = (self.area, &subpass.depths)
        else {
            return;
        };
        let sign = if subpass.raster.low_depth_wins { 1.0 } else { -1.0 };
        self.farness.clear();
        self.farness.resize(area.area() as usize, sign * cleared);
        self.cut_pixels = 0;
        for draw in draws {
            yielder.yield_if_due();
            self.add(draw, area, sign);
        }
        self.area.take_if(|_| self.cut_pixels > MOST_CUT_PIXELS);
    }

    pub fn image(&self, raster: &RasterState) -> Option<DepthImage<'_>> {
        Some(DepthImage::rasterised(raster, self.area?, &self.farness))
    }

    fn add(&mut self, draw: &DepthDraw, area: Rect, sign: f32) {
        let drawn = draw.viewport.intersect(draw.scissor.unwrap_or(area));
        let Some(drawn) = drawn.and_then(|it| it.intersect(area)) else { return };
        let in_area = |rect: Rect| {
            let corner = IVec2::new(rect.x, rect.y).saturating_sub(IVec2::new(area.x, area.y));
            (corner.as_vec2(), IVec2::new(rect.width, rect.height).as_vec2())
        };
        let ((origin, size), (least, drawn_size)) = (in_area(draw.viewport), in_area(drawn));
        let most = least + drawn_size;
        let to_pixels = Mat4::from_translation((origin + size / 2.0).extend(0.0))
            * Mat4::from_scale((size / 2.0).extend(1.0))
            * draw.to_clip;
        self.corners.clear();
        self.corners.extend(draw.geometry.positions.iter().map(|at| to_pixels * at.extend(1.0)));
        let [near, far] = draw.depth_range.map(|depth| f64::from(sign * depth));
        for triangle in &draw.geometry.triangles {
            let corners = triangle.map(|at| self.corners[at as usize]);
            let Some((low, high)) = projected_bounds(corners) else { continue };
            // These are the pixels whose centres are in the box.
            let [low, high] = [low, high].map(|it| (it.xy() + 0.5).clamp(least, most).as_uvec2());
            let rows = || Scanlines::new(corners, |it| draw.culling.hides_winding(it), 1.0);
            let Some(rows) = low.cmplt(high).all().then(rows).flatten() else { continue };
            let plane = (rows.depths * (far - near) + DVec3::Z * (far + near)) / 2.0;
            for y in low.y as usize..high.y as usize {
                let span = rows.span(y as f32 + 0.5);
                let [from, to] = span.map(|x| ((x + 0.5) as u32).clamp(low.x, high.x) as usize);
                let start = DVec3::new(from as f64 + 0.5, y as f64 + 0.5, 1.0);
                let pixels = &mut self.farness[y * area.width as usize..][from..to.max(from)];
                let farness = [plane.dot(start) as f32, plane.x as f32];
                let DepthCoverage::Except(holes) = &draw.coverage else {
                    keep_nearer(pixels, farness, |_| true);
                    continue;
                };
                self.cut_pixels += pixels.len();
                if self.cut_pixels > MOST_CUT_PIXELS {
                    return;
                }
                let weights = [rows.weights.map(|it| it.dot(start)), rows.weights.map(|it| it.x)];
                let [first, step] = weights.map(|it| weighted_coordinates(holes, triangle, it));
                keep_nearer(pixels, farness, |at| !is_hole(holes, first + step * at));
            }
        }
    }
}

/// Homogeneous texture coordinates, from the weights of a triangle's corners.
fn weighted_coordinates(holes: &Holes, triangle: &[u32; 3], weights: [f64; 3]) -> Vec3 {
    let corners = triangle.iter().map(|&at| holes.coordinates[at as usize].extend(1.0));
    corners.zip(weights).map(|(corner, weight)| corner * weight as f32).sum()
}

#[inline]
fn is_hole(holes: &Holes, homogeneous: Vec3) -> bool {
    let at = homogeneous.xy() / homogeneous.z;
    let fraction = at - at.as_ivec2().as_vec2();
    let repeated = Vec2::select(fraction.cmplt(Vec2::ZERO), fraction + 1.0, fraction);
    holes.map.is_hole(Vec2::select(holes.repeats, repeated, at))
}

/// The new farness starts at `first` and grows by `step` with each pixel. `is_drawn` takes a pixel's index.
#[inline]
fn keep_nearer(pixels: &mut [f32], [first, step]: [f32; 2], is_drawn: impl Fn(f32) -> bool) {
    for (at, pixel) in pixels.iter_mut().enumerate() {
        let at = at as i32 as f32;
        let farness = first + step * at;
        *pixel = if farness < *pixel && is_drawn(at) { farness } else { *pixel };
    }
}
