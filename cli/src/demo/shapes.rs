//! Closed shapes as counter-clockwise triangles with normals.

use std::f32::consts::{PI, TAU};

use glam::{Vec2, Vec3, vec2, vec3};

#[derive(Clone, Copy)]
pub struct Vertex {
    pub position: Vec3,
    pub normal: Vec3,
}

pub type Shape = Vec<[Vertex; 3]>;

/// A profile that bends by less than the angle with this cosine is shaded as a curve.
const SMOOTH_BEND: f32 = 0.8;

/// Spins a profile of (radius, height) points, listed from the bottom up, round the y axis.
pub fn lathe(profile: &[[f32; 2]], sides: usize) -> Shape {
    let points: Vec<Vec2> = profile.iter().map(|&point| point.into()).collect();
    let normals: Vec<Vec2> = points.windows(2).map(|p| (p[0] - p[1]).perp().normalize()).collect();
    let mut shape = Shape::new();
    for (band, &normal) in normals.iter().enumerate() {
        let end = |point: Vec2, neighbour: Option<&Vec2>| match neighbour {
            Some(&other) if other.dot(normal) > SMOOTH_BEND => {
                (point, (normal + other).normalize())
            }
            None if normal.y.abs() > 0.95 => (point, vec2(0.0, normal.y.signum())),
            _ => (point, normal),
        };
        let low = end(points[band], normals[..band].last());
        let high = end(points[band + 1], normals.get(band + 1));
        for side in 0..sides {
            let vertex = |(point, normal), step: usize| {
                let (sin, cos) = (((side + step) % sides) as f32 * TAU / sides as f32).sin_cos();
                let spin = |v: Vec2| vec3(v.x * sin, v.y, v.x * cos);
                Vertex { position: spin(point), normal: spin(normal) }
            };
            if low.0.x > 0.0 {
                shape.push([vertex(low, 0), vertex(low, 1), vertex(high, 1)]);
            }
            if high.0.x > 0.0 {
                shape.push([vertex(low, 0), vertex(high, 1), vertex(high, 0)]);
            }
        }
    }
    shape
}

/// A truncated cone that stands on the origin, with height 1 and a base of radius 1.
pub fn frustum(top_radius: f32, sides: usize) -> Shape {
    let mut profile = vec![[0.0, 0.0], [1.0, 0.0], [top_radius, 1.0], [0.0, 1.0]];
    profile.dedup();
    lathe(&profile, sides)
}

/// A sphere of radius 1, centred on the origin.
pub fn ball(rings: usize) -> Shape {
    let point = |ring: usize| {
        let (sin, cos) = (ring as f32 * PI / rings as f32).sin_cos();
        [sin.max(0.0), -cos]
    };
    lathe(&(0..=rings).map(point).collect::<Vec<_>>(), 2 * rings)
}

/// Extrudes a convex, counter-clockwise outline from z = -0.5 to 0.5.
pub fn prism(outline: &[[f32; 2]]) -> Shape {
    let front = |i: usize| Vec2::from(outline[i % outline.len()]).extend(0.5);
    let back = |i: usize| front(i) - Vec3::Z;
    let caps = (2..outline.len())
        .flat_map(|i| [[front(0), front(i - 1), front(i)], [back(0), back(i), back(i - 1)]]);
    let walls = (0..outline.len())
        .flat_map(|i| [[back(i), back(i + 1), front(i + 1)], [back(i), front(i + 1), front(i)]]);
    caps.chain(walls).map(flat).collect()
}

pub fn faceted(shape: Shape) -> Shape {
    shape.into_iter().map(|triangle| flat(triangle.map(|vertex| vertex.position))).collect()
}

fn flat([a, b, c]: [Vec3; 3]) -> [Vertex; 3] {
    let normal = (b - a).cross(c - a).normalize();
    [a, b, c].map(|position| Vertex { position, normal })
}
