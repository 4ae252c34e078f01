//! The program's depth buffer, read back. A stroke may overlap the shading round it, so it cannot
//! be depth-tested itself; instead we find which parts of its edge can be seen.

use glam::{IVec2, Vec2};

use crate::gl::Gl;
use crate::math::Rect;
use crate::scene::RasterState;

pub struct DepthImage<'a> {
    /// Its first pixel, from the middle of the viewport.
    origin: Vec2,
    size: IVec2,
    depths: &'a [u32],
    range: [f32; 2],
    /// 1 if a lower depth is nearer, and else -1.
    sign: f32,
    /// A few steps of the buffer.
    slack: f32,
}

impl<'a> DepthImage<'a> {
    /// Reads the part of the viewport between two places.
    pub fn read(
        gl: Gl,
        raster: &RasterState,
        [low, high]: [Vec2; 2],
        room: &'a mut Vec<u32>,
    ) -> Option<Self> {
        let (viewport, middle) = (raster.viewport, raster.middle());
        let (low, high) = ((low + middle - 3.0).as_ivec2(), (high + middle + 4.0).as_ivec2());
        let size = high.saturating_sub(low);
        let area =
            viewport.intersect(Rect { x: low.x, y: low.y, width: size.x, height: size.y })?;
        Some(Self::of_area(gl, raster, area, room))
    }

    /// `area` is in the window, and not empty.
    pub fn of_area(gl: Gl, raster: &RasterState, area: Rect, room: &'a mut Vec<u32>) -> Self {
        gl.read_depth([area.x, area.y, area.width, area.height], room);
        Self {
            origin: Vec2::new(area.x as f32, area.y as f32) - raster.middle(),
            size: IVec2::new(area.width, area.height),
            depths: room,
            range: raster.window_depths(),
            sign: if raster.low_depth_wins { 1.0 } else { -1.0 },
            slack: 3.0 * gl.depth_step(),
        }
    }

    /// From the bottom row up.
    pub fn depths(&self) -> Vec<f32> {
        self.depths.iter().copied().map(as_share).collect()
    }

    /// Whether a point at this normalised depth is in front of what was drawn. Past the edge of the
    /// picture, the nearest pixel decides.
    pub fn shows(&self, place: Vec2, depth: f32) -> bool {
        let at = (place - self.origin).as_ivec2().clamp(IVec2::ZERO, self.size - 1);
        let [near, far] = self.range;
        let drawn = as_share(self.depths[(at.y * self.size.x + at.x) as usize]);
        self.sign * (near + (far - near) * (depth + 1.0) / 2.0 - drawn) <= self.slack
    }
}

fn as_share(depth: u32) -> f32 {
    depth as f32 / u32::MAX as f32
}
