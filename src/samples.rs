//! Scenes for the tests and the benchmark, made with no driver.

use std::f32::consts::PI;

use glam::Vec3;

use crate::fixed_function::interpreter::Interpreter;
use crate::gl::table::Op;
use crate::gl::{self, Capabilities};
use crate::record::Stream;
use crate::scene::Frame;
use crate::scene::builder::FrameBuilder;
use crate::state::{SharedObjects, State};
use crate::style::Style;

/// A stream that sets up a camera at (0, 0, 8), looking down -z, with the depth test on.
pub fn empty_scene() -> Stream {
    let mut stream = Stream::default();
    stream
        .call(Op::MatrixMode, &[gl::PROJECTION.into()])
        .call(Op::Frustum, &[-1.0, 1.0, -1.0, 1.0, 2.0, 50.0])
        .call(Op::MatrixMode, &[gl::MODELVIEW.into()])
        .call(Op::Translatef, &[0.0, 0.0, -8.0])
        .call(Op::Enable, &[gl::DEPTH_TEST.into()]);
    stream
}

pub fn polygon(stream: &mut Stream, corners: &[Vec3]) {
    stream.call(Op::Begin, &[gl::POLYGON.into()]);
    for corner in corners {
        stream.call(Op::Vertex3f, &corner.as_dvec3().to_array());
    }
    stream.call(Op::End, &[]);
}

/// The scene in a stream, planned for a style.
pub fn read_in(stream: &Stream, style: Style) -> Frame {
    build(stream, FrameBuilder::new(style.into()))
}

/// The scene in a stream, with the objects out of sight that only an export keeps.
#[cfg(test)]
pub fn read_for_export(stream: &Stream) -> Frame {
    let mut scene = FrameBuilder::new(Style::default().into());
    scene.set_exporting(true);
    build(stream, scene)
}

fn build(stream: &Stream, mut scene: FrameBuilder) -> Frame {
    let mut state = State::new(Capabilities::MINIMAL, [0, 0, 400, 400].into(), gl::BACK);
    Interpreter::default().read(
        stream.words(),
        &mut state,
        &mut SharedObjects::default(),
        &mut scene,
    );
    scene.end_view();
    scene.into_frame()
}

pub fn read(stream: &Stream) -> Frame {
    read_in(stream, Style::default())
}

/// Draws a sphere of radius 2 and nearly 4 x `rings`² triangles. `roughness` is the height of its
/// bumps, relative to the side of a triangle.
pub fn sphere(stream: &mut Stream, rings: usize, roughness: f32) {
    let step = PI / rings as f32;
    let point = |(ring, slice): (usize, usize)| {
        let slice = if ring % rings == 0 { 0 } else { slice % (2 * rings) };
        let bump = fastrand::Rng::with_seed((ring * 2 * rings + slice) as u64).f32();
        let (radius, height) = (step * ring as f32).sin_cos();
        let (x, z) = (step * slice as f32).sin_cos();
        Vec3::new(x * radius, height, z * radius) * 2.0 * (1.0 + bump * roughness * step)
    };
    for (ring, slice) in (0..rings).flat_map(|ring| (0..2 * rings).map(move |slice| (ring, slice)))
    {
        let corners = [(ring, slice), (ring + 1, slice), (ring + 1, slice + 1), (ring, slice + 1)];
        polygon(stream, &corners.map(point));
    }
}

/// The faces of a cube from -1 to 1, wound anticlockwise from outside.
#[cfg(test)]
pub fn cube() -> Vec<[Vec3; 4]> {
    let face = |(axis, sign): (usize, f32)| {
        let [out, u, v] = [0, 1, 2].map(|turn| Vec3::AXES[(axis + turn) % 3]);
        [-u - v, u - v, u + v, v - u].map(|corner| (out + corner) * sign)
    };
    let mut faces: Vec<_> = (0..3).flat_map(|axis| [(axis, 1.0), (axis, -1.0)]).map(face).collect();
    faces.iter_mut().skip(1).step_by(2).for_each(|corners| corners.reverse());
    faces
}
