//! Finds the light that a program has worked out itself, at a grid of points across a view.

use glam::{Mat3, Vec2, Vec3, Vec4, Vec4Swizzles};

use super::EVEN_LIGHT;
use crate::scene::{Draw, Face, TextureLinks, View, brightness};
use crate::state::Texture;
use crate::style::SurfaceClass;

/// The number of points along each side of the grid.
const SIDE: usize = 12;

/// The nearest triangle at a point.
#[derive(Clone, Copy)]
struct Hit {
    face: Face,
    /// The weights of the triangle's corners.
    weights: Vec3,
    clip_w: f32,
}

/// The light at each point. `None` where there is no wall, or one that the program does not light.
pub fn lights(
    view: &View,
    mut lightmap: impl FnMut(&Texture, Vec2) -> Option<f32>,
) -> [Option<f32>; SIDE * SIDE] {
    let is_wall = |draw: &Draw| {
        draw.role.is_solid()
            && draw.class != SurfaceClass::Model
            && !draw.is_hidden
            && !draw.is_outline
    };
    let walls = || (0..).zip(&view.draws).filter(|it| is_wall(it.1));
    let mut hits = [None; SIDE * SIDE];
    if walls().any(|(_, draw)| draw.lights.is_none() && !draw.factors().is_empty()) {
        walls().for_each(|(at, _)| add_hits(view, at, &mut hits));
    }
    hits.map(|hit| {
        let Hit { face, weights, .. } = hit?;
        let (draws, draw) = (&view.draws, &view.draws[face.draw as usize]);
        let (links, triangle) = (TextureLinks::of(draws, face), face.triangle as usize);
        let scale = links.scale(draws, draw);
        if let Some(link) = links.light {
            let [a, b, c] = link.coordinates(draws, face, draw.geometry.corners(triangle));
            let input = link.input(draws);
            let light = lightmap(&input.texture, a * weights.x + b * weights.y + c * weights.z)?;
            return Some(scale * if input.is_inverted { 1.0 - light } else { light });
        }
        // Only a colour that multiplies a texture is known to be light.
        links
            .base
            .and(draw.material.as_ref())
            .filter(|it| it.uses_color && draw.lights.is_none())?;
        let [a, b, c] = draw.colors(triangle);
        let color = (a * weights.x + b * weights.y + c * weights.z).xyz() * scale;
        Some(match draw.welded.as_ref().and_then(|it| it.baked) {
            Some(_) => brightness(color),
            None => color.max_element().min(1.0) * EVEN_LIGHT,
        })
    })
}

fn add_hits(view: &View, at: u32, hits: &mut [Option<Hit>]) {
    let draw = &view.draws[at as usize];
    let to_clip = view.raster_of(at as usize).projection * draw.modelview;
    for triangle in 0..draw.triangle_count() {
        let corners = draw.geometry.corners(triangle).map(|it| to_clip * it.extend(1.0));
        let [columns, rows] = [0, 1].map(|axis| covered(corners, axis));
        if columns.is_empty() || rows.is_empty() {
            continue;
        }
        // Weights in clip space need no clipping, since those of a point behind the eye are negative.
        let [a, b, c] = corners.map(|it| it.xyw());
        let to_weights = Mat3::from_cols(a, b, c).inverse();
        for (row, column) in rows.flat_map(|row| columns.clone().map(move |it| (row, it))) {
            let [x, y] = [column, row].map(|it| (2 * it + 1) as f32 / SIDE as f32 - 1.0);
            let weights = to_weights * Vec3::new(x, y, 1.0);
            let (clip_w, hit) = (weights.element_sum().recip(), &mut hits[row * SIDE + column]);
            if weights.cmpge(Vec3::ZERO).all() && hit.is_none_or(|it| clip_w < it.clip_w) {
                let face = Face { draw: at, triangle: triangle as u32 };
                *hit = Some(Hit { face, weights: weights * clip_w, clip_w });
            }
        }
    }
}

/// The points along an axis that a triangle in clip space may cover.
fn covered(corners: [Vec4; 3], axis: usize) -> std::ops::Range<usize> {
    if corners.iter().any(|it| it.w <= 0.0) {
        return 0..if corners.iter().all(|it| it.w <= 0.0) { 0 } else { SIDE };
    }
    let places = Vec3::from_array(corners.map(|it| (it[axis] / it.w + 1.0) * SIDE as f32 / 2.0));
    let [first, end] = [places.min_element(), places.max_element()].map(|it| (it + 0.5) as usize);
    first..end.min(SIDE)
}
