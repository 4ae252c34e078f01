//! Where the edges of a shape fall in the window, worked out from its geometry.

use test_apps::shapes::Quad;

use super::{Rect, Vec2, Vec3, View, layout, shapes};

#[derive(Clone, Copy, Debug)]
pub struct Segment(pub Vec2, pub Vec2);

impl Segment {
    pub fn between(view: View, start: Vec3, end: Vec3) -> Self {
        Self(view.pixel(start), view.pixel(end))
    }

    pub fn middle(self) -> Vec2 {
        self.0.midpoint(self.1)
    }

    /// Without the ends, where other lines join.
    pub fn trimmed(self) -> Self {
        Self(self.0.lerp(self.1, 0.15), self.0.lerp(self.1, 0.85))
    }

    /// Crosses this one squarely in its middle, reaching so far to each side.
    pub fn across(self, reach: f32) -> Self {
        let side = (self.1 - self.0).normalize().perp() * reach;
        Self(self.middle() - side, self.middle() + side)
    }

    pub fn length(self) -> f32 {
        self.0.distance(self.1)
    }

    /// Evenly spread, about a pixel apart.
    pub fn points(self) -> impl Iterator<Item = Vec2> {
        let count = self.length().round();
        (0..count as u32).map(move |step| self.0.lerp(self.1, (step as f32 + 0.5) / count))
    }

    pub fn distance(self, point: Vec2) -> f32 {
        let along = (point - self.0).dot(self.1 - self.0) / self.length().powi(2);
        point.distance(self.0.lerp(self.1, along.clamp(0.0, 1.0)))
    }

    pub fn sides(view: View, quad: &Quad) -> [Self; 4] {
        [0, 1, 2, 3].map(|i| Self::between(view, quad[i].position, quad[(i + 1) % 4].position))
    }

    /// The start of each valley of the room.
    pub fn valleys(view: View, length: f32) -> [Self; 3] {
        Vec3::AXES.map(|axis| Self::between(view, Vec3::ZERO, axis * length))
    }
}

/// The visible edges of the cube, seen as [`layout::corner_view`] sees it.
pub struct Edges {
    pub silhouettes: Vec<Segment>,
    pub ridges: Vec<Segment>,
}

impl Edges {
    pub fn of_cube() -> Self {
        Self::of_cube_in(layout::corner_view())
    }

    pub fn of_cube_in(view: View) -> Self {
        // Ridges meet at the nearest corner. The outline touches neither it nor its opposite.
        let next_to_nearest = Vec3::AXES.map(|axis| Vec3::ONE - 2.0 * axis);
        let ridges = next_to_nearest.map(|corner| Segment::between(view, Vec3::ONE, corner)).into();
        let ring = [0, 1, 2].map(|i| [next_to_nearest[i], -next_to_nearest[(i + 2) % 3]]).concat();
        let silhouettes =
            (0..6).map(|i| Segment::between(view, ring[i], ring[(i + 1) % 6])).collect();
        Self { silhouettes, ridges }
    }

    /// The normal of each visible face, and pixels spread over it.
    pub fn cube_faces() -> Vec<(Vec3, Vec<Vec2>)> {
        let pixels = |face: &Quad| {
            let pixel =
                |at: Vec2| layout::corner_view().pixel(shapes::point_on(face, 0.1 + at / 10.0));
            Rect::new(0, 0, 8, 8).pixels().map(pixel).collect()
        };
        let visible = shapes::cube().into_iter().filter(|face| face[0].normal.max_element() > 0.0);
        visible.map(|face| (face[0].normal, pixels(&face))).collect()
    }
}
