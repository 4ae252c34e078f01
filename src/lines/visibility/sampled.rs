//! Tests lines against an image of the program's depth buffer. A stroke may overlap the shading
//! round it, so the stroke cannot be depth-tested; instead we find which parts of its edge can be
//! seen.

use glam::{FloatExt, IVec2, Vec2};

use crate::math::Rect;
use crate::scene::RasterState;

/// The distance between tests of visibility, in pixels.
const STEP: f32 = 1.0;

/// A line in the window, as its visibility is tested.
pub struct Probe {
    /// The line's ends, in pixels from the middle of the viewport.
    pub ends: [Vec2; 2],
    /// For each end, the normalised depths just to its left and right.
    pub depths: [[f32; 2]; 2],
    pub along: Vec2,
    pub length: f32,
}

enum Pixels<'a> {
    /// Depths as the driver gives them.
    Read(&'a [u32]),
    /// The values of [`DepthImage::farness`].
    Rasterised(&'a [f32]),
}

pub struct DepthImage<'a> {
    /// The position of the image's first pixel, from the middle of the viewport.
    origin: Vec2,
    size: IVec2,
    pixels: Pixels<'a>,
    range: [f32; 2],
    /// The depth test's direction: 1 if a lower depth is nearer, and else -1.
    sign: f32,
    /// The tolerance of a test: a few steps of the depth buffer.
    slack: f32,
}

impl<'a> DepthImage<'a> {
    /// The area of the window that is needed to test points between two corners, which are measured
    /// from the viewport's middle. `None` if that area misses the viewport.
    pub fn area_around(raster: &RasterState, [low, high]: [Vec2; 2]) -> Option<Rect> {
        let middle = raster.viewport_centre();
        let (low, high) = ((low + middle - 3.0).as_ivec2(), (high + middle + 4.0).as_ivec2());
        let size = high.saturating_sub(low);
        raster.depth_area().intersect(Rect { x: low.x, y: low.y, width: size.x, height: size.y })
    }

    /// `depths` holds the pixels of `area`, which is in the window and not empty. `step` is the
    /// smallest difference that the depth buffer can hold.
    pub fn new(raster: &RasterState, area: Rect, depths: &'a [u32], step: f32) -> Self {
        Self::of_pixels(raster, area, Pixels::Read(depths), step)
    }

    pub(super) fn rasterised(raster: &RasterState, area: Rect, farness: &'a [f32]) -> Self {
        Self::of_pixels(raster, area, Pixels::Rasterised(farness), f32::EPSILON)
    }

    fn of_pixels(raster: &RasterState, area: Rect, pixels: Pixels<'a>, step: f32) -> Self {
        Self {
            origin: Vec2::new(area.x as f32, area.y as f32) - raster.viewport_centre(),
            size: IVec2::new(area.width, area.height),
            pixels,
            range: raster.window_depths(),
            sign: if raster.low_depth_wins { 1.0 } else { -1.0 },
            slack: 3.0 * step,
        }
    }

    /// The window depths from 0 to 1, from the bottom row up.
    pub fn depths(&self) -> Vec<f32> {
        (0..self.size.element_product()).map(|at| self.sign * self.farness_of(at)).collect()
    }

    /// Whether a point at this normalised depth is in front of what was drawn. Past the edge of the
    /// picture, the nearest pixel decides.
    pub fn shows(&self, position: Vec2, depth: f32) -> bool {
        let [near, far] = self.range;
        self.sign * (near + (far - near) * (depth + 1.0) / 2.0) - self.farness(position)
            <= self.slack
    }

    /// A number that grows with the distance of what was drawn at a position.
    pub fn farness(&self, position: Vec2) -> f32 {
        let at = (position - self.origin).as_ivec2().clamp(IVec2::ZERO, self.size - 1);
        self.farness_of(at.y * self.size.x + at.x)
    }

    fn farness_of(&self, pixel: i32) -> f32 {
        match self.pixels {
            Pixels::Read(depths) => self.sign * window_depth(depths[pixel as usize]),
            Pixels::Rasterised(farness) => farness[pixel as usize],
        }
    }
}

pub fn window_depth(depth: u32) -> f32 {
    depth as f32 / u32::MAX as f32
}

/// Whether each step along a segment can be seen. `shows` tests a position and a normalised depth.
pub fn visibility<'a>(
    probe: &'a Probe,
    shows: &'a impl Fn(Vec2, f32) -> bool,
) -> impl ExactSizeIterator<Item = bool> + 'a {
    let steps = (probe.length / STEP) as usize + 1;
    let ([start, end], stride) = (&probe.ends, (steps as f32).recip());
    // On the edge itself either face may own the pixel, so look just to each side.
    let aside = probe.along.perp() * 0.8;
    (0..steps).map(move |step| {
        let t = (step as f32 + 0.5) * stride;
        let at = start.lerp(*end, t);
        let depth = |side: usize| probe.depths[0][side].lerp(probe.depths[1][side], t);
        shows(at + aside, depth(0)) || shows(at - aside, depth(1))
    })
}
