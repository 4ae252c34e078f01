//! From the commands of many frames to one model, with no driver.

use glam::{Mat4, Vec3, vec3};

use super::*;
use crate::export::samples::{export_of, load};
use crate::gl::{self, table::Op};
use crate::record::Stream;
use crate::samples::{cube, empty_scene, polygon};

/// How a program gives its camera to GL.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Method {
    Pushes,
    Loads,
    FoldsIntoProjection,
}

type Mover<'a> = &'a dyn Fn(&mut Stage, f32);

const METHODS: [Method; 3] = [Method::Pushes, Method::Loads, Method::FoldsIntoProjection];
const FLOOR_AREA: f32 = 60.0 * 100.0;
const CUBE_AREA: f32 = 24.0;

/// One frame of a program whose world has y up.
struct Stage {
    stream: Stream,
    view: Mat4,
    method: Method,
}

impl Stage {
    fn new(method: Method, eye: Vec3, yaw: f32) -> Self {
        let turn = Mat4::from_rotation_y(yaw) * Mat4::from_rotation_x(-0.2);
        let view = (Mat4::from_translation(eye) * turn).inverse();
        let lens = Mat4::perspective_rh_gl(1.2, 1.0, 0.1, 500.0);
        let (projection, view) = match method {
            Method::FoldsIntoProjection => (lens * view, Mat4::IDENTITY),
            _ => (lens, view),
        };
        let mut stream = empty_scene();
        load(load(&mut stream, gl::PROJECTION, projection), gl::MODELVIEW, view);
        stream.call(Op::Enable, &[gl::CULL_FACE.into()]);
        Self { stream, view, method }
    }

    /// The camera walks down -z and sways.
    fn walking(method: Method, time: f32) -> Self {
        Self::new(method, vec3(0.3, 4.0, -0.9 * time), 0.1 + 0.2 * (time / 3.0).sin())
    }

    fn draw<P: AsRef<[Vec3]>>(&mut self, place: Mat4, polygons: impl IntoIterator<Item = P>) {
        let is_pushed = self.method != Method::Loads && place != Mat4::IDENTITY;
        if is_pushed {
            self.stream.call(Op::PushMatrix, &[]);
        }
        load(&mut self.stream, gl::MODELVIEW, self.view * place);
        polygons.into_iter().for_each(|it| polygon(&mut self.stream, it.as_ref()));
        if is_pushed {
            self.stream.call(Op::PopMatrix, &[]);
        }
    }

    fn floor(&mut self) {
        self.draw(Mat4::IDENTITY, [level(-30.0, 10.0, 60.0, 100.0)]);
    }

    fn cube(&mut self, at: Vec3) {
        self.draw(Mat4::from_translation(at), cube());
    }
}

/// A rectangle that faces up, from its near left corner.
fn level(x: f32, z: f32, width: f32, depth: f32) -> [Vec3; 4] {
    [(x, z), (x + width, z), (x + width, z - depth), (x, z - depth)].map(|(x, z)| vec3(x, 0.0, z))
}

fn merge_of(frames: u16, frame: impl Fn(f32) -> Stage) -> Merge {
    let mut merge = Merge::default();
    for number in 0..frames {
        merge.add(u32::from(number) + 1, &export_of(&frame(number.into()).stream)).unwrap();
    }
    merge
}

fn triangles(merge: Merge) -> Vec<[Vec3; 3]> {
    let (model, summary) = merge.into_model(ModelOptions::default()).unwrap();
    let parts = model.objects.iter().flat_map(|object| &object.parts);
    let all = Vec::from_iter(parts.flat_map(|part| {
        part.triangles.iter().map(|it| it.map(|at| part.vertices[at as usize].position))
    }));
    assert_eq!(summary.triangles, all.len());
    all
}

/// The frames of a walk over the floor, on which `draw` puts the rest.
fn on_floor(method: Method, frames: u16, draw: impl Fn(&mut Stage, f32)) -> Vec<[Vec3; 3]> {
    triangles(merge_of(frames, |time| {
        let mut stage = Stage::walking(method, time);
        stage.floor();
        draw(&mut stage, time);
        stage
    }))
}

fn area(triangles: &[[Vec3; 3]]) -> f32 {
    triangles.iter().map(|&[a, b, c]| (b - a).cross(c - a).length() / 2.0).sum()
}

/// The triangles are the floor's and those of cubes at these places, each once.
#[track_caller]
fn assert_floor_and_cubes(triangles: &[[Vec3; 3]], places: &[Vec3]) {
    assert_eq!(triangles.len(), 2 + 12 * places.len());
    assert!((area(triangles) - FLOOR_AREA - CUBE_AREA * places.len() as f32).abs() < 0.5);
    for place in places {
        let is_corner = |it: &Vec3| (it - place).abs().distance(Vec3::ONE) < 1e-2;
        assert_eq!(triangles.iter().filter(|it| it.iter().all(is_corner)).count(), 12, "{place}");
    }
}

#[test]
fn copies_that_come_and_go_are_each_there_once_however_the_camera_is_given() {
    let places = Vec::from_iter((0..12u8).map(|at| vec3(4.0, 1.0, -4.0 * f32::from(at))));
    for method in METHODS {
        let merged = on_floor(method, 50, |stage, time| {
            let is_near = |it: &&Vec3| (it.z + 0.9 * time + 4.0).abs() < 8.0;
            places.iter().filter(is_near).for_each(|&at| stage.cube(at));
        });
        assert_floor_and_cubes(&merged, &places);
    }
}

#[test]
fn a_corridor_of_one_repeated_tile_has_its_full_length() {
    for method in METHODS {
        let merged = triangles(merge_of(40, |time| {
            let mut stage = Stage::walking(method, time);
            for tile in 0..4u8 {
                let z = -4.0 * ((0.9 * time / 4.0).floor() + f32::from(tile));
                stage.draw(Mat4::from_translation(Vec3::Z * z), [level(-2.0, 0.0, 4.0, 4.0)]);
            }
            stage
        }));
        let depths = merged.as_flattened().iter().map(|it| it.z);
        let length = depths.clone().fold(f32::MIN, f32::max) - depths.fold(f32::MAX, f32::min);
        assert!((length - 48.0).abs() < 1e-2, "{method:?}: {length}");
        assert_eq!(merged.len(), 24, "{method:?}");
        assert!(
            merged.iter().all(|it| (it[0].y - it[1].y).abs() + (it[0].y - it[2].y).abs() < 1e-3)
        );
    }
}

#[test]
fn what_moves_is_left_out_and_a_copy_that_stands_is_kept() {
    const STANDING: Vec3 = vec3(-8.0, 1.0, -30.0);
    let start = vec3(5.0, 2.0, -40.0);
    let moved =
        |by: Mat4| cube().into_iter().map(move |face| face.map(|it| by.transform_point3(it)));
    let movers: [(&str, Mover); 11] = [
        ("slides", &|stage, time| stage.cube(start + Vec3::X * 0.05 * time)),
        ("creeps", &|stage, time| stage.cube(start + Vec3::X * 0.002 * time)),
        ("starts slowly", &|stage, time| {
            stage.cube(start + Vec3::X * 1e-4 * (time - 17.0).max(0.0).powi(3))
        }),
        ("flashes", &|stage, time| {
            if time % 2.0 == 0.0 {
                stage.cube(start + Vec3::Y * 3.0 * time);
            }
        }),
        ("flies", &|stage, time| stage.cube(start + Vec3::ONE * 5.0 * time)),
        ("hops", &|stage, time| stage.cube(start + Vec3::NEG_Z * 5.0 * (time / 6.0).floor())),
        ("opens and shuts", &|stage, time| {
            stage.cube(start + Vec3::Y * 0.3 * (4.0 - (time - 22.0).abs()).max(0.0))
        }),
        ("spins", &|stage, time| {
            stage.draw(Mat4::from_translation(start) * Mat4::from_rotation_y(0.1 * time), cube())
        }),
        ("slides by its vertices", &|stage, time| {
            stage.draw(Mat4::IDENTITY, moved(Mat4::from_translation(start + Vec3::X * 0.1 * time)))
        }),
        ("flies by its vertices", &|stage, time| {
            stage.draw(Mat4::IDENTITY, moved(Mat4::from_translation(start + Vec3::Y * 7.0 * time)))
        }),
        ("breathes", &|stage, time| {
            let top = 1.0 + 0.2 * (time / 2.0).sin();
            let faces = cube()
                .into_iter()
                .map(|it| it.map(|it| it.with_y(if it.y > 0.0 { top } else { it.y })));
            stage.draw(Mat4::from_translation(start), faces.map(|it| it.map(|it| it * 1.5)))
        }),
    ];
    for (name, mover) in movers {
        for method in METHODS {
            println!("{name}, {method:?}");
            let merged = on_floor(method, 30, |stage, time| {
                stage.cube(STANDING);
                mover(stage, time);
            });
            assert_floor_and_cubes(&merged, &[STANDING]);
        }
    }
}

#[test]
fn a_weapon_is_left_out_although_the_player_stands_still_at_both_ends() {
    for method in [Method::Pushes, Method::Loads] {
        let merged = triangles(merge_of(50, |time| {
            let mut stage = Stage::walking(method, (time - 20.0).clamp(0.0, 10.0));
            stage.floor();
            let held =
                Mat4::from_translation(vec3(0.3, -0.3, -1.0)) * Mat4::from_scale(Vec3::splat(0.1));
            stage.draw(stage.view.inverse() * held, cube());
            stage
        }));
        assert_floor_and_cubes(&merged, &[]);
    }
}

#[test]
fn waves_are_left_out_and_their_shore_is_kept() {
    let merged = on_floor(Method::Pushes, 12, |stage, time| {
        let wave = |it: Vec3| it.with_y(0.1 * (it.x - 30.0) * (it.z + time).sin());
        let cells =
            (0..36u8).map(|at| level(30.0 + f32::from(at % 6), 10.0 - f32::from(at / 6), 1.0, 1.0));
        stage.draw(Mat4::IDENTITY, cells.map(|cell| cell.map(wave)));
    });
    assert_floor_and_cubes(&merged, &[]);
}

#[test]
fn a_thing_that_one_frame_shows_is_kept() {
    let places = [vec3(3.0, 1.0, -20.0), vec3(-3.0, 1.0, -25.0), vec3(9.0, 1.0, -30.0)];
    for method in METHODS {
        let merged = on_floor(method, 12, |stage, time| {
            let shown = places.iter().zip([0.0, 5.0, 11.0]).filter(|it| it.1 == time);
            shown.for_each(|it| stage.cube(*it.0));
        });
        assert_floor_and_cubes(&merged, &places);
    }
}

#[test]
fn a_floor_that_is_cut_up_anew_in_each_frame_is_covered_once() {
    let merged = triangles(merge_of(20, |time| {
        let (mut stage, mut random) =
            (Stage::walking(Method::Pushes, time), fastrand::Rng::with_seed(time as u64));
        let mut polygons = Vec::new();
        for tile in (0..6u8).map(|at| -8.0 * ((time / 4.0).floor() + f32::from(at))) {
            let strips = random.u8(1..4);
            let width = 12.0 / f32::from(strips);
            polygons.extend((0..strips).map(|at| level(width * f32::from(at), tile, width, 8.0)));
        }
        polygons.iter_mut().for_each(|it| it.rotate_left(random.usize(..4)));
        random.shuffle(&mut polygons);
        stage.draw(Mat4::IDENTITY, polygons);
        stage
    }));
    assert!((area(&merged) - 10.0 * 96.0).abs() < 1.0, "{}", area(&merged));
}

#[test]
fn a_hill_is_there_once_in_its_finest_detail() {
    let hill = |cells: u8| {
        let side = 16.0 / f32::from(cells);
        let cell = move |at: u8| {
            level(side * f32::from(at % cells), -side * f32::from(at / cells), side, side)
        };
        let height = |it: Vec3| it.with_y(2.0 + (it.x / 5.0).sin() * (it.z / 5.0).cos());
        (0..cells * cells).map(move |at| cell(at).map(height))
    };
    let merged = on_floor(Method::Pushes, 16, |stage, time| {
        stage.draw(Mat4::IDENTITY, hill([2, 4, 8, 4][time as usize / 4]));
    });
    let finest = on_floor(Method::Pushes, 1, |stage, _| stage.draw(Mat4::IDENTITY, hill(8)));
    assert_eq!(merged.len(), finest.len());
    assert!((area(&merged) - area(&finest)).abs() < 0.1);
}

#[test]
fn a_thing_that_joins_the_world_s_batch_is_there_once() {
    let place = vec3(2.0, 1.0, -20.0);
    let merged = on_floor(Method::Pushes, 12, |stage, time| match time as u32 % 2 {
        0 => stage.cube(place),
        _ => stage.draw(Mat4::IDENTITY, cube().into_iter().map(|face| face.map(|it| it + place))),
    });
    assert_floor_and_cubes(&merged, &[place]);
}

#[test]
fn a_teleport_leads_to_another_part_of_the_same_world() {
    for method in METHODS {
        let merged = triangles(merge_of(8, |time| {
            let x = if time < 4.0 { 0.0 } else { 200.0 };
            let mut stage = Stage::new(method, vec3(x, 4.0, -time), 0.3 + x);
            stage.draw(Mat4::IDENTITY, [level(x, 0.0, 10.0, 10.0)]);
            stage
        }));
        assert_eq!(merged.len(), 4);
        let corners = [0.0, 200.0].map(|x| level(x, 0.0, 10.0, 10.0));
        for corner in merged.as_flattened() {
            assert!(
                corners.as_flattened().iter().any(|it| it.distance(*corner) < 1e-2),
                "{corner}"
            );
        }
    }
}

#[test]
fn a_first_frame_in_a_mirror_turns_nothing_over() {
    let merged = triangles(merge_of(12, |time| {
        let mut stage = Stage::walking(Method::Pushes, time);
        if time == 0.0 {
            stage.view = Mat4::from_scale(vec3(-1.0, 1.0, 1.0)) * stage.view;
            stage.stream.call(Op::FrontFace, &[gl::CW.into()]);
        }
        stage.floor();
        stage
    }));
    assert_floor_and_cubes(&merged, &[]);
    assert!(merged.iter().all(|&[a, b, c]| (b - a).cross(c - a).y > 0.0));
}

#[test]
fn memory_does_not_grow_with_the_frames() {
    let counts = |frames| {
        let merge = merge_of(frames, |time| {
            let mut stage = Stage::new(Method::Pushes, vec3(0.0, 4.0, 0.0), time / 50.0);
            stage.floor();
            stage.cube(vec3(0.1 * time, 1.0, -20.0));
            let grown = |face: [Vec3; 4]| face.map(|it| it * (1.0 + 0.01 * time));
            stage.draw(Mat4::from_translation(Vec3::NEG_Z * 40.0), cube().into_iter().map(grown));
            stage
        });
        [merge.walks[0].surfaces.all.len(), merge.walks[0].surfaces.kinds.count()]
    };
    assert_eq!(counts(20), counts(80));
}

#[test]
fn frames_with_nothing_to_merge_say_why() {
    let error = |merge: Merge| merge.into_model(ModelOptions::default()).err().unwrap();
    assert!(
        error(merge_of(3, |time| Stage::walking(Method::Pushes, time))).contains("no frame has 3D")
    );
    let in_eye_space = merge_of(8, |time| {
        let (view, mut stage) =
            (Stage::walking(Method::Loads, time / 9.0).view, Stage::walking(Method::Loads, 0.0));
        let seen = |it: Vec3| view.transform_point3(it + vec3(0.0, 1.0, -9.0));
        stage.view = Mat4::IDENTITY;
        stage.draw(Mat4::IDENTITY, cube().into_iter().map(|face| face.map(seen)));
        stage
    });
    assert!(error(in_eye_space).contains("nothing stood still"));
}
