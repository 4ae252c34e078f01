//! Points in the window, joined by straight lines.

use std::ops::{Add, Mul};

use glam::{Vec2, Vec3};

/// Simplifies a polyline by Douglas and Peucker's method. `position` gives a point's position.
pub fn simplify<T: Copy>(points: &[T], position: impl Fn(&T) -> Vec2, tolerance: f32) -> Vec<T> {
    simplify_in_space(points, |point| position(point).extend(0.0), tolerance)
}

/// As [`simplify`], for points with a third coordinate that must be kept as well, such as a width.
pub fn simplify_in_space<T: Copy>(
    points: &[T],
    position: impl Fn(&T) -> Vec3,
    tolerance: f32,
) -> Vec<T> {
    let mut kept = Vec::from_iter(points.first().copied());
    let mut pending = vec![points];
    while let Some(section @ [first, .., last]) = pending.pop() {
        let (start, span) = (position(first), position(last) - position(first));
        let error = |point: Vec3| {
            let t = (point - start).dot(span) / span.length_squared().max(f32::MIN_POSITIVE);
            point.distance(start + span * t.clamp(0.0, 1.0))
        };
        match section
            .iter()
            .map(&position)
            .map(error)
            .enumerate()
            .max_by(|a, b| a.1.total_cmp(&b.1))
        {
            Some((worst, error))
                if error > tolerance.max(0.01) && 0 < worst && worst < section.len() - 1 =>
            {
                pending.extend([&section[worst..], &section[..=worst]]);
            }
            _ => kept.push(*last),
        }
    }
    kept
}

/// Moves each inner point halfway to the middle of its neighbours, `rounds` times.
pub fn smooth<T: Copy + Add<Output = T> + Mul<f32, Output = T>>(points: &mut [T], rounds: usize) {
    for _ in 0..rounds {
        let middles =
            Vec::from_iter(points.windows(3).map(|it| (it[0] + it[1] * 2.0 + it[2]) * 0.25));
        points.iter_mut().skip(1).zip(middles).for_each(|(point, middle)| *point = middle);
    }
}

pub fn nearest_on_segment(point: Vec2, [start, end]: [Vec2; 2]) -> Vec2 {
    let t = (point - start).dot(end - start) / start.distance_squared(end).max(f32::MIN_POSITIVE);
    start.lerp(end, t.clamp(0.0, 1.0))
}
