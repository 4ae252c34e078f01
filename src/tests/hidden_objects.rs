//! Objects that walls hide.

use glam::{Vec2, Vec3};
use proptest::prelude::*;

use crate::gl::table::Op;
use crate::samples::{cube, empty_scene, polygon, read};

/// The size of a tile of the wall. The wall lies in the plane `z = 0`, 8 from the eye, where a
/// pixel is 0.02 across.
const TILE: f32 = 0.5;

proptest! {
    #[test]
    fn a_box_is_hidden_unless_it_shows_past_the_wall_or_through_a_hole(
        hole in [-4..4i8, -4..4i8],
        position in [-2.5..2.5f32, -2.5..2.5, -4.0..0.5],
        size in 0.05..0.6f32,
        roll in 0.0..360.0f32,
    ) {
        let (mut stream, position) = (empty_scene(), Vec3::from_array(position));
        stream.call(Op::PushMatrix, &[]).call(Op::Rotatef, &[roll.into(), 0.0, 0.0, 1.0]);
        let tiles = (-4..4).flat_map(|x| (-4..4).map(move |y| [x, y]));
        for tile in tiles.filter(|&tile| tile != hole) {
            let corner = |it: Vec2| ((Vec2::from(tile.map(f32::from)) + it) * TILE).extend(0.0);
            polygon(&mut stream, &[Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y].map(corner));
        }
        stream.call(Op::PopMatrix, &[]).call(Op::Translatef, &position.as_dvec3().to_array());
        cube().iter().for_each(|face| polygon(&mut stream, &face.map(|corner| corner * size)));
        let is_hidden = read(&stream).views[0].draws[1].is_hidden;

        let on_wall = |corner: Vec3| corner.truncate() * 8.0 / (8.0 - corner.z);
        let corners = cube().concat().into_iter().map(|it| on_wall(position + it * size));
        let low = corners.clone().fold(Vec2::MAX, Vec2::min);
        let high = corners.fold(Vec2::MIN, Vec2::max);
        let is_covered = |margin: f32| {
            let samples = (0..=60u8).flat_map(|x| (0..=60u8).map(move |y| [x, y].map(f32::from)));
            samples.map(|it| low - margin + (high - low + 2.0 * margin) * Vec2::from(it) / 60.0).all(|at| {
                let tile = (Vec2::from_angle(-roll.to_radians()).rotate(at) / TILE).floor();
                let tile = tile.to_array().map(|it| it as i8);
                tile != hole && tile.iter().all(|it| (-4..4).contains(it))
            })
        };
        let front = position.z + size;
        prop_assert!(!is_hidden || (front < 0.0 && is_covered(0.0)));
        prop_assert!(is_hidden || front > -0.02 || !is_covered(0.12));
    }
}
