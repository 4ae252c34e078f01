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
    /// The homogeneous point that all rays pass through. If `w` is zero, this is the direction
    /// towards the viewer.
    eye: Vec4,
    /// Whether a face that is anticlockwise to the viewer is clockwise in the window.
    pub is_mirrored: bool,
    /// The depth test favours what is nearer the eye, as it nearly always does.
    pub nearer_wins: bool,
    /// The size of a pixel in eye space, where clip `w` is one.
    pixel: f32,
}

pub fn is_perspective(projection: Mat4) -> bool {
    projection.row(3).xyz() != Vec3::ZERO
}

/// Whether the projection holds a viewing transform too, so that the eye does not sit at the origin
/// and look down z.
pub fn is_turned(projection: Mat4) -> bool {
    let [x, y, w] = [0, 1, 3].map(|row| projection.row(row));
    let is_plain_lens = x.y == 0.0 && y.x == 0.0 && w.xy() == Vec2::ZERO;
    !is_plain_lens
        || if is_perspective(projection) {
            w.z > 0.0 || w.w != 0.0
        } else {
            x.z != 0.0 || y.z != 0.0
        }
}

/// A projection to assume where the program's own is not known.
pub fn typical_lens(viewport: Rect) -> Mat4 {
    Mat4::perspective_rh_gl(1.2, viewport.width as f32 / viewport.height as f32, 1.0, 2000.0)
}

impl Camera {
    /// `low_z_wins` says whether the depth test favours a lower normalised z.
    pub fn new(projection: Mat4, viewport: Rect, low_z_wins: bool) -> Self {
        // The centre of projection is the one point whose x, y and w in clip space are all zero.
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

    pub fn eye(&self) -> Vec4 {
        self.eye
    }

    /// The direction from a point towards the eye. In perspective, it is not normalised.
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

    /// A point's position in pixels from the centre of the viewport. The z is a depth whose unit is
    /// the size of a pixel at that point.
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

    /// Converts `window_t`, a parameter along a segment in the window, to t along the segment in
    /// eye space.
    pub fn perspective_t(&self, ends: [Vec3; 2], window_t: f32) -> f32 {
        let [start, end] = ends.map(|end| self.clip(end).w);
        window_t * start / (window_t * start + (1.0 - window_t) * end)
    }

    /// A bit for each side of the view that a point lies beyond. If all the corners of a shape have
    /// a bit in common, the shape is out of view.
    #[inline]
    pub fn outcode(&self, point: Vec3) -> u8 {
        let clip = self.clip(point);
        let outwards = clip.xxyy() * Vec4::new(1.0, -1.0, 1.0, -1.0);
        outwards.cmpgt(clip.wwww() * Self::MARGIN).bitmask() as u8
    }

    /// The factor by which the view is enlarged for culling, since a wide line just outside the
    /// view may still reach into it.
    pub const MARGIN: f32 = 1.1;
}
