//! How commands change the state, and which of them are known to succeed.

use glam::Vec3;

use super::*;
use crate::gl::table::Op;
use crate::record::{Commands, Stream};

/// The state after the calls, and whether each was sure to succeed.
fn after(calls: &[(Op, &[f64])]) -> (State, Vec<bool>) {
    let mut stream = Stream::default();
    for &(op, numbers) in calls {
        stream.call(op, numbers);
    }
    let mut state = State::new(Capabilities::MINIMAL, [0, 0, 64, 64].into(), gl::BACK);
    let mut textures = Textures::default();
    let commands = Commands::new(stream.words(), 0..stream.words().len());
    let accepted = commands.map(|command| state.apply(&command, &mut textures).is_some()).collect();
    (state, accepted)
}

#[test]
fn transforms_apply_to_a_vertex_last_one_first() {
    let (state, _) = after(&[
        (Op::Translated, &[1.0, 2.0, 3.0]),
        (Op::Rotatef, &[90.0, 0.0, 0.0, 5.0]),
        (Op::Scalef, &[2.0, 1.0, 1.0]),
    ]);
    let moved = state.matrices.modelview().transform_point3(Vec3::X);
    assert!(moved.abs_diff_eq(Vec3::new(1.0, 4.0, 3.0), 1e-6), "{moved}");
}

#[test]
fn a_frustum_maps_its_corners_to_the_unit_cube() {
    let (state, _) = after(&[
        (Op::MatrixMode, &[gl::PROJECTION.into()]),
        (Op::Frustum, &[-1.0, 3.0, -2.0, 1.0, 2.0, 10.0]),
    ]);
    let project = |x, y, z| state.matrices.projection().project_point3(Vec3::new(x, y, z));
    assert!(project(-1.0, -2.0, -2.0).abs_diff_eq(Vec3::NEG_ONE, 1e-6));
    assert!(project(15.0, 5.0, -10.0).abs_diff_eq(Vec3::ONE, 1e-6));
}

#[test]
fn popping_restores_only_the_pushed_groups() {
    let (state, _) = after(&[
        (Op::PushAttrib, &[gl::DEPTH_BUFFER_BIT.into()]),
        (Op::Enable, &[gl::DEPTH_TEST.into()]),
        (Op::Enable, &[gl::BLEND.into()]),
        (Op::DepthFunc, &[gl::GREATER.into()]),
        (Op::PopAttrib, &[]),
    ]);
    assert!(!state.settings.enables.has(gl::DEPTH_TEST));
    assert!(state.settings.enables.has(gl::BLEND));
    assert_eq!(state.settings.depth.function, gl::LESS);
}

#[test]
fn invalid_calls_change_nothing_and_are_not_accepted() {
    let (state, accepted) = after(&[
        (Op::DepthFunc, &[gl::BLEND.into()]),
        (Op::PopMatrix, &[]),
        (Op::Begin, &[gl::TRIANGLES.into()]),
        (Op::Enable, &[gl::FOG.into()]),
        (Op::End, &[]),
        (Op::End, &[]),
    ]);
    assert_eq!(accepted, [false, false, true, false, true, false]);
    assert_eq!(state.settings.depth.function, gl::LESS);
    assert!(!state.settings.enables.has(gl::FOG));
}

#[test]
fn integer_colours_are_scaled_to_one() {
    let (state, _) = after(&[(Op::Color3ub, &[255.0, 0.0, 51.0])]);
    assert_eq!(state.settings.current.attributes.color.to_array(), [1.0, 0.0, 0.2, 1.0]);
}
