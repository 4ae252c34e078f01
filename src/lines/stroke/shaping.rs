//! Makes paths into what a hand would draw in one movement: simplified, curved, and broken at sharp
//! corners and at a greatest length.

use glam::{IVec3, Mat3, Vec2};

use super::paths::Path;
use super::point::{Point, length};
use crate::math::simplify_in_space;
use crate::style::look::Lines;

/// The greatest distance between the points of a finished stroke, in pixels.
const SPACING: f32 = 7.0;
/// A break for length leaves at least this many pixels on each side.
const SHORTEST: f32 = 14.0;
/// The most pixels by which a curve may leave the straight line between two points. A longer line is a
/// side of a polygon.
const MOST_BULGE: f32 = 2.0;
/// A turn of more radians than this is a corner of a polygon, such as a nut.
const STEEPEST_TURN: f32 = 0.56;

pub fn strokes(path: &Path, lines: &Lines, strokes: &mut Vec<Path>) {
    let style = &lines.strokes;
    let mut points =
        simplify_in_space(&path.points, |it| it.at.extend(it.width / 2.0), style.tolerance);
    points.dedup_by(|a, b| a.at.distance(b.at) < 0.01);
    if points.len() < 2 {
        return;
    }
    // The angle by which the path turns at a point. `None` at a corner or an end.
    let turn = |at: usize| {
        let last = points.len() - 1;
        let (before, after) = match at == 0 || at == last {
            true => path.is_closed.then_some((last - 1, 1))?,
            false => (at - 1, at + 1),
        };
        let angle = (points[at].at - points[before].at).angle_to(points[after].at - points[at].at);
        (angle.abs() <= style.corner.to_radians()).then_some(angle)
    };
    let mut parts = vec![vec![points[0]]];
    for (at, pair) in points.windows(2).enumerate() {
        if at > 0 && turn(at).is_none() {
            parts.push(vec![pair[0]]);
        }
        let steps = (pair[0].at.distance(pair[1].at) / SPACING).ceil();
        let bulge = bulge(pair[1].at - pair[0].at, [turn(at), turn(at + 1)], lines.scale);
        let between = (1..=steps as u32).map(|step| {
            let t = step as f32 / steps;
            let point = pair[0].towards(pair[1], t);
            Point { at: point.at + bulge * 4.0 * t * (1.0 - t), ..point }
        });
        parts.last_mut().into_iter().for_each(|part| part.extend(between.clone()));
    }
    // A loop starts wherever its chain happened to, which must not show.
    let is_seamless = turn(0).is_some();
    let mut parts: Vec<_> =
        parts.into_iter().flat_map(|part| break_by_length(part, style.length)).collect();
    let is_closed = is_seamless && parts.len() == 1;
    if is_seamless
        && !is_closed
        && length(&parts[0]) + length(&parts[parts.len() - 1]) <= style.length
    {
        let first = parts.remove(0);
        parts.last_mut().into_iter().for_each(|last| last.extend(&first[1..]));
    }
    strokes.extend(parts.into_iter().map(|points| Path { points, is_closed, ..*path }));
}

/// The offset from the middle of a chord to an arc that suits the turns at its two ends.
fn bulge(chord: Vec2, turns: [Option<f32>; 2], scale: f32) -> Vec2 {
    let turn = match turns {
        [Some(a), Some(b)] if a * b > 0.0 && a.abs().max(b.abs()) < STEEPEST_TURN => {
            a.abs().min(b.abs()).copysign(a)
        }
        _ => return Vec2::ZERO,
    };
    let bulge = -chord.perp() * turn / 8.0;
    bulge * (2.0 - bulge.length() / (MOST_BULGE * scale)).clamp(0.0, 1.0)
}

/// Breaks where the stroke crosses a lattice that is fixed to its object, so that the breaks stay
/// put from frame to frame.
fn break_by_length(points: Vec<Point>, longest: f32) -> Vec<Vec<Point>> {
    // The lattice is rotated, so that no edge of a model lies in one of its planes.
    const ROTATION: Mat3 =
        Mat3::from_cols_array(&[0.84, 0.45, -0.3, -0.34, 0.87, 0.36, 0.42, -0.2, 0.88]);
    let cell = |point: Point, size: f32| -> IVec3 {
        (ROTATION * point.anchor / size + 0.31).floor().as_ivec3()
    };
    let (mut left, mut drawn) = (length(&points), 0.0);
    if left <= longest {
        return vec![points];
    }
    let mut parts = vec![vec![points[0]]];
    for pair in points.windows(2) {
        let (step, size) =
            (pair[0].at.distance(pair[1].at), (longest * pair[0].pixel).log2().floor().exp2());
        let earliest = ((SHORTEST - drawn) / step).clamp(0.0, 1.0);
        let cell_at = |t: f32| cell(pair[0].towards(pair[1], t.clamp(earliest, 1.0)), size);
        let crosses = |t: f32| cell_at(t) != cell_at(earliest);
        let nearer = |t: f32, more: f32| if crosses(t + more) { t } else { t + more };
        let crossing = crosses(1.0)
            .then(|| [0.5, 0.25, 0.125, 0.0625].into_iter().fold(0.03, nearer))
            .filter(|t| left - step * t > SHORTEST);
        let limit = (drawn + step > longest).then(|| (longest - drawn) / step);
        let t = crossing.into_iter().chain(limit).reduce(f32::min);
        (left, drawn) = (left - step, drawn + step);
        if let Some(t) = t.map(|t| t.clamp(0.01, 0.99)) {
            let cut = pair[0].towards(pair[1], t);
            parts.last_mut().into_iter().for_each(|part| part.push(cut));
            parts.push(vec![cut]);
            drawn = step * (1.0 - t);
        }
        parts.last_mut().into_iter().for_each(|part| part.push(pair[1]));
    }
    parts
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lines::extract::LineKind;
    use crate::style::Style;

    fn strokes_along(
        positions: impl Iterator<Item = Vec2>,
        is_closed: bool,
        settings: &str,
    ) -> Vec<Path> {
        let points = positions
            .map(|at| Point { at, anchor: at.extend(0.0), pixel: 1.0, ..Point::default() })
            .collect();
        let path = Path { points, kind: LineKind::Ridge, is_hidden: false, is_closed };
        let mut all = Vec::new();
        strokes(&path, &Style::parse("", settings).0.scene().lines, &mut all);
        all
    }

    #[test]
    fn a_square_breaks_at_its_corners_and_a_circle_stays_whole() {
        let ring = |sides: u8| {
            (0..=sides).map(move |at| {
                Vec2::from_angle(std::f32::consts::TAU * f32::from(at) / f32::from(sides)) * 50.0
            })
        };
        assert_eq!(strokes_along(ring(4), true, "").len(), 4);
        assert!(matches!(&strokes_along(ring(60), true, "")[..], [only] if only.is_closed));
    }

    #[test]
    fn a_coarse_circle_is_drawn_round_and_a_large_polygon_straight() {
        let radii = |sides: u8, radius: f32| {
            let corner =
                |at| Vec2::from_angle(std::f32::consts::TAU * f32::from(at) / f32::from(sides));
            let drawn = strokes_along((0..=sides).map(|at| corner(at) * radius), true, "");
            drawn[0].points.iter().map(|it| it.at.length()).fold(f32::MAX, f32::min)
        };
        assert!(radii(16, 80.0) > 79.9);
        assert!((radii(8, 200.0) - 200.0 * (std::f32::consts::PI / 8.0).cos()).abs() < 0.1);
    }

    #[test]
    fn a_zigzag_within_the_tolerance_is_one_straight_stroke() {
        let zigzag = (0..=100u8).map(|at| Vec2::new(f32::from(at) / 4.0, f32::from(at % 2) * 0.4));
        assert!(
            matches!(&strokes_along(zigzag, false, "strokes.tolerance=0.5")[..], [only] if only.points.iter().all(|it| it.at.y == 0.0))
        );
    }

    #[test]
    fn long_strokes_break_at_the_same_positions_wherever_they_start() {
        let breaks = |start: f32| {
            let all = strokes_along(
                [start, 1000.0].map(|x| Vec2::new(x, 5.0)).into_iter(),
                false,
                "strokes.length=100",
            );
            assert!(all.iter().all(|stroke| length(&stroke.points) <= 100.1));
            assert!(
                (all.iter().map(|stroke| length(&stroke.points)).sum::<f32>() - (1000.0 - start))
                    .abs()
                    < 0.1
            );
            all.iter()
                .map(|stroke| stroke.points[0].at.x)
                .filter(|&x| x > 300.0)
                .collect::<Vec<_>>()
        };
        let (early, late) = (breaks(0.0), breaks(33.0));
        assert!(
            early.len() == late.len() && early.iter().zip(&late).all(|(a, b)| (a - b).abs() < 1.0),
            "{early:?} {late:?}"
        );
    }
}
