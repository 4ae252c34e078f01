//! Stores lines so that a shader can draw them at any size from one unfiltered texel.
//!
//! A texel near a line holds the line's normal, its distance from the texel's centre, and its weight.
//! `texture_inked` in paint/surface/glsl/texture.glsl reads it.

use glam::{Vec2, Vec4};

use super::features::Point;
use super::grid::{Grid, Shape, floor};

/// A texel holds a line that is up to this far from its centre.
const REACH: f32 = 1.8;

pub const EMPTY: [u8; 4] = [128, 128, 128, 0];

/// A texel between two lines holds the nearer.
pub fn line_cells(lines: &[Vec<Point>], shape: Shape) -> Grid<[u8; 4]> {
    let mut cells = Grid { shape, values: vec![EMPTY; shape.area()] };
    let mut nearest = vec![REACH * REACH; shape.area()];
    // A clamped texture repeats its outermost texels, which would smear a line.
    let is_inside =
        |axis: usize, at: i32| shape.repeats[axis] || (at > 0 && at < shape.size[axis] as i32 - 1);
    for line in lines {
        for (at, ends) in line.windows(2).enumerate() {
            let [from, to] = [ends[0].place, ends[1].place];
            let Some(heading) = (to - from).try_normalize() else { continue };
            let (normal, length) = (heading.perp(), from.distance(to));
            let before = if at == 0 { 0.0 } else { -0.5 };
            let after = if at + 2 == line.len() { length } else { length + 0.5 };
            let margin = normal.abs() * REACH + heading.abs() * 0.5;
            let (least, most) = (from.min(to) - margin, from.max(to) + margin);
            for y in (floor(least.y) + 1..=floor(most.y)).filter(|&y| is_inside(1, y)) {
                for x in (floor(least.x) + 1..=floor(most.x)).filter(|&x| is_inside(0, x)) {
                    let offset = Vec2::new(x as f32, y as f32) - from;
                    let (along, across) = (offset.dot(heading), offset.dot(normal));
                    let within = along.clamp(0.0, length);
                    let distance = across * across + (along - within) * (along - within);
                    let cell = shape.index(x, y);
                    if along >= before && along <= after && distance < nearest[cell] {
                        let weight =
                            ends[0].weight + (ends[1].weight - ends[0].weight) * within / length;
                        let signed = Vec4::new(normal.x, normal.y, across / 2.0, 0.0);
                        let bytes = (signed * 127.0 + 128.5).with_w(weight * 255.0);
                        (nearest[cell], cells.values[cell]) = (distance, bytes.as_u8vec4().into());
                    }
                }
            }
        }
    }
    cells
}

/// How much of a pixel that is `pixel` texels wide a line covers, if it is `width` texels wide at
/// its full weight. `place` is from the centre of the texel.
#[inline]
pub fn coverage(cell: [u8; 4], place: Vec2, width: f32, pixel: f32) -> f32 {
    let signed = |at: usize| (f32::from(cell[at]) - 128.0) / 127.0;
    let distance = (Vec2::new(signed(0), signed(1)).dot(place) + 2.0 * signed(2)).abs() / pixel;
    let width = width * f32::from(cell[3]) / 255.0 / pixel;
    (width.max(1.0) / 2.0 + 0.5 - distance).clamp(0.0, 1.0) * width.min(1.0)
}
