//! The lines where surfaces pass through each other.

use glam::Vec3;
use proptest::prelude::*;

use super::rectangle;
use crate::gl::table::Op;
use crate::lines::extract::{Line, LineSet};
use crate::lines::stroke::chains::chains;
use crate::record::Stream;
use crate::samples::{empty_scene, polygon, read, sphere};
use crate::style::Style;

/// The lines that a scene has only when crossings are drawn.
fn crossings(stream: &Stream) -> Vec<Line> {
    let frame = read(stream);
    let [all, others] = ["", "lines.crossings=false"]
        .map(|settings| LineSet::all(&frame.views[0], 0, &Style::parse("", settings).0).lines);
    all.into_iter().filter(|line| others.iter().all(|other| other.ends != line.ends)).collect()
}

fn length(lines: &[Line]) -> f32 {
    lines.iter().map(|line| line.ends[0].distance(line.ends[1])).sum()
}

#[test]
fn surfaces_get_a_line_where_they_cross_and_none_where_they_touch() {
    let crossed_length = |reach_behind: f32| {
        let mut stream = empty_scene();
        polygon(&mut stream, &rectangle([-2.0, -2.0, 2.0, 2.0]));
        let fin = rectangle([-reach_behind, -0.5, 1.0, 0.5]).map(|at| Vec3::new(1.0, at.y, at.x));
        polygon(&mut stream, &fin);
        length(&crossings(&stream))
    };
    assert!((crossed_length(1.0) - 1.0).abs() < 1e-4);
    assert_eq!(crossed_length(0.0), 0.0);
}

#[test]
fn crossings_fade_out_as_a_fine_model_gets_small() {
    let strength = |scale: f64| {
        let mut stream = empty_scene();
        polygon(
            &mut stream,
            &rectangle([-3.0, -3.1, 3.0, 3.0]).map(|at| at.with_z(0.1 * scale as f32)),
        );
        stream.call(Op::Scalef, &[scale; 3]);
        sphere(&mut stream, 20, 0.0);
        crossings(&stream).iter().map(|line| line.strength).fold(0.0, f32::max)
    };
    let [small, between, large] = [0.12, 0.16, 0.22].map(strength);
    assert!(
        small == 0.0 && (0.1..0.9).contains(&between) && large == 1.0,
        "{small} {between} {large}"
    );
}

#[test]
fn a_mesh_has_the_same_crossings_however_often_it_has_been_searched() {
    let mut stream = empty_scene();
    stream.call(Op::Enable, &[crate::gl::CULL_FACE.into()]);
    polygon(&mut stream, &rectangle([-3.0, -3.1, 3.0, 3.0]).map(|at| at.with_z(0.5 + 0.4 * at.x)));
    sphere(&mut stream, 20, 0.5);
    let (frame, style) = (read(&stream), Style::default());
    let ends =
        || Vec::from_iter(LineSet::all(&frame.views[0], 0, &style).lines.iter().map(|it| it.ends));
    let first = ends();
    assert!(!crossings(&stream).is_empty() && (0..5).all(|_| ends() == first));
}

proptest! {
    #[test]
    fn a_sphere_in_a_wall_is_ringed_by_one_closed_chain(depth in 0.0..0.5, is_one_object in any::<bool>()) {
        let mut stream = empty_scene();
        stream.call(Op::Rotatef, &[90.0, 1.0, 0.0, 0.0]);
        let wall = rectangle([-3.0, -3.1, 3.0, 3.0]).map(|at| Vec3::new(at.x, 1.0 + depth as f32, at.y));
        polygon(&mut stream, &wall);
        if !is_one_object {
            stream.call(Op::Rotatef, &[10.0, 0.0, 1.0, 0.0]);
        }
        sphere(&mut stream, 20, 0.0);
        let lines = crossings(&stream);
        let radius = (4.0 - (1.0 + depth as f32).powi(2)).sqrt();
        prop_assert!((length(&lines) / std::f32::consts::TAU - radius).abs() < 0.02);
        let chains = chains(&lines);
        prop_assert!(matches!(&chains[..], [only] if only.is_closed), "{} chains", chains.len());
    }
}

#[test]
fn a_surface_that_passes_through_at_a_row_of_its_own_edges_gets_one_line() {
    let mut stream = empty_scene();
    polygon(&mut stream, &rectangle([-2.0, -2.0, 2.0, 2.0]));
    for [back, front] in [[-1.0, 0.0], [0.0, 1.0]] {
        let half = rectangle([back, -0.5, front, 0.5]).map(|at| Vec3::new(1.0, at.y, at.x));
        polygon(&mut stream, &half);
    }
    assert!((length(&crossings(&stream)) - 1.0).abs() < 1e-4);
}
