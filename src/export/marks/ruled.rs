//! Hatching and engraving: parallel lines across the picture, which the surface shifts and swells.

use glam::{Vec2, Vec4};

use super::{Area, Plotter};
use crate::export::lines::Stroke;
use crate::paint::{StyleTexture, style_image};
use crate::picture::{Image, color_of};

/// For each direction of hatching: its degrees past `marks.angle`, the density at which it starts, and the
/// channel of the noise that it wobbles with.
const DIRECTIONS: [(f32, f32, usize); 4] =
    [(0.0, 0.14, 0), (90.0, 0.34, 1), (-40.0, 0.54, 1), (50.0, 0.74, 0)];
/// How many lines an engraving is shifted by where a surface faces the eye.
const BEND: f32 = 1.5;
/// A line that is shifted by more pixels than this in one step has passed to another surface.
const JUMP: f32 = 1.0;

pub(super) fn hatching(area: Area) -> Vec<Stroke> {
    let (marks, mut plotter) = (area.marks, Plotter::default());
    let noise = style_image(StyleTexture::Noise, area.separation.style.scene());
    for (degrees, least, channel) in DIRECTIONS {
        let step = Vec2::from_angle((marks.angle + degrees).to_radians()) * marks.spacing;
        let shift = |at: Vec2| {
            (filtered(&noise, at / (384.0 * marks.scale))[channel] - 0.5) * 5.0 * marks.scale
        };
        let width = |at: Vec2| if area.at(at).density >= least { 0.9 * marks.scale } else { 0.0 };
        rule(area, step, shift, width, &mut plotter);
    }
    plotter.strokes
}

pub(super) fn engraving(area: Area) -> Vec<Stroke> {
    let (step, mut plotter) = (area.pitch(), Plotter::default());
    let (across, spacing) = step.perp().normalize_and_length();
    let shift = |at: Vec2| area.at(at).phase * BEND * spacing;
    let width = |at: Vec2| {
        // Lines that the shift crowds together are thinner. Across an edge the lesser slope is the true one.
        let slopes = [shift(at + across) - shift(at), shift(at) - shift(at - across)];
        let slope = if slopes[0].abs() < slopes[1].abs() { slopes[0] } else { slopes[1] };
        area.at(at).density * spacing / (1.0 + slope).clamp(0.7, 2.0)
    };
    rule(area, step, shift, width, &mut plotter);
    plotter.strokes
}

/// Draws lines along `step`, which are as far apart as it is long. `shift` gives how many pixels to the
/// right they are moved at a position, and `width` how wide they are there.
fn rule(
    area: Area,
    step: Vec2,
    shift: impl Fn(Vec2) -> f32,
    width: impl Fn(Vec2) -> f32,
    plotter: &mut Plotter,
) {
    let (along, spacing) = step.normalize_and_length();
    let ([start, end], lines) =
        (area.extent(along), area.extent(along.perp()).map(|it| (it / spacing) as i32));
    for line in lines[0] - 2..lines[1] + 3 {
        let unshifted = (line as f32 + 0.5) * spacing;
        let mut aside = unshifted;
        for distance in (start as i32..=end as i32).map(|it| it as f32) {
            let (place, before) = (|aside: f32| along * distance + along.perp() * aside, aside);
            // The shift is that of the shifted place, which a few damped steps come near.
            (0..3).for_each(|_| aside += 0.6 * (unshifted - shift(place(aside)) - aside));
            if (aside - before).abs() > JUMP {
                plotter.lift();
            }
            plotter.move_to(place(aside), width(place(aside)));
        }
        plotter.lift();
    }
}

/// A tiling image at a place that is measured in tiles, as a linear filter reads it.
fn filtered(image: &Image, at: Vec2) -> Vec4 {
    let size = Vec2::new(image.width as f32, image.height as f32);
    let place = at * size - 0.5;
    let texel = |offset: [f32; 2]| {
        let at = (place.floor() + Vec2::from(offset)).rem_euclid(size).as_usizevec2();
        color_of(&image.pixels[at.y * image.width + at.x])
    };
    let row = |y| texel([0.0, y]).lerp(texel([1.0, y]), place.fract_gl().x);
    row(0.0).lerp(row(1.0), place.fract_gl().y)
}
