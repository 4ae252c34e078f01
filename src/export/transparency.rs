//! Takes the background out of a finished picture.

use glam::{Vec2, Vec3};

use super::separation::{Separation, commonest};
use super::subpasses::VisibleSubpass;
use crate::picture::{Image, color_of};

/// Ink is seldom quite black or white, and still must be opaque.
const GAIN: f32 = 1.2;

/// Solids stay opaque. Any other pixel gets the least alpha with which it could lie on its background, so
/// that outlines keep their smooth edges. `picture` has its bottom row first.
pub fn clear_background(
    picture: &mut Image,
    separation: Option<&Separation>,
    scene: &[VisibleSubpass],
) {
    let width = picture.width;
    let position = |at: usize| Vec2::new((at % width) as f32, (at / width) as f32);
    let is_solid = |at| match separation {
        Some(separation) => separation.at(position(at)).look > 0,
        None => scene.first().is_some_and(|it| it.is_drawn(position(at))),
    };
    let behind = picture.pixels.iter().enumerate().filter(|it| !is_solid(it.0)).map(|it| *it.1);
    let Some(plain) = commonest(behind) else {
        return picture.pixels.iter_mut().for_each(|pixel| pixel[3] = u8::MAX);
    };
    // The paper's grain and image are no part of the drawing.
    let paper = separation.map(|it| &it.style.scene().paper);
    let noise =
        paper.map_or(0.0, |it| 0.02 + 0.3 * it.grain + if it.image.is_some() { 0.25 } else { 0.0 });
    for (at, pixel) in picture.pixels.iter_mut().enumerate() {
        let fills = separation.map(|it| &it.fills).filter(|it| at % width < it.width);
        let under = fills.and_then(|it| it.pixels.get(at / width * it.width + at % width));
        let [color, ground] = [&*pixel, under.unwrap_or(&plain)].map(|it| color_of(it).truncate());
        let (color, alpha) =
            if is_solid(at) { (color, 1.0) } else { unmixed(color, ground, noise) };
        *pixel = (color.extend(alpha) * 255.0).round().as_u8vec4().into();
    }
}

/// The colour and the alpha that give `color` over `ground`. A difference of `noise` counts as none.
fn unmixed(color: Vec3, ground: Vec3, noise: f32) -> (Vec3, f32) {
    let room = Vec3::select(color.cmplt(ground), ground, 1.0 - ground).max(Vec3::splat(0.1));
    let differences = ((color - ground).abs() - noise).max(Vec3::ZERO);
    match ((differences / (room - noise).max(Vec3::splat(0.1))).max_element() * GAIN).min(1.0) {
        0.0 => (ground, 0.0),
        alpha => ((ground + (color - ground) / alpha).clamp(Vec3::ZERO, Vec3::ONE), alpha),
    }
}

#[test]
fn a_pixel_of_ink_on_its_ground_looks_as_it_did() {
    let (ink, ground) = (Vec3::new(0.05, 0.04, 0.07), Vec3::new(0.6, 0.74, 0.82));
    assert_eq!((unmixed(ground, ground, 0.0).1, unmixed(ink, ground, 0.0).1), (0.0, 1.0));
    let (color, alpha) = unmixed(ground.lerp(ink, 0.4), ground, 0.0);
    assert!(
        (alpha - 0.4).abs() < 0.06
            && ground.lerp(color, alpha).abs_diff_eq(ground.lerp(ink, 0.4), 1e-5)
    );
}
