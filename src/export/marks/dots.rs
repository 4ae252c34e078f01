//! The dots of a halftone screen, and stipple.

use std::f32::consts::PI;

use fastrand::Rng;
use glam::Vec2;

use super::Area;
use crate::export::lines::THINNEST;

/// Stipple has this many dots along the distance `marks.spacing`.
const STIPPLE_FINENESS: f32 = 2.0;

pub struct Dot {
    pub centre: Vec2,
    pub radius: f32,
}

pub(super) fn screen(area: Area) -> Vec<Dot> {
    let pitch = area.pitch();
    let dot = |centre: Vec2| {
        // A dot on an outline is smaller, since part of its cell has no marks.
        let corners = [pitch, pitch.perp(), -pitch, -pitch.perp()].map(|it| centre + it / 4.0);
        let density = corners.map(|it| area.at(it).density).iter().sum::<f32>() / 4.0;
        // Dots that overlap must grow faster.
        Dot { centre, radius: (density / PI).sqrt().max((density - 0.27) / 1.03) * pitch.length() }
    };
    cell_centres(area, pitch).map(dot).filter(|it| it.radius > THINNEST).collect()
}

/// Dots of one size, at random places.
pub(super) fn stipple(area: Area) -> Vec<Dot> {
    let (pitch, mut random) = (area.pitch() / STIPPLE_FINENESS, Rng::with_seed(1));
    let dot = |centre: Vec2| {
        let centre = centre + pitch.rotate(Vec2::new(random.f32(), random.f32()) - 0.5) * 0.7;
        (random.f32() < area.at(centre).density)
            .then_some(Dot { centre, radius: 0.6 * pitch.length() })
    };
    cell_centres(area, pitch).filter_map(dot).collect()
}

/// The middles of a lattice's cells, to and fro, as a plotter would best visit them.
fn cell_centres(area: Area, pitch: Vec2) -> impl Iterator<Item = Vec2> {
    let [columns, rows] = [pitch, pitch.perp()]
        .map(|it| area.extent(it / it.length_squared()).map(|end| end.floor() as i32));
    (rows[0]..=rows[1]).flat_map(move |row| {
        let turned = move |it: i32| if row % 2 == 0 { it } else { columns[0] + columns[1] - it };
        (columns[0]..=columns[1])
            .map(move |it| pitch.rotate(Vec2::new(turned(it) as f32, row as f32) + 0.5))
    })
}
