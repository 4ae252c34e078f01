//! What a projection means in eye space, whatever its form: perspective or not, mirrored, or with
//! the viewing transform folded in.

use glam::{Mat4, Vec2, Vec3, Vec4, Vec4Swizzles};

use super::fast;
use super::interval::Interval;
use super::rect::Rect;

#[derive(Clone, Copy, Debug)]
pub struct Camera {
    pub projection: Mat4,
    /// Half the viewport, in pixels.
    pub half_size: Vec2,
    /// The point that all rays pass through; with `w` zero, the direction towards the viewer.
    eye: Vec4,
    /// Whether a face that is anticlockwise to the viewer is clockwise in the window.
    pub is_mirrored: bool,
    /// The depth test favours what is nearer the eye, as it nearly always does.
    pub nearer_wins: bool,
    /// The size of a pixel where clip `w` is one.
    pixel: f32,
}

pub fn is_perspective(projection: Mat4) -> bool {
    projection.row(3).xyz() != Vec3::ZERO
}

impl Camera {
    /// `low_z_wins` says whether the depth test favours a lower normalised z.
    pub fn new(projection: Mat4, viewport: Rect, low_z_wins: bool) -> Self {
        // The one point that has no x, y or w in clip space.
        let [x, y, _, w] = [0, 1, 2, 3].map(|row| projection.row(row));
        let centre =
            Vec4::from_array(Vec4::AXES.map(|axis| Mat4::from_cols(x, y, axis, w).determinant()));
        let scale = match is_perspective(projection) {
            true => centre.w,
            false if (projection.determinant() < 0.0) == low_z_wins => centre.length(),
            false => -centre.length(),
        };
        let half_size = Vec2::new(viewport.width as f32, viewport.height as f32) / 2.0;
        let ahead = w.xyz().normalize_or_zero();
        let across = |row: Vec4| row.xyz().reject_from_normalized(ahead).length();
        let pixel = (across(x) * half_size.x * across(y) * half_size.y).sqrt().recip();
        let eye = centre / scale;
        let nearer_wins = (projection.row(2).dot(eye) < 0.0) == low_z_wins;
        Self { projection, half_size, eye, is_mirrored: scale < 0.0, nearer_wins, pixel }
    }

    /// Not normalised in perspective.
    #[inline]
    pub fn towards_eye(&self, point: Vec3) -> Vec3 {
        self.eye.xyz() - point * self.eye.w
    }

    #[inline]
    pub fn clip(&self, point: Vec3) -> Vec4 {
        self.projection * point.extend(1.0)
    }

    /// The length that covers one pixel at a point with this clip `w`.
    #[inline]
    pub fn pixel_size(&self, w: f32) -> f32 {
        self.pixel * w
    }

    /// Pixels from the middle of the viewport, and depth counted in pixels of the size that they
    /// have there.
    #[inline]
    pub fn project(&self, point: Vec3) -> Vec3 {
        let clip = self.clip(point);
        let depth = if self.eye.w == 0.0 { -point.dot(self.eye.xyz()) } else { fast::ln(clip.w) };
        (clip.xy() / clip.w * self.half_size).extend(depth / self.pixel)
    }

    /// The part of a segment that is in view, or near enough for its ink to be.
    #[inline]
    pub fn in_view(&self, [start, end]: [Vec3; 2]) -> Interval {
        let (mut visible, a, b) = (Interval::WHOLE, self.clip(start), self.clip(end));
        let is_inside =
            |it: Vec4| it.abs().cmple(it.w * Vec4::new(Self::MARGIN, Self::MARGIN, 1.0, 1.0));
        if (is_inside(a) & is_inside(b)).all() {
            return visible;
        }
        for (axis, margin) in [(0, Self::MARGIN), (1, Self::MARGIN), (2, 1.0)] {
            visible.cut(a.w * margin - a[axis], b.w * margin - b[axis]);
            visible.cut(a.w * margin + a[axis], b.w * margin + b[axis]);
        }
        visible
    }

    /// The share of a segment's true length that a share of its length in the window is.
    pub fn perspective_t(&self, ends: [Vec3; 2], share: f32) -> f32 {
        let [start, end] = ends.map(|end| self.clip(end).w);
        share * start / (share * start + (1.0 - share) * end)
    }

    /// A bit for each side of the view that a point lies beyond. Points that share one span nothing
    /// in view.
    #[inline]
    pub fn outcode(&self, point: Vec3) -> u8 {
        let clip = self.clip(point);
        let outwards = clip.xxyy() * Vec4::new(1.0, -1.0, 1.0, -1.0);
        outwards.cmpgt(clip.wwww() * Self::MARGIN).bitmask() as u8
    }

    /// A line this far outside the view may still reach into it.
    pub const MARGIN: f32 = 1.1;
}
