//! Geometry as plain data. Fronts are counter-clockwise.

use std::f32::consts::{PI, TAU};

use glam::{Vec2, Vec3, vec2, vec3};

#[derive(Clone, Copy, Default)]
#[repr(C)]
pub struct Vertex {
    pub position: Vec3,
    pub normal: Vec3,
    pub uv: Vec2,
}

pub type Quad = [Vertex; 4];

const UNIT_SQUARE: [Vec2; 4] = [Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y];

/// Reaches `right` and `up` either way from its centre.
pub fn square(center: Vec3, right: Vec3, up: Vec3) -> Quad {
    UNIT_SQUARE.map(|uv| Vertex {
        position: center + right * (2.0 * uv.x - 1.0) + up * (2.0 * uv.y - 1.0),
        normal: right.cross(up).normalize(),
        uv,
    })
}

/// Right and up for the planes that face +x, +y and +z.
const PLANES: [(Vec3, Vec3); 3] = [(Vec3::Y, Vec3::Z), (Vec3::Z, Vec3::X), (Vec3::X, Vec3::Y)];

/// From -1 to 1.
pub fn cube() -> Vec<Quad> {
    let face = |right: Vec3, up| square(right.cross(up), right, up);
    PLANES.into_iter().flat_map(|(right, up)| [face(right, up), face(up, right)]).collect()
}

/// A floor and two walls that meet at the origin.
pub fn room_corner(size: f32) -> [Quad; 3] {
    let half = size / 2.0;
    PLANES.map(|(right, up)| square((right + up) * half, right * half, up * half))
}

/// Of radius 1. The quads at the poles have two corners in one place, as GLU's do.
pub fn sphere(rings: usize) -> Vec<Quad> {
    let slices = 2 * rings;
    let vertex = |slice: usize, ring: usize| {
        let uv = vec2((slice % slices) as f32 / slices as f32, ring as f32 / rings as f32);
        let radius = if ring == rings { 0.0 } else { (uv.y * PI).sin() };
        let (sin, cos) = (uv.x * TAU).sin_cos();
        let position = vec3(radius * sin, -(uv.y * PI).cos(), radius * cos);
        Vertex { position, normal: position, uv }
    };
    let quad = |s, r| [vertex(s, r), vertex(s + 1, r), vertex(s + 1, r + 1), vertex(s, r + 1)];
    (0..rings * slices).map(|index| quad(index % slices, index / slices)).collect()
}

/// The point of a parallelogram at these fractions of its sides.
pub fn point_on(quad: &Quad, at: Vec2) -> Vec3 {
    let [origin, right, _, up] = quad.map(|vertex| vertex.position);
    origin + (right - origin) * at.x + (up - origin) * at.y
}

/// The part of a square between two fractions of its sides.
pub fn patch(quad: &Quad, min: Vec2, max: Vec2) -> Quad {
    UNIT_SQUARE.map(|corner| {
        let uv = min + (max - min) * corner;
        Vertex { position: point_on(quad, uv), normal: quad[0].normal, uv }
    })
}

/// Columns of one, three and two tiles, so that no corner inside the square has a partner.
pub fn t_junction_tiles(quad: &Quad) -> Vec<Quad> {
    let columns: [(f32, f32, &[f32]); 3] = [
        (0.0, 0.3, &[0.0, 1.0]),
        (0.3, 0.65, &[0.0, 0.3, 0.7, 1.0]),
        (0.65, 1.0, &[0.0, 0.45, 1.0]),
    ];
    let tiles = columns.into_iter().flat_map(|(left, right, cuts)| {
        cuts.windows(2).map(move |cut| patch(quad, vec2(left, cut[0]), vec2(right, cut[1])))
    });
    tiles.collect()
}

/// The same surfaces, wound the other way.
pub fn clockwise(quads: &[Quad]) -> Vec<Quad> {
    quads.iter().map(|&[a, b, c, d]| [a, d, c, b]).collect()
}

/// A square cut into so many tiles a side.
pub fn tiles(quad: &Quad, count: usize) -> Vec<Quad> {
    let corner = |x: usize, y: usize| vec2(x as f32, y as f32) / count as f32;
    let tile = |x, y| patch(quad, corner(x, y), corner(x + 1, y + 1));
    (0..count * count).map(|index| tile(index % count, index / count)).collect()
}

/// Three vertices for each triangle, two triangles for each quad.
pub fn triangles(quads: &[Quad]) -> Vec<Vertex> {
    quads.iter().flat_map(|&[a, b, c, d]| [a, b, c, a, c, d]).collect()
}
