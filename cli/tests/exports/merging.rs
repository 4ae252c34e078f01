//! `--merge`, and the flags that shape a model or save its textures.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::Command;

use glam::{Mat4, Vec3};
use tempfile::TempDir;

use crate::models;
use crate::render::Scene;
use crate::support::picture::Picture;
use crate::support::*;

/// Of the seven tiles that the app `walk` passes, and of its cube that stands.
const LEVEL_AREA: f32 = 7.0 * 32.0 + 1.5;

/// A dump of a whole run.
struct Walk(TempDir);

impl Walk {
    fn new(mut launcher: Command, program: &[&str]) -> Self {
        let folder = tempfile::tempdir().unwrap();
        launcher.args([*INKGL, "run", "--style", "off", "--dump", "dump", "--"]).args(program);
        succeed(launcher.current_dir(&folder));
        Self(folder)
    }

    fn of_test_app(name: &str, variant: &str) -> Self {
        Self::new(on_display(), &[test_app(name).to_str().unwrap(), variant])
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn inkgl(&self, line: &str) -> Command {
        let mut command = inkgl(&Vec::from_iter(line.split(' ')));
        command.current_dir(&self.0);
        command
    }

    fn model(&self, flags: &str) -> Scene {
        succeed(&mut self.inkgl(&format!("replay dump {flags} --out a.glb")));
        Scene::read(&self.path("a.glb"))
    }
}

fn on_display() -> Command {
    let mut display = isolated("xvfb-run");
    display.arg("-a");
    display
}

fn assert_valid(glb: &Path) {
    let report = stdout_of(isolated(script("validate-gltf")).arg(glb));
    assert_mentions(&report, &[": 0 errors, 0 warnings"]);
}

fn names_in(folder: &Path) -> BTreeSet<String> {
    folder.read_dir().unwrap().map(|it| it.unwrap().file_name().into_string().unwrap()).collect()
}

/// The matrices of the nodes that have a mesh.
fn matrices(glb: &Path) -> Vec<Mat4> {
    let file = gltf::Gltf::open(glb).unwrap();
    let nodes = file.nodes().filter(|node| node.mesh().is_some());
    nodes.map(|node| Mat4::from_cols_array_2d(&node.transform().matrix())).collect()
}

fn brightness(scene: &Scene) -> f32 {
    let pixels = Vec::from_iter(scene.render(64, 64).into_iter().flatten());
    pixels.as_flattened().iter().map(|&it| f32::from(it)).sum::<f32>() / (3 * pixels.len()) as f32
}

#[test]
fn a_walk_becomes_one_level_in_its_usual_light() {
    let walk = Walk::of_test_app("walk", "level");
    let level = walk.model("--merge");
    assert_valid(&walk.path("a.glb"));
    assert!((level.area() - LEVEL_AREA).abs() < 0.01, "{}", level.area());
    assert!(models::level_share(&level) > 0.99);
    succeed(&mut walk.inkgl("replay dump --frame 2 --style original --out usual.png"));
    models::check_colors(&level, &Picture::read(&walk.path("usual.png")), 100..320);

    let part = walk.model("--merge --frames 4-7");
    assert!((part.area() - (4.0 * 32.0 + 1.5)).abs() < 0.01, "{}", part.area());
    succeed(&mut walk.inkgl("replay dump --merge --out a.obj"));
    assert_eq!(models::textures_of_obj(&walk.path("a.obj")).len(), 1);
}

#[test]
fn a_menu_s_scene_is_left_out_and_named() {
    let walk = Walk::of_test_app("walk", "after_menu");
    let said = text(&succeed(&mut walk.inkgl("replay dump --merge --out a.glb")).stderr);
    assert_mentions(&said, &["--frames 1-2 would merge it", "of frames 3-12"]);
    assert!((Scene::read(&walk.path("a.glb")).area() - LEVEL_AREA).abs() < 0.01);
}

#[test]
fn baked_light_can_be_left_out_and_transforms_kept() {
    let walk = Walk::of_test_app("walk", "level");
    // The first frame's light is full.
    let full = brightness(&walk.model("--frame 1"));
    for frames in ["--frame 2", "--merge"] {
        assert!(brightness(&walk.model(frames)) < 0.5 * full);
        assert!(matrices(&walk.path("a.glb")).iter().all(|&it| it == Mat4::IDENTITY));
        let unlit = brightness(&walk.model(&format!("{frames} --no-baked-light")));
        assert!((unlit / full - 1.0).abs() < 0.05, "{frames}: {unlit} and {full}");

        let kept = walk.model(&format!("{frames} --keep-transforms"));
        assert_valid(&walk.path("a.glb"));
        let cube = Mat4::from_translation(Vec3::new(1.0, 0.25, -6.0))
            * Mat4::from_scale(Vec3::splat(0.25));
        assert!(matrices(&walk.path("a.glb"))[1].abs_diff_eq(cube, 1e-4));
        assert!(kept.triangles.last().unwrap().corners.iter().all(|it| it.abs() == Vec3::ONE));
    }
}

#[test]
fn every_texture_is_saved_under_the_id_that_explain_gives() {
    let walk = Walk::of_test_app("walk", "level");
    succeed(&mut walk.inkgl("replay dump --frames 1-5 --textures all"));
    let names = names_in(&walk.path("all"));
    assert_eq!(names.len(), 3, "{names:?}");
    let explained = stdout_of(&mut walk.inkgl("explain dump --json"));
    let explained: serde_json::Value = serde_json::from_str(&explained).unwrap();
    let image_of = |role: &str| {
        let mut draws = explained["draws"].as_array().unwrap().iter();
        let draw = draws.find(|it| it["role"] == role && it["texture"].is_string()).unwrap();
        let name = format!("all/{}.png", draw["texture"].as_str().unwrap());
        image::open(walk.path(&name)).unwrap().into_rgb8()
    };
    let (floor, icon) = (image_of("surface"), image_of("overlay"));
    assert_eq!((floor.width(), icon.width()), (64, 16));
    assert_eq!(floor.get_pixel(0, 63), icon.get_pixel(0, 0));
    // The lightmap is as the last of the frames had it, and not as it flashed in the first.
    let images = names.iter().map(|it| image::open(walk.path("all").join(it)).unwrap().into_rgb8());
    assert_eq!(images.filter(|it| it.get_pixel(0, 0).0 == [40; 3]).count(), 1);

    for (folder, output) in [("a", "--merge --out a.glb"), ("b", "--out b.png")] {
        succeed(&mut walk.inkgl(&format!("replay dump {output} --textures {folder}")));
        assert_eq!(names_in(&walk.path(folder)), names);
    }
    let flags = "run --out c.glb --frame 2 --no-baked-light --keep-transforms --textures c --";
    let mut run = on_display();
    succeed(
        run.arg(*INKGL)
            .args(flags.split(' '))
            .arg(test_app("walk"))
            .arg("level")
            .current_dir(&walk.0),
    );
    assert_eq!(names_in(&walk.path("c")), names);
    assert_eq!(matrices(&walk.path("c.glb")).iter().filter(|it| it.x_axis.x < 0.5).count(), 2);
    assert!(
        brightness(&Scene::read(&walk.path("c.glb"))) > 1.5 * brightness(&walk.model("--frame 2"))
    );
}

#[test]
fn a_running_program_keeps_transforms_when_asked() {
    let folder = tempfile::tempdir().unwrap();
    let script = r#""$0" run --style off -- glxgears >/dev/null & program=$!
        trap 'kill $program' EXIT
        until "$0" ctl --pid $program export plain.glb; do kill -0 $program || exit; sleep 0.2; done
        "$0" ctl --pid $program export --keep-transforms kept.glb"#;
    succeed(on_display().args(["sh", "-c", script, *INKGL]).current_dir(&folder));
    let placed = |name| {
        matrices(&folder.path().join(name)).iter().filter(|it| it.w_axis.x.abs() > 2.0).count()
    };
    assert_eq!((placed("plain.glb"), placed("kept.glb")), (0, 3));
}

#[test]
fn mistakes_are_named_and_leave_no_file() {
    let walk = Walk::of_test_app("polygon_modes", "lines");
    for (flags, status, part) in [
        ("--merge", 2, "--out"),
        ("--merge --out a.png", 2, ".glb or .obj"),
        ("--merge --out a.svg", 2, ".glb or .obj"),
        ("--merge --out a.mp4", 2, ".glb or .obj"),
        ("--merge --out a-%d.glb", 2, "one file"),
        ("--merge --frames 5-3 --out a.glb", 2, "ends before it starts"),
        ("--frames 1-3 --out a.glb", 2, "--merge"),
        ("--keep-transforms --out a.obj", 2, "OBJ has no transforms"),
        ("--no-baked-light --out a.svg", 2, "--no-baked-light needs"),
        ("--textures dump", 2, "cannot write in"),
        ("--merge --frames 7-9 --out a.glb", 1, "has no frame 7"),
        ("--merge --out a.glb", 1, "no frame has 3D surfaces"),
    ] {
        assert_mentions(
            &complaint(&mut walk.inkgl(&format!("replay dump {flags}")), status),
            &[part],
        );
    }
    assert_mentions(&complaint(&mut walk.inkgl("run --textures a -- true"), 2), &["needs --out"]);
    assert_eq!(Vec::from_iter(names_in(walk.0.path())), ["dump"]);
}

#[test]
#[ignore = "slow"]
fn quake_s_demo_has_each_wall_once() {
    if !has_quake() {
        return;
    }
    let (folder, mut snap) = (tempfile::tempdir().unwrap(), isolated(script("snap")));
    snap.env("SNAP_HURRY", "1").arg("70").arg(folder.path().join("last.png"));
    let quake = script("programs/quake");
    let walk = Walk::new(snap, &["env", "SIZE=320x240", "STEP=0.1", &quake, "-noglsl", "-novbo"]);
    let [frame, level] =
        ["--frame 68", "--merge"].map(|it| walk.model(&format!("{it} --no-baked-light")));
    assert_valid(&walk.path("a.glb"));
    assert!(level.area() > 1.3 * frame.area(), "{} and {}", level.area(), frame.area());
    assert!(models::level_share(&level) > 0.1, "the floors are not level");
    let walls = |scene: &Scene| {
        let large = scene.triangles.iter().filter(|it| it.normal().length() > 2000.0);
        Vec::from_iter(large.map(|it| it.corners.iter().sum::<Vec3>() / 3.0))
    };
    let (seen, merged) = (walls(&frame), walls(&level));
    let is_there_once =
        |it: &&Vec3| merged.iter().filter(|other| other.distance(**it) < 0.05).count() == 1;
    let once = seen.iter().filter(is_there_once).count();
    assert!(seen.len() > 50 && 100 * once > 97 * seen.len(), "{once} of {}", seen.len());
}
