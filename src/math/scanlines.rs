//! The pixels of a triangle, row by row.

use glam::{DVec3, Vec2, Vec4, Vec4Swizzles};

/// The pixels by which a triangle is enlarged, so that rounding opens no cracks between neighbours.
const OVERLAP: f64 = 0.02;

/// In the row `y`, a triangle runs from the greatest of the `left` lines to the least of the `right`
/// lines. A line gives `x = line[0] * y + line[1]`.
pub struct Scanlines {
    left: [[f32; 2]; 5],
    right: [[f32; 2]; 5],
    /// The normalised depth at a pixel is the dot product of this and `(x, y, 1)`.
    pub depths: DVec3,
    /// Each corner's weight at a pixel is the dot product of its vector and `(x, y, 1)`, over the sum of all three.
    pub weights: [DVec3; 3],
}

impl Scanlines {
    /// The part of a triangle whose normalised depth is from -1 to `farthest`. The corners are in
    /// homogeneous pixels, and are never divided by `w`, so they may lie behind the eye. `None` if the
    /// triangle is edge-on, or if `is_culled`, which is told whether it is anticlockwise.
    #[inline]
    pub fn new(
        corners: [Vec4; 3],
        is_culled: impl FnOnce(bool) -> bool,
        farthest: f32,
    ) -> Option<Self> {
        let [a, b, c] = corners.map(|corner| corner.xyw().as_dvec3());
        let sides = [b.cross(c), c.cross(a), a.cross(b)];
        let volume = a.dot(sides[0]);
        if is_culled(volume > 0.0) || !volume.is_normal() {
            return None;
        }
        let weights @ [a, b, c] = sides.map(|side| side * volume.recip());
        let [za, zb, zc] = corners.map(|corner| f64::from(corner.z));
        let depths = a * za + b * zb + c * zc;
        let [a, b, c] = [a, b, c].map(|it| it + DVec3::Z * OVERLAP * (it.x.abs() + it.y.abs()));
        let limits = [a, b, c, depths + DVec3::Z, DVec3::Z * f64::from(farthest) - depths];
        let (left, right) = ([[0.0, f32::MIN]; 5], [[0.0, f32::MAX]; 5]);
        let mut rows = Self { left, right, depths, weights };
        for (at, DVec3 { x, y, z }) in limits.into_iter().enumerate() {
            let side = if x < 0.0 { &mut rows.right } else { &mut rows.left };
            let scale = if x < 0.0 { 1.0 } else { -1.0 } / x.abs().max(1e-20);
            side[at] = [(y * scale) as f32, (z * scale) as f32];
        }
        Some(rows)
    }

    pub fn contains(&self, pixel: Vec2) -> bool {
        let [left, right] = self.span(pixel.y);
        left <= pixel.x && pixel.x <= right
    }

    #[inline]
    pub fn span(&self, y: f32) -> [f32; 2] {
        let at = |[slope, start]: [f32; 2]| slope * y + start;
        let left = self.left.map(at).into_iter().fold(f32::MIN, |a, b| if a > b { a } else { b });
        let right = self.right.map(at).into_iter().fold(f32::MAX, |a, b| if a < b { a } else { b });
        [left, right]
    }
}

/// The lowest and the highest corner of a box round a triangle in homogeneous coordinates. The box has
/// no limits if a part of the triangle is behind the eye. `None` if all of it is.
#[inline]
pub fn projected_bounds(corners: [Vec4; 3]) -> Option<(Vec4, Vec4)> {
    let [a, b, c] = corners.map(|corner| corner / corner.w);
    match corners.map(|corner| corner.w > 0.0) {
        [true, true, true] => Some((a.min(b).min(c), a.max(b).max(c))),
        [false, false, false] => None,
        _ => Some((Vec4::MIN, Vec4::MAX)),
    }
}
