//! The meshes that commands weld into, and the lines that are found on them.

use glam::Vec3;
use proptest::prelude::*;

use super::rectangle;
use crate::gl;
use crate::gl::table::Op;
use crate::lines::extract::{Line, LineKind, LineSet};
use crate::lines::stroke::chains::chains;
use crate::lines::visibility::{ExactOccluders, triangles};
use crate::mesh::{Mesh, Poses};
use crate::record::Stream;
use crate::samples::{cube, empty_scene, polygon, read, sphere};
use crate::style::Style;

fn lines_of(stream: &Stream) -> Vec<Line> {
    let frame = read(stream);
    LineSet::all(&frame.views[0], 0, &Style::default()).lines
}

fn count(lines: &[Line], kind: LineKind) -> usize {
    lines.iter().filter(|line| line.kind == kind).count()
}

fn mesh_of(stream: &Stream) -> Mesh {
    Mesh::new(read(stream).views[0].draws.iter().map(|draw| &*draw.geometry))
}

#[test]
fn a_stack_of_faces_in_one_place_has_few_sides_and_one_border() {
    let mut stream = empty_scene();
    (0..1000).for_each(|_| polygon(&mut stream, &rectangle([-1.0, -1.0, 1.0, 1.0])));
    assert!(mesh_of(&stream).loose.len() < 100);
    assert_eq!(lines_of(&stream).len(), 4);
}

#[test]
fn poses_share_their_edges_for_as_long_as_they_weld_alike() {
    let adjacency = Poses::default();
    let pose = |height: f32, lid: f32| {
        let mut stream = empty_scene();
        for (at, face) in cube().iter().enumerate() {
            let lift = if at == 0 { Vec3::X * lid } else { Vec3::ZERO };
            polygon(&mut stream, &face.map(|corner| corner * Vec3::new(1.0, height, 1.0) + lift));
        }
        Mesh::posed(read(&stream).views[0].draws.iter().map(|it| &*it.geometry), &adjacency)
    };
    let (first, taller, open) = (pose(1.0, 0.0), pose(1.5, 0.0), pose(1.5, 0.5));
    assert!(std::sync::Arc::ptr_eq(&first.edges, &taller.edges) && first.points != taller.points);
    assert_eq!((taller.loose.len(), open.loose.len()), (0, 8));
}

#[test]
fn a_large_model_keeps_its_welding_until_it_is_torn() {
    let poses = Poses::default();
    let mut stream = empty_scene();
    sphere(&mut stream, 80, 0.0);
    let ball = read(&stream).views[0].draws[0].geometry.clone();
    let pose = |change: fn(usize, Vec3) -> Vec3| {
        let mut geometry = (*ball).clone();
        geometry.positions.iter_mut().enumerate().for_each(|(at, it)| *it = change(at, *it));
        let geometry = geometry.finish().unwrap();
        let (posed, fresh) =
            (Mesh::posed([&geometry].into_iter(), &poses), Mesh::new([&geometry].into_iter()));
        assert!(posed.triangles == fresh.triangles && posed.outward() == fresh.outward());
        assert!(posed.points == fresh.points && posed.loose == fresh.loose);
        posed
    };
    let (first, mirrored) = (pose(|_, it| it), pose(|_, it| it * Vec3::new(-1.0, 1.2, 1.0)));
    assert!(
        std::sync::Arc::ptr_eq(&first.triangles, &mirrored.triangles)
            && first.outward() != mirrored.outward()
    );
    assert!(!pose(|at, it| if at == 9000 { it * 1.1 } else { it }).loose.is_empty());
}

proptest! {
    #[test]
    fn a_cube_has_six_silhouettes_and_three_ridges_however_it_is_wound(flipped in any::<[bool; 6]>(), turn in 25.0..65.0, is_mirrored in any::<bool>()) {
        let mut stream = empty_scene();
        stream.call(Op::Rotatef, &[30.0, 1.0, 0.0, 0.0]).call(Op::Rotatef, &[turn, 0.0, 1.0, 0.0]);
        stream.call(Op::Scalef, &[if is_mirrored { -1.0 } else { 1.0 }, 1.0, 1.0]);
        for (mut face, is_flipped) in cube().into_iter().zip(flipped) {
            if is_flipped {
                face.reverse();
            }
            polygon(&mut stream, &face);
        }
        let lines = lines_of(&stream);
        prop_assert_eq!((count(&lines, LineKind::Silhouette), count(&lines, LineKind::Ridge), lines.len()), (6, 3, 9));
    }

    #[test]
    fn faces_in_any_order_and_separate_draws_weld_into_a_closed_cube(faces in Just(cube()).prop_shuffle(), noise in -2e-6..2e-6f32) {
        let mut stream = empty_scene();
        for (at, face) in faces.iter().enumerate() {
            polygon(stream.call(Op::LineWidth, &[1.0]), &face.map(|corner| corner + noise * (at % 2) as f32));
        }
        let mesh = mesh_of(&stream);
        prop_assert_eq!((mesh.points.len(), mesh.edges.len(), mesh.loose.len()), (8, 18, 0));
        prop_assert!(mesh.outward().iter().all(|&outward| outward == Some(true)));
    }

    #[test]
    fn a_wall_cut_into_any_tiles_is_inked_only_round_its_border(cuts in prop::collection::vec((any::<prop::sample::Index>(), 0.3..0.7f32), 0..8), turn in -50.0..50.0) {
        let mut tiles = vec![[-2.0, -2.0, 2.0, 2.0f32]];
        for (tile, fraction) in cuts {
            let at = tile.index(tiles.len());
            let mut other = tiles[at];
            let axis = usize::from(other[3] - other[1] > other[2] - other[0]);
            other[axis] += (other[axis + 2] - other[axis]) * fraction;
            tiles[at][axis + 2] = other[axis];
            tiles.push(other);
        }
        let mut stream = empty_scene();
        stream.call(Op::Rotatef, &[turn, 0.0, 1.0, 0.0]);
        tiles.into_iter().for_each(|tile| polygon(&mut stream, &rectangle(tile)));
        let lines = lines_of(&stream);
        let length: f32 = lines.iter().map(|line| line.ends[0].distance(line.ends[1])).sum();
        prop_assert_eq!(count(&lines, LineKind::Border), lines.len());
        prop_assert!((length - 16.0).abs() < 0.01, "{length}");
    }
}

/// Triangles on the points of a small grid, so that many are flat, repeated or share a side.
fn soup() -> impl Strategy<Value = Vec<[Vec3; 3]>> {
    let coordinate = prop_oneof![
        200 => (-1..=1i8).prop_map(f32::from),
        1 => prop::sample::select(vec![f32::NAN, f32::INFINITY, 1e30, 1e-30, 8.0]),
    ];
    let point = prop::array::uniform3(coordinate).prop_map(Vec3::from_array);
    prop::collection::vec(prop::array::uniform3(point), 1..60)
}

proptest! {
    #[test]
    fn a_spheres_silhouette_is_one_closed_chain(rings in 12..40usize, tilt in 0.0..180.0, turn in 0.0..360.0) {
        let mut stream = empty_scene();
        stream.call(Op::Rotatef, &[tilt, 1.0, 0.0, 0.0]).call(Op::Rotatef, &[turn, 0.0, 1.0, 0.0]);
        sphere(&mut stream, rings, 0.0);
        let chains = chains(&lines_of(&stream));
        prop_assert_eq!(chains.len(), 1);
        prop_assert!(chains[0].is_closed);
    }

    #[test]
    fn any_triangle_soup_chains_each_line_once_and_end_to_end(triangles in soup(), turn in 0.0..90.0, is_culled in any::<bool>()) {
        let mut stream = empty_scene();
        stream.call(Op::Rotatef, &[turn, 1.0, 2.0, 0.0]);
        stream.call(if is_culled { Op::Enable } else { Op::Disable }, &[gl::CULL_FACE.into()]);
        triangles.iter().for_each(|triangle| polygon(&mut stream, triangle));
        let frame = read(&stream);
        for settings in ["", "lines.technique=strokes,lines.hidden=dashed,mesh.width=1", "lines.technique=stencil wireframe"] {
            let (style, errors) = Style::parse("cartoon", settings);
            prop_assert!(errors.is_empty());
            for view in frame.views.iter().filter(|view| !view.subpasses.is_empty()) {
                let lines = LineSet::all(view, 0, &style).lines;
                let chains = chains(&lines);
                prop_assert_eq!(chains.iter().map(|chain| chain.lines.len()).sum::<usize>(), lines.len());
                let scale = lines.iter().flat_map(|line| line.ends).map(Vec3::length).fold(0.0, f32::max);
                for pair in chains.iter().flat_map(|chain| chain.lines.windows(2)) {
                    prop_assert!(pair[0].ends[1].distance(pair[1].ends[0]) <= scale * 1e-5);
                }
            }
        }
    }
}

#[test]
fn a_vertex_in_the_middle_of_a_side_makes_no_line() {
    let mut stream = empty_scene();
    let [a, b, c, d] = rectangle([-1.0, -1.0, 1.0, 1.0]);
    polygon(&mut stream, &[a, a.midpoint(b), b, c, d]);
    let length: f32 =
        lines_of(&stream).iter().map(|line| line.ends[0].distance(line.ends[1])).sum();
    assert!((length - 8.0).abs() < 1e-3, "{length}");
}

#[test]
fn rebuilt_normals_are_smooth_only_below_the_latest_crease_angle() {
    let mut stream = empty_scene();
    cube().iter().for_each(|face| polygon(&mut stream, face));
    let mesh = mesh_of(&stream);
    let normal_at_a_corner = |crease| mesh.smooth_normals(Vec3::ONE, crease)[0][0].abs();
    assert!(normal_at_a_corner(80.0).abs_diff_eq(Vec3::X, 1e-5));
    assert!(normal_at_a_corner(100.0).abs_diff_eq(Vec3::ONE.normalize(), 1e-5));
}

#[test]
fn overlapping_polygons_in_one_plane_are_inked_as_one_shape() {
    let mut stream = empty_scene();
    polygon(&mut stream, &rectangle([-2.0, -2.0, 1.0, 1.0]));
    polygon(&mut stream, &rectangle([-1.0, -1.0, 2.0, 2.0]));
    let length: f32 =
        lines_of(&stream).iter().map(|line| line.ends[0].distance(line.ends[1])).sum();
    assert!((length - 16.0).abs() < 0.2, "{length}");
}

fn visible_length(stream: &Stream, ends: [Vec3; 2]) -> f32 {
    let frame = read(stream);
    let all = triangles(&frame.views[0], 0);
    let line = Line { ends, ..lines_of(stream)[0] };
    let occluders = ExactOccluders::new(&all, &frame.views[0].subpasses[0].raster);
    occluders
        .visible_parts(ends)
        .map(|range| line.part(range))
        .map(|part| part.ends[0].distance(part.ends[1]))
        .sum()
}

#[test]
fn a_face_hides_exactly_what_lies_behind_it() {
    let mut stream = empty_scene();
    polygon(&mut stream, &rectangle([-1.0, -1.0, 1.0, 1.0]));
    let across = |z: f32| [Vec3::new(-3.0, 0.3, z), Vec3::new(3.0, 0.3, z)];
    for (ends, expected) in [
        (across(-16.0), 2.0),
        (across(-8.0), 6.0),
        (across(-7.0), 6.0),
        ([Vec3::new(0.2, 0.1, -5.0), Vec3::new(0.2, 0.1, -12.0)], 3.0),
    ] {
        let length = visible_length(&stream, ends);
        assert!((length - expected).abs() < 1e-3, "{length} of {ends:?} shows");
    }
}
