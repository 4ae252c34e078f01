//! Pencil strokes that follow the surface as those of the painted sheets do, and are as dense.

use std::f32::consts::PI;

use fastrand::Rng;
use glam::{DVec2, Vec2};

use super::{Area, Plotter};
use crate::export::lines::Stroke;

/// For each quarter of the density: the pixels of line that it adds to a square pixel, their angle in
/// radians, and their width. The tones are near those of `strokes` in paint/textures/generated.rs.
const LEVELS: [(f32, f32, f32); 4] =
    [(0.27, 0.0, 0.5), (0.32, 0.03, 0.65), (0.34, -0.06, 0.8), (0.45, 0.5, 0.95)];
/// The mean length of a stroke, and the step along it, in pixels.
const LENGTH: f32 = 44.0;
const STEP: f32 = 1.5;
/// A stroke ends where the direction changes by an angle with this cosine, which is another face's.
const SHARPEST_TURN: f32 = 0.93;
/// Adding these again and again gives points that are evenly spread, however many of them are taken.
const EVEN_STEP: DVec2 = DVec2::new(0.754_877_666_246_692_7, 0.569_840_290_998_053_2);

pub(super) fn strokes(area: Area) -> Vec<Stroke> {
    let (scale, size) = (area.marks.spacing / 6.0, area.separation.size());
    let (mut plotter, mut random, mut seed) = (Plotter::default(), Rng::with_seed(1), DVec2::ZERO);
    for (level, (lines, angle, width)) in (0u8..).zip(LEVELS) {
        let count = (lines * size.max_element().powi(2) / (LENGTH * scale * scale)) as u32;
        for at in 0..count {
            seed = (seed + EVEN_STEP).fract();
            let least = (f32::from(level) + (at + 1) as f32 / count as f32) / 4.0;
            let [turn, length, weight] = [(); 3].map(|()| random.f32() - 0.5);
            let middle = seed.as_vec2() * size.max_element();
            if area.at(middle).density < least {
                continue;
            }
            let steps = (LENGTH * scale * (1.0 + length) / STEP) as usize;
            for point in streamline(area, middle, angle + 0.07 * turn, steps) {
                let is_drawn = area.at(point).density >= least;
                plotter.move_to(point, f32::from(is_drawn) * width * scale * (1.0 + 0.5 * weight));
            }
            plotter.lift();
        }
    }
    plotter.strokes
}

/// The points of a line through `middle`, at an angle to the marks' direction. If it is cut short on one
/// side, it goes farther on the other.
fn streamline(area: Area, middle: Vec2, angle: f32, steps: usize) -> Vec<Vec2> {
    let direction = |at: Vec2| Vec2::from_angle(area.at(at).phase * PI + angle);
    let next = |&(at, heading): &(Vec2, Vec2)| {
        let (ahead, found) = (at + heading * STEP, direction(at + heading * STEP));
        let goes_on = found.dot(heading).abs() > SHARPEST_TURN && area.at(ahead).density > 0.0;
        goes_on.then(|| (ahead, (found * found.dot(heading).signum() + heading).normalize()))
    };
    let [back, on] = [-1.0, 1.0].map(|sign| {
        let points = std::iter::successors(Some((middle, direction(middle) * sign)), next);
        Vec::from_iter(points.take(steps).map(|it| it.0))
    });
    let behind = back.len().min((steps / 2).max(steps - on.len()));
    back[..behind].iter().rev().chain(on.iter().take(steps - behind).skip(1)).copied().collect()
}
