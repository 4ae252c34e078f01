//! Where a unit sphere straight ahead of the eye falls in the window.

use super::{FOCAL_LENGTH, Rect, Segment, Vec2, Vec3, layout};

#[derive(Clone, Copy)]
pub struct Sphere {
    pub distance: f32,
}

impl Sphere {
    pub const NEAR: Self = Self { distance: layout::NEAR_SPHERE };
    pub const FAR: Self = Self { distance: layout::FAR_SPHERE };
    pub const TINY: Self = Self { distance: layout::TINY_SPHERE };

    /// In pixels.
    pub fn radius(self) -> f32 {
        FOCAL_LENGTH / (self.distance.powi(2) - 1.0).sqrt()
    }

    /// Probes that cross the outline at the right, top, left and bottom.
    pub fn crossings(self) -> [Segment; 4] {
        let (center, radius) = (Rect::WINDOW.center(), self.radius().round());
        let crossing =
            |way| Segment(center + way * (radius - 10.0), center + way * (radius + 20.0));
        [Vec2::X, Vec2::Y, Vec2::NEG_X, Vec2::NEG_Y].map(crossing)
    }

    /// Pixels well inside the outline, each with the normal there in eye space.
    pub fn surface(self) -> impl Iterator<Item = (Vec2, Vec3)> {
        let center = Rect::WINDOW.center();
        let inside =
            Rect::WINDOW.pixels().filter(move |p| p.distance(center) < self.radius() - 4.0);
        inside.map(move |pixel| {
            let ray = (pixel - center).extend(-FOCAL_LENGTH).normalize();
            let closest = -ray.z * self.distance;
            let depth = closest - (closest.powi(2) - self.distance.powi(2) + 1.0).sqrt();
            (pixel, ray * depth + Vec3::Z * self.distance)
        })
    }
}
