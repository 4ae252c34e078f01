//! Fits cubic Bézier curves to polylines, by least squares with the tangents held, as Schneider does.

use glam::{Mat2, Vec2};

use crate::math::nearest_on_segment;

/// A polyline that turns by an angle with a lower cosine has a corner there.
const CORNER: f32 = 0.75;

#[derive(Clone, Debug, Default)]
pub struct Curve {
    pub start: Vec2,
    pub pieces: Vec<Piece>,
}

#[derive(Clone, Copy, Debug)]
pub struct Piece {
    /// `None` for a straight line.
    pub controls: Option<[Vec2; 2]>,
    pub end: Vec2,
}

impl Curve {
    pub fn straight(points: &[Vec2]) -> Self {
        Self {
            start: points[0],
            pieces: points[1..].iter().map(|&end| Piece { controls: None, end }).collect(),
        }
    }

    /// A curve that keeps within `tolerance` of at least two points, and is smooth between their corners.
    pub fn fitted(points: &[Vec2], tolerance: f32) -> Self {
        let last = points.len() - 1;
        let direction = |from: usize, to: usize| (points[to] - points[from]).normalize_or_zero();
        // The tangent at a point that is no corner and no end.
        let tangent = |at: usize| {
            let is_loop = last > 2 && points[0] == points[last];
            let (before, after) = if at == 0 || at == last {
                is_loop.then_some((last - 1, 1))?
            } else {
                (at - 1, at + 1)
            };
            (direction(before, at).dot(direction(at, after)) > CORNER)
                .then(|| direction(before, after))
        };
        let corners =
            Vec::from_iter((0..=last).filter(|&at| at == 0 || at == last || tangent(at).is_none()));
        let mut pending = Vec::from_iter(corners.windows(2).rev().map(|it| (it[0], it[1])));
        let mut curve = Self { start: points[0], pieces: Vec::new() };
        while let Some((from, to)) = pending.pop() {
            let tangents = [
                tangent(from).unwrap_or(direction(from, from + 1)),
                tangent(to).unwrap_or(direction(to - 1, to)),
            ];
            match fit(&points[from..=to], tangents, tolerance) {
                Ok(controls) => curve.pieces.push(Piece { controls, end: points[to] }),
                Err(worst) => pending.extend([(from + worst, to), (from, from + worst)]),
            }
        }
        curve
    }

    pub fn is_closed(&self) -> bool {
        self.pieces.len() > 1 && self.pieces.last().is_some_and(|it| it.end == self.start)
    }

    pub fn reversed(mut self) -> Self {
        for piece in &mut self.pieces {
            std::mem::swap(&mut piece.end, &mut self.start);
            piece.controls.iter_mut().for_each(|it| it.reverse());
        }
        self.pieces.reverse();
        self
    }

    /// Points along the curve, from its start to its end.
    #[cfg(test)]
    pub fn samples(&self) -> impl Iterator<Item = Vec2> {
        let starts = [self.start].into_iter().chain(self.pieces.iter().map(|it| it.end));
        starts.zip(&self.pieces).flat_map(|(start, &Piece { controls, end })| {
            let [b, c] = controls.unwrap_or([start, end]);
            (0..=16u8).map(move |step| point_on([start, b, c, end], f32::from(step) / 16.0))
        })
    }
}

fn weights(t: f32) -> [f32; 4] {
    let s = 1.0 - t;
    [s * s * s, 3.0 * s * s * t, 3.0 * s * t * t, t * t * t]
}

fn point_on(cubic: [Vec2; 4], t: f32) -> Vec2 {
    cubic.into_iter().zip(weights(t)).map(|(point, weight)| point * weight).sum()
}

/// The control points of one cubic along a polyline, or `None` for a straight line. The error is the index
/// of the inner point at which to split the polyline.
fn fit(points: &[Vec2], tangents: [Vec2; 2], tolerance: f32) -> Result<Option<[Vec2; 2]>, usize> {
    let (start, end) = (points[0], points[points.len() - 1]);
    let with_arms =
        |arms: Vec2| [start, start + tangents[0] * arms.x, end - tangents[1] * arms.y, end];
    if points.len() == 2 {
        let cubic = with_arms(Vec2::splat(start.distance(end) / 3.0));
        let bulge =
            [1, 2].map(|at| (end - start).normalize_or_zero().perp_dot(cubic[at] - start).abs());
        return Ok((0.02..1.5 * tolerance)
            .contains(&bulge[0].max(bulge[1]))
            .then_some([cubic[1], cubic[2]]));
    }
    // The middles of the sides keep the curve from swinging out between two far points.
    let samples = points.windows(2).flat_map(|it| [it[0], it[0].midpoint(it[1])]);
    let samples = Vec::from_iter(samples.chain([end]));
    let length: f32 = points.windows(2).map(|it| it[0].distance(it[1])).sum();
    let mut drawn = 0.0;
    let mut places = Vec::from_iter((0..samples.len()).map(|at| {
        drawn += samples[at].distance(samples[at.saturating_sub(1)]);
        drawn / length
    }));
    let mut worst = (f32::MAX, samples.len() / 2);
    for _ in 0..4 {
        let (mut products, mut sums) = (Mat2::ZERO, Vec2::ZERO);
        for (&sample, &t) in samples.iter().zip(&places) {
            let columns =
                Mat2::from_cols(tangents[0] * weights(t)[1], -tangents[1] * weights(t)[2]);
            products += columns.transpose() * columns;
            sums += columns.transpose() * (sample - point_on(with_arms(Vec2::ZERO), t));
        }
        let arms =
            Some(products).filter(|it| it.determinant() > 1e-9).map(|it| it.inverse() * sums);
        let arms = arms.filter(|it| it.min_element() > 0.02 * length && it.max_element() < length);
        let cubic = with_arms(arms.unwrap_or(Vec2::splat(length / 3.0)));
        for (&sample, t) in samples.iter().zip(&mut places) {
            let velocity = (point_on(cubic, *t + 0.01) - point_on(cubic, *t - 0.01)) / 0.02;
            *t = (*t
                + (sample - point_on(cubic, *t)).dot(velocity)
                    / velocity.length_squared().max(1e-6))
            .clamp(0.0, 1.0);
        }
        let errors = (0..samples.len()).map(|at| {
            // The curve may pass through two samples and still stray between them.
            let before = at.saturating_sub(1);
            let between = point_on(cubic, places[before].midpoint(places[at]));
            let stray =
                nearest_on_segment(between, [samples[before], samples[at]]).distance(between);
            samples[at].distance(point_on(cubic, places[at])).max(stray)
        });
        worst = errors.zip(0..).max_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or(worst);
        if worst.0 <= tolerance {
            return Ok(Some([cubic[1], cubic[2]]));
        }
    }
    Err((worst.1 / 2).clamp(1, points.len() - 2))
}

#[cfg(test)]
mod tests {
    use std::f32::consts::TAU;

    use proptest::prelude::*;

    use super::*;

    fn polygon(sides: u8) -> Vec<Vec2> {
        (0..=sides)
            .map(|at| Vec2::from_angle(TAU * f32::from(at % sides) / f32::from(sides)) * 100.0)
            .collect()
    }

    #[test]
    fn a_circle_takes_a_few_curves_and_a_hexagon_stays_straight() {
        let circle = Curve::fitted(&polygon(90), 0.25);
        assert!(circle.is_closed() && circle.pieces.len() <= 8, "{circle:?}");
        assert!(circle.samples().all(|it| (it.length() - 100.0).abs() < 0.3));
        let hexagon = Curve::fitted(&polygon(6), 0.25);
        assert_eq!(Vec::from_iter(hexagon.pieces.iter().map(|it| it.controls)), [None; 6]);
    }

    proptest! {
        #[test]
        fn a_curve_keeps_near_its_polyline_either_way(steps in prop::collection::vec((-1.0..1.0f32, 0.5..40.0f32), 1..30)) {
            let (mut points, mut heading) = (vec![Vec2::ZERO], 0.0);
            for (turn, length) in steps {
                heading += turn * turn * turn;
                points.push(points[points.len() - 1] + Vec2::from_angle(heading) * length);
            }
            let curve = Curve::fitted(&points, 0.25).reversed();
            prop_assert_eq!(curve.start, points[points.len() - 1]);
            for at in curve.samples() {
                let distances = points.windows(2).map(|it| nearest_on_segment(at, [it[0], it[1]]).distance(at));
                prop_assert!(distances.fold(f32::MAX, f32::min) < 1.0);
            }
        }
    }
}
