//! Traces the lines of painted textures, along the middle of their ink.

use glam::Vec2;

use super::Area;
use crate::export::lines::{Stroke, THINNEST, ridges};

/// The least ink, out of 255, at the middle of a line.
const FAINTEST: u8 = 40;

pub(super) fn strokes(area: Area) -> Vec<Stroke> {
    let ink = |at: Vec2| {
        Some(area.separation.at(at)).filter(|it| it.is_of(area.class)).map_or(0, |it| it.ink)
    };
    let reach = (area.separation.style.scene().lines.scale * 1.5).ceil() as i8 + 1;
    // The ink on a short line through a point, and how far along that line its middle is.
    let profile = |at: Vec2, across: Vec2| {
        let samples = (-reach..=reach)
            .map(f32::from)
            .map(|it| f32::from(ink(at + across * it)) * Vec2::new(1.0, it));
        let sums = samples.sum::<Vec2>();
        (sums.x / 255.0, sums.y / sums.x)
    };
    let crest = |at: Vec2| {
        let [in_row, in_column] = [Vec2::X, Vec2::Y].map(|it| (it, profile(at, it)));
        // The direction with less ink is the one across the line.
        let (across, (_, offset)) = if in_row.1.0 < in_column.1.0 { in_row } else { in_column };
        (-0.55..0.55).contains(&offset).then(|| at + across * offset)
    };
    let width = area.separation.fills.width;
    let pixels = (0..area.separation.marks.len())
        .map(|at| Vec2::new((at % width) as f32, (at / width) as f32) + 0.5);
    let lines = ridges(pixels.filter(|&at| ink(at) >= FAINTEST).filter_map(crest));
    let with_width = |points: Vec<Vec2>| {
        let sums = points.windows(2).flat_map(|pair| {
            let (along, length) = (pair[1] - pair[0]).normalize_and_length();
            (0..=length as u32).map(move |step| {
                Vec2::new(profile(pair[0] + along * step as f32, along.perp()).0, 1.0)
            })
        });
        let sums = sums.sum::<Vec2>();
        Stroke { points, width: sums.x / sums.y }
    };
    lines.into_iter().map(with_width).filter(|it| it.width >= THINNEST).collect()
}
