//! From commands to a model, with no driver.

use std::process::Command;

use glam::{Quat, Vec3, Vec4};
use proptest::prelude::*;

use super::*;
use crate::export::samples::{export_of, load};
use crate::gl;
use crate::gl::table::Op;
use crate::record::Stream;
use crate::samples::{cube, empty_scene, polygon};

fn model(stream: &Stream) -> Model {
    model_with(stream, ModelOptions::default())
}

fn model_with(stream: &Stream, options: ModelOptions) -> Model {
    let export = export_of(stream);
    Model::new(export.subpasses.copy_scene(), &ImageMap::default(), options).unwrap()
}

fn triangles(object: &ExportObject) -> Vec<[parts::ExportVertex; 3]> {
    let of_part = |part: &Part| -> Vec<_> {
        part.triangles.iter().map(|corners| corners.map(|at| part.vertices[at as usize])).collect()
    };
    object.parts.iter().flat_map(of_part).collect()
}

fn draw_cube(stream: &mut Stream) {
    cube().iter().for_each(|face| polygon(stream, face));
}

/// Where the exported camera sees a point, in normalised device coordinates.
fn as_seen(camera: &ExportCamera, point: Vec3) -> Vec3 {
    let projection = match camera.projection {
        Projection::Perspective { height, aspect, near, far } => {
            Mat4::perspective_rh_gl(height, aspect, near, far.unwrap())
        }
        Projection::Orthographic { half_size: [x, y], near, far } => {
            Mat4::orthographic_rh_gl(-x, x, -y, y, near, far)
        }
    };
    projection.project_point3(camera.rotation.inverse() * (point - camera.position))
}

/// How a program gives its view to GL.
#[derive(Clone, Copy, Debug)]
enum ViewMethod {
    Pushes,
    Loads,
    FoldsIntoProjection,
}

fn any_view_method() -> impl Strategy<Value = ViewMethod> {
    prop::sample::select(
        &[ViewMethod::Pushes, ViewMethod::Loads, ViewMethod::FoldsIntoProjection][..],
    )
}

/// The test scene in world space, with y up: a floor, and a tilted cube over it.
const FLOOR: [Vec3; 4] = [
    Vec3::new(-20.0, 0.0, 20.0),
    Vec3::new(20.0, 0.0, 20.0),
    Vec3::new(20.0, 0.0, -20.0),
    Vec3::new(-20.0, 0.0, -20.0),
];
const CUBE_POSITION: Vec3 = Vec3::new(3.0, 2.0, -5.0);
const EYE: Vec3 = Vec3::new(1.0, 1.5, 2.0);

/// Draws the test scene. `to_program` turns world space into the program's own coordinates.
fn floor_and_cube(projection: Mat4, view: Mat4, to_program: Mat4, method: ViewMethod) -> Stream {
    let (mut stream, view) = (empty_scene(), view * to_program.inverse());
    let (projection, view) = match method {
        ViewMethod::FoldsIntoProjection => (projection * view, Mat4::IDENTITY),
        _ => (projection, view),
    };
    load(load(&mut stream, gl::PROJECTION, projection), gl::MODELVIEW, view);
    stream.call(Op::Enable, &[gl::CULL_FACE.into()]);
    polygon(&mut stream, &FLOOR.map(|corner| to_program.transform_point3(corner)));
    if !matches!(method, ViewMethod::Loads) {
        stream.call(Op::PushMatrix, &[]);
    }
    let placement =
        Mat4::from_rotation_translation(Quat::from_scaled_axis(Vec3::ONE), CUBE_POSITION);
    draw_cube(load(&mut stream, gl::MODELVIEW, view * to_program * placement));
    stream
}

proptest! {
    #[test]
    fn the_world_is_recovered_upright_and_its_camera_sees_the_same(
        yaw in 0.1..1.4f32, quarter in 0..4u8, pitch in -1.4..1.4f32,
        is_z_up in any::<bool>(), is_flat in any::<bool>(), method in any_view_method(),
    ) {
        let yaw = yaw + f32::from(quarter) * std::f32::consts::FRAC_PI_2;
        let turn = Quat::from_rotation_y(yaw) * Quat::from_rotation_x(pitch);
        let view = Mat4::from_rotation_translation(turn, EYE).inverse();
        let projection = match is_flat {
            true => Mat4::orthographic_rh_gl(-3.0, 9.0, -4.0, 4.0, -30.0, 50.0),
            false => Mat4::perspective_rh_gl(1.1, 1.5, 0.5, 80.0),
        };
        let to_program = Mat4::from_rotation_x(f32::from(is_z_up) * std::f32::consts::FRAC_PI_2);
        let model = model(&floor_and_cube(projection, view, to_program, method));

        let [floor, cube] = [0, 1].map(|at| triangles(&model.objects[at]));
        for vertex in floor.as_flattened() {
            prop_assert!(FLOOR.iter().any(|it| it.distance(vertex.position) < 0.01), "{}", vertex.position);
            prop_assert!(vertex.normal.distance(Vec3::Y) < 1e-3);
        }
        let centre = cube.as_flattened().iter().map(|it| it.position).fold(Vec3::MIN, Vec3::max)
            .midpoint(cube.as_flattened().iter().map(|it| it.position).fold(Vec3::MAX, Vec3::min));
        prop_assert!(centre.distance(CUBE_POSITION) < 0.01, "{centre}");
        let ahead = EYE + turn * Vec3::new(1.0, 2.0, -9.0);
        let seen = as_seen(&model.camera.unwrap(), ahead);
        prop_assert!(seen.distance((projection * view).project_point3(ahead)) < 1e-3, "{seen}");
    }

    #[test]
    fn faces_point_the_way_that_they_are_seen_from(
        is_clockwise in any::<bool>(), culls_front in any::<bool>(), culls in any::<bool>(),
        mirrors_model in any::<bool>(), mirrors_picture in any::<bool>(),
    ) {
        let mut stream = empty_scene();
        let mirror = |on: bool| [if on { -1.0 } else { 1.0 }, 1.0, 1.0];
        stream.call(Op::MatrixMode, &[gl::PROJECTION.into()]).call(Op::Scalef, &mirror(mirrors_picture));
        stream.call(Op::MatrixMode, &[gl::MODELVIEW.into()]).call(Op::Scalef, &mirror(mirrors_model));
        let front = if is_clockwise ^ culls_front ^ mirrors_model ^ mirrors_picture { gl::CW } else { gl::CCW };
        stream.call(Op::FrontFace, &[front.into()]);
        stream.call(Op::CullFace, &[if culls_front { gl::FRONT } else { gl::BACK }.into()]);
        stream.call(if culls { Op::Enable } else { Op::Disable }, &[gl::CULL_FACE.into()]);
        for mut face in cube() {
            if is_clockwise {
                face.reverse();
            }
            polygon(&mut stream, &face);
        }
        let model = model(&stream);
        prop_assert_eq!(model.materials[0].is_two_sided, !culls);
        let all = triangles(&model.objects[0]);
        prop_assert_eq!(all.len(), 12);
        for [a, b, c] in all {
            let normal = (b.position - a.position).cross(c.position - a.position).normalize();
            prop_assert!((normal.dot(a.position) - 1.0).abs() < 1e-4 && normal.distance(a.normal) < 1e-4);
        }
    }
}

#[test]
fn a_camera_that_looks_along_an_axis_finds_up_too() {
    for (is_z_up, degrees) in
        [(false, 0.0), (false, 30.0), (false, -75.0), (true, 20.0), (true, -60.0)]
    {
        let turn = Quat::from_rotation_x(f32::to_radians(degrees));
        let view = Mat4::from_rotation_translation(turn, EYE).inverse();
        let to_program = Mat4::from_rotation_x(f32::from(is_z_up) * std::f32::consts::FRAC_PI_2);
        let projection = Mat4::perspective_rh_gl(1.1, 1.5, 0.5, 80.0);
        let model = model(&floor_and_cube(projection, view, to_program, ViewMethod::Pushes));
        let normal = model.objects[0].parts[0].vertices[0].normal;
        assert!(normal.distance(Vec3::Y) < 1e-3, "{is_z_up}, {degrees}: the floor faces {normal}");
    }
}

#[test]
fn the_world_does_not_turn_with_its_largest_object() {
    let mut stream = empty_scene();
    stream.call(Op::Rotatef, &[20.0, 1.0, 0.0, 0.0]).call(Op::Rotatef, &[30.0, 0.0, 1.0, 0.0]);
    stream.call(Op::PushMatrix, &[]).call(Op::Rotatef, &[33.0, 0.0, 0.0, 1.0]);
    draw_cube(stream.call(Op::Scalef, &[2.0; 3]));
    stream
        .call(Op::PopMatrix, &[])
        .call(Op::PushMatrix, &[])
        .call(Op::Translatef, &[5.0, 0.0, 0.0]);
    draw_cube(&mut stream);
    for vertex in &model(&stream).objects[1].parts[0].vertices {
        assert!((vertex.position - Vec3::X * 5.0).abs().distance(Vec3::ONE) < 1e-3);
    }
}

#[test]
fn a_surface_that_is_drawn_again_is_there_once_in_its_last_colour() {
    let mut stream = empty_scene();
    stream.call(Op::Enable, &[gl::CULL_FACE.into()]).call(Op::DepthFunc, &[gl::LEQUAL.into()]);
    draw_cube(&mut stream);
    draw_cube(stream.call(Op::Color3f, &[1.0, 0.5, 0.0]));
    draw_cube(stream.call(Op::CullFace, &[gl::FRONT.into()]));
    let model = model(&stream);
    assert_eq!((model.objects.len(), triangles(&model.objects[0]).len()), (1, 12));
    let [material] = model.materials[..] else { panic!("{} materials", model.materials.len()) };
    assert_eq!((material.color(), material.is_two_sided), (Vec3::new(1.0, 0.5, 0.0), true));
}

#[test]
fn small_views_and_what_a_clear_wipes_are_left_out() {
    let mut stream = empty_scene();
    for (side, clears) in [(400.0, gl::COLOR_BUFFER_BIT), (400.0, gl::DEPTH_BUFFER_BIT), (50.0, 0)]
    {
        draw_cube(stream.call(Op::Viewport, &[0.0, 0.0, side, side]));
        stream.call(Op::Clear, &[clears.into()]).call(Op::Translatef, &[3.0, 0.0, 0.0]);
    }
    let export = export_of(&stream);
    let shown = export.subpasses.of_scene();
    assert!(matches!(&shown[..], [only] if only.subpass.meshes[0].modelview.w_axis.x == 3.0));
}

#[test]
fn a_sheet_that_is_not_culled_faces_the_eye() {
    let (mut stream, mut clockwise) = (empty_scene(), FLOOR);
    clockwise.reverse();
    polygon(stream.call(Op::Translatef, &[0.0, -2.0, 0.0]), &clockwise);
    assert!(model(&stream).objects[0].parts[0].vertices.iter().all(|it| it.normal.y > 0.999));
}

#[test]
fn an_object_keeps_its_transform_unless_a_node_cannot_hold_it() {
    let turn = Quat::from_scaled_axis(Vec3::ONE);
    let placed = |scale| Mat4::from_scale_rotation_translation(scale, turn, CUBE_POSITION);
    let shear = Mat4::from_scale(Vec3::new(1.0, 3.0, 1.0)) * Mat4::from_quat(turn);
    for (placement, is_kept) in [
        (placed(Vec3::new(1.0, 2.0, 3.0)), true),
        (placed(Vec3::new(1.0, -1.0, 1.0)), true),
        (shear, false),
    ] {
        let mut stream = empty_scene();
        polygon(stream.call(Op::Rotatef, &[20.0, 1.0, 0.0, 0.0]), &FLOOR);
        stream
            .call(Op::PushMatrix, &[])
            .call(Op::MultMatrixf, &placement.as_dmat4().to_cols_array());
        draw_cube(&mut stream);
        let kept =
            model_with(&stream, ModelOptions { keeps_transforms: true, ..Default::default() });
        let (cube, flattened) = (&kept.objects[1], triangles(&model(&stream).objects[1]));
        assert!(cube.matrix.abs_diff_eq(if is_kept { placement } else { Mat4::IDENTITY }, 1e-4));
        assert_eq!(triangles(cube).len(), 12);
        for [a, b, c] in triangles(cube) {
            assert_eq!(a.position.abs() == Vec3::ONE, is_kept);
            let in_world = cube.matrix.transform_point3(a.position);
            assert!(
                flattened.as_flattened().iter().any(|it| it.position.distance(in_world) < 1e-4)
            );
            let normal = (b.position - a.position).cross(c.position - a.position).normalize();
            assert!(normal.dot(a.position) > 0.0 && normal.distance(a.normal) < 1e-4);
        }
    }
}

#[test]
fn light_in_vertex_colours_can_be_left_out_and_the_hue_stays() {
    let mut stream = empty_scene();
    for face in cube() {
        stream.call(Op::Begin, &[gl::POLYGON.into()]);
        for corner in face.map(|corner| corner.as_dvec3()) {
            let light = 0.75 + corner.y / 4.0;
            stream
                .call(Op::Color3f, &[light, light / 2.0, 0.0])
                .call(Op::Vertex3f, &corner.to_array());
        }
        stream.call(Op::End, &[]);
    }
    assert!(model(&stream).objects[0].parts[0].has_colors);
    let unlit = model_with(&stream, ModelOptions { drops_baked_light: true, ..Default::default() });
    let [part] = &unlit.objects[0].parts[..] else { panic!("the cube has several colours") };
    assert!(!part.has_colors);
    assert_eq!(unlit.materials[part.material].color(), Vec3::new(1.0, 0.5, 0.0));
}

#[test]
fn a_clip_plane_cuts_the_model() {
    let mut stream = empty_scene();
    draw_cube(&mut stream);
    let facets = export_of(&stream).subpasses.of_scene()[0].subpass.meshes[0].facets.clone();
    let kept = tidy::clip(&facets, Vec4::new(1.0, 0.0, 0.0, -0.5));
    let area: f32 = kept.iter().map(|facet| facet.normal().length() / 2.0).sum();
    assert!((area - 8.0).abs() < 1e-4, "{area}");
}

#[test]
fn a_frame_with_no_surfaces_is_an_error_and_leaves_no_file() {
    let folder = tempfile::tempdir().unwrap();
    let error = export_of(&empty_scene())
        .write(&folder.path().join("a.glb"), [400; 2], &Default::default())
        .unwrap_err();
    assert!(error.contains("no 3D surfaces"), "{error}");
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);
}

#[test]
fn numbers_that_are_not_finite_make_no_invalid_file() {
    const ODD: [f64; 8] = [f64::NAN, f64::INFINITY, -f64::INFINITY, 3e38, -1e20, 1e-40, 1e-20, 0.0];
    let (folder, mut written) = (tempfile::tempdir().unwrap(), Vec::new());
    for seed in 0..300 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut spoiled = |numbers: &[f64], odds: u32| -> Vec<f64> {
            let spoil = |&it| if random.u32(..odds) == 0 { ODD[random.usize(..8)] } else { it };
            numbers.iter().map(spoil).collect()
        };
        let mut stream = empty_scene();
        let projection = match seed % 2 {
            0 => Mat4::perspective_rh_gl(1.0, 1.0, 1.0, 50.0),
            _ => Mat4::orthographic_rh_gl(-3.0, 3.0, -3.0, 3.0, 1.0, 50.0),
        };
        stream.call(Op::MatrixMode, &[gl::PROJECTION.into()]);
        stream.call(Op::LoadMatrixf, &spoiled(&projection.as_dmat4().to_cols_array(), 24));
        stream.call(Op::MatrixMode, &[gl::MODELVIEW.into()]);
        for face in cube() {
            let matrix = Mat4::from_rotation_y(0.5).as_dmat4().to_cols_array();
            stream.call(Op::PushMatrix, &[]).call(Op::MultMatrixf, &spoiled(&matrix, 24));
            stream.call(Op::Begin, &[gl::POLYGON.into()]);
            for corner in face.map(|corner| corner.as_dvec3().to_array()) {
                stream
                    .call(Op::Color3f, &spoiled(&[0.5; 3], 4))
                    .call(Op::Normal3f, &spoiled(&corner, 4));
                stream.call(Op::Vertex3f, &spoiled(&corner, 24));
            }
            stream.call(Op::End, &[]).call(Op::PopMatrix, &[]);
        }
        let (export, path) = (export_of(&stream), folder.path().join(format!("{seed}.glb")));
        let options = ModelOptions { keeps_transforms: seed % 3 == 0, ..Default::default() };
        if export
            .write(
                &path,
                [400; 2],
                &crate::export::ExportOptions { model: options, ..Default::default() },
            )
            .is_ok()
        {
            export.write(&path.with_extension("obj"), [400; 2], &Default::default()).unwrap();
            let text = std::fs::read_to_string(path.with_extension("obj")).unwrap();
            assert!(!text.contains("NaN") && !text.contains("inf"), "{text}");
            written.push(path);
        }
    }
    assert!(written.len() > 200, "only {} frames had anything in them", written.len());
    let validator = concat!(env!("CARGO_MANIFEST_DIR"), "/scripts/validate-gltf");
    let output = Command::new(validator).args(written).output().unwrap();
    let report = String::from_utf8_lossy(&output.stdout);
    let faults: Vec<_> = report.lines().filter(|line| !line.contains(": 0 errors")).collect();
    assert!(output.status.success(), "{faults:#?} {}", String::from_utf8_lossy(&output.stderr));
}
