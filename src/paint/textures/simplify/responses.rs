//! Measures how much each texel looks like part of a line.

use glam::Vec4;

use super::filters::DIRECTIONS;
use super::grid::Grid;

/// What is traced.
#[derive(Clone, Copy, PartialEq)]
pub enum Features {
    /// Thin dark features alone. An edge in an atlas is often a seam.
    Creases,
    /// Edges too, and pale joints where those are the texture's pattern. Lines cross short gaps.
    JointsAndEdges,
}

/// Each texel's response in each of the four [`DIRECTIONS`], as a difference of lightness.
pub fn responses(lightness: &Grid<f32>, features: Features) -> Grid<Vec4> {
    let shape = lightness.shape;
    let [columns, rows] = shape.offsets(3);
    let means = shape.filled(|x, y| {
        let (columns, rows) = (&columns[x..x + 7], &rows[y..y + 7]);
        let taps = |step: isize| {
            let tap = |at: usize| {
                let [dx, dy] = DIRECTIONS[at];
                lightness.values[rows[(3 + dy * step) as usize] + columns[(3 + dx * step) as usize]]
            };
            Vec4::new(tap(0), tap(1), tap(2), tap(3))
        };
        let pair = |step: isize| taps(-step) + taps(step);
        match features {
            Features::Creases => taps(0) * 0.5 + pair(1) * 0.25,
            Features::JointsAndEdges => {
                taps(0) * 0.2 + pair(1) * 0.18 + pair(2) * 0.12 + pair(3) * 0.1
            }
        }
    });
    // How far a texel is below its banks and above them, and the step from one bank to the other.
    let profile = |x: usize, y: usize| {
        let (columns, rows) = (&columns[x..x + 7], &rows[y..y + 7]);
        let mean = |dx: isize, dy: isize| {
            means.values[rows[(3 + dy) as usize] + columns[(3 + dx) as usize]]
        };
        // Diagonal neighbours are further apart, so those take fewer steps.
        let beside = |step: isize| {
            let (most, rest) = (step - step / 3, step / 2 + step / 3);
            Vec4::new(mean(0, step).x, mean(most, -rest).y, mean(step, 0).z, mean(most, rest).w)
        };
        let (near, far) = ([beside(-1), beside(1)], [beside(-3), beside(3)]);
        let middle = [(beside(-2) + far[0]) * 0.5, (beside(2) + far[1]) * 0.5];
        let valley = near[0].max(middle[0]).min(near[1].max(middle[1])) - mean(0, 0);
        let ridge = mean(0, 0) - near[0].min(middle[0]).max(near[1].min(middle[1]));
        let step = (near[0] - near[1]).abs().min((far[0] - far[1]).abs());
        (valley.max(Vec4::ZERO), ridge.max(Vec4::ZERO), step)
    };
    let has_pale_joints = features == Features::JointsAndEdges && {
        let samples = (0..shape.area()).step_by(7).map(|at| {
            let (valley, ridge, _) = profile(at % shape.size[0], at / shape.size[0]);
            (valley.max_element(), ridge.max_element())
        });
        let add = |(valleys, ridges, highest): (f32, f32, f32), (valley, ridge): (f32, f32)| {
            (valleys + valley.powi(3), ridges + ridge.powi(3), highest.max(ridge))
        };
        let (valleys, ridges, highest) = samples.fold((0.0, 0.0, 0.0), add);
        // What is much paler than its ground is lettering or a lamp.
        ridges > 2.2 * valleys && highest < 0.25
    };
    let edges = if features == Features::Creases { 0.0 } else { 0.45 };
    shape.filled(|x, y| {
        let (valley, ridge, step) = profile(x, y);
        let response = if has_pale_joints { ridge } else { valley } + step * edges;
        // A spot responds in every direction.
        response - response.min_element() * 0.7
    })
}

/// The response at which a line may start. It is well above the texture's grain, and not far below its
/// strongest features.
pub fn threshold(responses: &Grid<Vec4>, features: Features) -> f32 {
    let samples = responses.values.iter().step_by((responses.values.len() / 2048) | 1);
    let mut samples: Vec<_> = samples.map(|it| it.max_element()).collect();
    samples.sort_unstable_by(f32::total_cmp);
    let [usual, strong] = [50, 98].map(|percent| samples[samples.len() * percent / 100]);
    // In a busy texture the usual response is no longer grain, and counts for less.
    let above_grain = (2.6 * usual).min(0.09).max(2.0 * usual);
    above_grain.max(0.35 * strong).max(if features == Features::Creases { 0.07 } else { 0.02 })
}
