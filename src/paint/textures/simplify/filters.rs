//! Filters that take the grain out of a texture and leave its shapes.

use glam::Vec4;

use super::grid::Grid;

/// The steps along the four directions that filters look in.
pub const DIRECTIONS: [[isize; 2]; 4] = [[1, 0], [1, 1], [0, 1], [-1, 1]];

/// Blurs each texel along the directions in which its surroundings change least, so that a thin
/// feature and an edge become even along their length. A texel that stands out by more than
/// `contrast` even so, as an eye does, stays as it is.
pub fn along_features(image: &Grid<Vec4>, contrast: f32) -> Grid<Vec4> {
    let [columns, rows] = image.shape.offsets(2);
    image.shape.filled(|x, y| {
        let (columns, rows) = (&columns[x..x + 5], &rows[y..y + 5]);
        let centre = image.values[rows[2] + columns[2]];
        let line = |[dx, dy]: [isize; 2]| {
            let tap = |step: isize| {
                image.values[rows[(2 + dy * step) as usize] + columns[(2 + dx * step) as usize]]
            };
            let (a, b, c, d) = (tap(-2), tap(-1), tap(1), tap(2));
            let mean = (a + d) * 0.15 + (b + c) * 0.225 + centre * 0.25;
            let changes = Vec4::new(a.x, b.x, c.x, d.x) - centre.x;
            (mean, changes.length_squared())
        };
        let [a, b, c, d] = DIRECTIONS;
        let (a, b, c, d) = (line(a), line(b), line(c), line(d));
        let weights = (Vec4::new(a.1, b.1, c.1, d.1) + 0.05 * contrast * contrast).recip();
        let weights = weights * weights;
        let mean = (a.0 * weights.x + b.0 * weights.y + c.0 * weights.z + d.0 * weights.w)
            / weights.element_sum();
        let kept = (mean.distance_squared(centre) / (contrast * contrast) - 0.5).clamp(0.0, 1.0);
        mean.lerp(centre, kept)
    })
}

/// One axis of a bilateral filter, with taps `reach` apart: neighbours count less the more they
/// differ, and not at all past `contrast`.
pub fn smoothed(image: &Grid<Vec4>, axis: usize, reach: usize, contrast: f32) -> Grid<Vec4> {
    let offsets = &image.shape.offsets(2 * reach)[axis];
    let (width, falloff) = (image.shape.size[0], (contrast * contrast).recip());
    image.shape.filled(|x, y| {
        let (along, line) = if axis == 0 { (x, y * width) } else { (y, x) };
        let tap = |step: usize| image.values[line + offsets[along + step * reach]];
        let (a, b, centre, c, d) = (tap(0), tap(1), tap(2), tap(3), tap(4));
        let distance = |other: Vec4| other.distance_squared(centre);
        let distances = Vec4::new(distance(a), distance(b), distance(c), distance(d));
        let weights = (1.0 - distances * falloff).max(Vec4::ZERO);
        let weights = weights * weights;
        (centre + a * weights.x + b * weights.y + c * weights.z + d * weights.w)
            / (1.0 + weights.element_sum())
    })
}

/// Gives a texel that lies on an edge of more than `contrast` the colour of the side that it is more
/// like. An anti-aliased edge would otherwise become a fringe of small regions.
pub fn sharpened(image: &Grid<Vec4>, contrast: f32) -> Grid<Vec4> {
    let [columns, rows] = image.shape.offsets(1);
    image.shape.filled(|x, y| {
        let tap = |dx: usize, dy: usize| image.values[rows[y + dy] + columns[x + dx]].with_w(0.0);
        let (centre, across, up) = (tap(1, 1), (tap(0, 1), tap(2, 1)), (tap(1, 0), tap(1, 2)));
        let step = |(from, to): (Vec4, Vec4)| from.distance_squared(to);
        let (from, to) = if step(across) > step(up) { across } else { up };
        let along = (centre - from).dot(to - from) / step((from, to));
        let is_blend = || from.lerp(to, along).distance_squared(centre) < 0.04 * step((from, to));
        match step((from, to)) > contrast * contrast && along > 0.0 && along < 1.0 && is_blend() {
            true if along < 0.5 => from,
            true => to,
            false => centre,
        }
    })
}
