//! Points in the window, joined by straight lines.

use glam::Vec2;

/// Douglas and Peucker's method. `at` gives a point's place.
pub fn simplify<T: Copy>(points: &[T], at: impl Fn(&T) -> Vec2, tolerance: f32) -> Vec<T> {
    let mut kept = Vec::from_iter(points.first().copied());
    let mut pending = vec![points];
    while let Some(stretch @ [first, .., last]) = pending.pop() {
        let error = |place: Vec2| place.distance(nearest_on_segment(place, [at(first), at(last)]));
        match stretch.iter().map(&at).map(error).enumerate().max_by(|a, b| a.1.total_cmp(&b.1)) {
            Some((worst, error))
                if error > tolerance.max(0.01) && 0 < worst && worst < stretch.len() - 1 =>
            {
                pending.extend([&stretch[worst..], &stretch[..=worst]]);
            }
            _ => kept.push(*last),
        }
    }
    kept
}

pub fn nearest_on_segment(point: Vec2, [start, end]: [Vec2; 2]) -> Vec2 {
    let share =
        (point - start).dot(end - start) / start.distance_squared(end).max(f32::MIN_POSITIVE);
    start.lerp(end, share.clamp(0.0, 1.0))
}
