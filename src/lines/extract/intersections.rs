//! The lines where surfaces pass through each other, which lie on no edge of either.

use glam::{Vec2, Vec3, Vec3Swizzles};

use super::classify::{self, Creases, Line, LineKind, ObjectMetrics, Wing};
use crate::lines::visibility::Triangle;
use crate::math::Camera;
use crate::style::Style;

/// The most pairs of triangles to compare. A heap of large triangles would take hours.
const MOST_PAIRS: usize = 400_000_000;
/// A triangle that reaches fewer pixels than this through another only touches it.
const LEAST_DEPTH: f32 = 0.05;

/// The lines where triangles pass through each other. They are all counted as on object 0.
pub fn crossings(triangles: &[Triangle], camera: &Camera, style: &Style) -> Vec<Line> {
    let mut triangles: Vec<_> = triangles.iter().collect();
    triangles.sort_by(|a, b| a.bounds[0].x.total_cmp(&b.bounds[0].x));
    let side_by_side = triangles.iter().enumerate().flat_map(|(at, &a)| {
        let later = triangles[at + 1..].iter().take_while(|b| b.bounds[0].x <= a.bounds[1].x);
        later.map(move |&b| (a, b))
    });
    let overlap = |(a, b): &(&Triangle, &Triangle)| {
        (a.bounds[0].yz().cmple(b.bounds[1].yz()) & b.bounds[0].yz().cmple(a.bounds[1].yz())).all()
    };
    let pairs = side_by_side.take(MOST_PAIRS).filter(overlap);
    pairs.filter_map(|(a, b)| crossing([a, b], camera, style)).collect()
}

fn crossing(pair: [&Triangle; 2], camera: &Camera, style: &Style) -> Option<Line> {
    let [a, b] = pair;
    let along = a.normal.cross(b.normal).try_normalize()?;
    let slack = LEAST_DEPTH * camera.pixel_size(camera.clip(a.corners[0]).w.abs());
    let [on_a, on_b] = [section(a, b, along, slack)?, section(b, a, along, slack)?];
    let start = if on_a[0].dot(along) > on_b[0].dot(along) { on_a[0] } else { on_b[0] };
    let end = if on_a[1].dot(along) < on_b[1].dot(along) { on_a[1] } else { on_b[1] };
    if (end - start).dot(along) <= 0.0 || camera.outcode(start) & camera.outcode(end) != 0 {
        return None;
    }
    let sizes = Vec2::from_array(pair.map(|it| it.bounds[0].distance(it.bounds[1])));
    let wings = [(a, 1.0), (a, -1.0), (b, 1.0), (b, -1.0)].map(|(triangle, way)| Wing {
        direction: triangle.normal.cross(along) * way,
        reach: sizes.max_element(),
        is_drawn: true,
        material: 0,
        is_curved: false,
        shading: None,
    });
    let (class, unlimited) = (a.class, f32::INFINITY);
    let metrics = ObjectMetrics {
        object: 0,
        class,
        size: unlimited,
        crease_spacing: unlimited,
        girth: unlimited,
    };
    let line = classify::line([start, end], &wings, metrics, camera, Creases::of(style, class))?;
    // The line is made as narrow as the image-space line that it stands for.
    let lines = &style.look(class).lines;
    let strength = line.strength * (lines.image_width / lines.valley.width).min(1.0);
    (line.kind == LineKind::Valley).then_some(Line { strength, ..line })
}

/// The segment in which a triangle passes through another's plane, with its ends ordered by
/// `along`.
fn section(triangle: &Triangle, other: &Triangle, along: Vec3, slack: f32) -> Option<[Vec3; 2]> {
    let heights = triangle.corners.map(|corner| other.normal.dot(corner - other.corners[0]));
    if !(heights.iter().any(|&it| it > slack) && heights.iter().any(|&it| it < -slack)) {
        return None;
    }
    let sides = [(0, 1), (1, 2), (2, 0)].into_iter();
    let mut cuts =
        sides.filter(|&(a, b)| (heights[a] < 0.0) != (heights[b] < 0.0)).map(|(a, b)| {
            triangle.corners[a].lerp(triangle.corners[b], heights[a] / (heights[a] - heights[b]))
        });
    let (first, second) = (cuts.next()?, cuts.next()?);
    Some(if (second - first).dot(along) > 0.0 { [first, second] } else { [second, first] })
}
