//! The state that a surface was rasterised under. Its lines must be drawn under that state too.

use glam::{Mat4, Vec2, Vec4};

use crate::math::{Camera, Rect};
use crate::state::Fog;

#[derive(Clone, Debug, PartialEq)]
pub struct RasterState {
    pub projection: Mat4,
    pub viewport: Rect,
    pub depth_range: [f32; 2],
    /// `glClipControl` has moved the near plane to a normalised depth of 0.
    pub clips_at_zero: bool,
    /// The depth test favours lower values in the depth buffer.
    pub low_depth_wins: bool,
    pub scissor: Option<Rect>,
    /// The part of the viewport that the framebuffer has, once that is known to be less than all.
    pub in_target: Option<Rect>,
    /// The stencil test's function, reference and mask.
    pub stencil: Option<[u32; 3]>,
    /// The program's enabled clip planes, in eye space.
    pub clip_planes: [Option<Vec4>; 6],
    pub fog: Option<Fog>,
    pub color_mask: [bool; 4],
}

impl RasterState {
    pub fn camera(&self) -> Camera {
        let [near, far] = self.depth_range;
        Camera::new(self.projection, self.viewport, self.low_depth_wins == (near < far))
    }

    /// The program's clip planes and the near and far planes, in eye space.
    pub fn bounding_planes(&self) -> Vec<Vec4> {
        let [z, w] = [2, 3].map(|row| self.projection.row(row));
        let near = if self.clips_at_zero { z } else { w + z };
        self.clip_planes.into_iter().flatten().chain([near, w - z]).collect()
    }

    /// What the depth buffer would hold for the normalised depths -1 and 1.
    pub fn window_depths(&self) -> [f32; 2] {
        let [near, far] = self.depth_range;
        [if self.clips_at_zero { 2.0 * near - far } else { near }, far]
    }

    /// The part of the viewport that the scissor leaves, if there is any.
    pub fn visible_area(&self) -> Option<Rect> {
        self.viewport.intersect(self.scissor.unwrap_or(self.viewport))
    }

    /// The part of the viewport that has depths.
    pub fn depth_area(&self) -> Rect {
        self.in_target.unwrap_or(self.viewport)
    }

    /// The centre of the viewport, in window pixels.
    pub fn viewport_centre(&self) -> Vec2 {
        let Rect { x, y, width, height } = self.viewport;
        Vec2::new(x as f32, y as f32) + Vec2::new(width as f32, height as f32) / 2.0
    }

    /// Whether surfaces in this raster state could be drawn behind the lines of `other`, and so
    /// overwrite them, since lines write no depth. A weapon squeezed into the front of the depth
    /// range cannot, nor can what lies outside a stencilled mirror.
    pub fn may_lie_behind(&self, other: &Self) -> bool {
        let back = |raster: &Self| {
            let [a, b] = raster.depth_range;
            if raster.low_depth_wins { a.max(b) } else { -a.min(b) }
        };
        back(self) >= back(other) && (other.stencil.is_none() || other.stencil == self.stencil)
    }
}
