//! Frames exported from dumps, checked by readers that are not ours.

mod art;
mod drawings;
mod merging;
mod models;
mod recording;
mod render;
#[path = "../support/mod.rs"]
mod support;

use std::fs;

use recording::Recording;
use support::*;

/// Every check that holds for any scene. `rows` are those of the picture that have no HUD.
fn check_every_format(recording: &Recording, rows: std::ops::Range<usize>) -> render::Scene {
    drawings::check(recording, rows);
    models::check(recording)
}

#[test]
fn the_demo() {
    let recording = Recording::of_demo();
    let scene = check_every_format(&recording, 0..usize::MAX);
    assert!(models::level_share(&scene) > 0.3, "the sea is not level");
}

#[test]
fn glxgears() {
    let recording = Recording::new(30, &["glxgears", "-geometry", "640x480"]);
    let scene = check_every_format(&recording, 0..480);
    models::check_outline(&scene, &recording.picture("original"));
    // The gears stand in the plane z = 0, and the thickest is 2 deep.
    let depths = scene.triangles.iter().flat_map(|it| it.corners).map(|corner| corner.z.abs());
    assert!((depths.fold(0.0, f32::max) - 1.0).abs() < 1e-3);
}

fn check_game(recording: &Recording, rows: std::ops::Range<usize>) -> render::Scene {
    let scene = check_every_format(recording, rows.clone());
    models::check_colors(&scene, &recording.picture("original"), rows);
    assert!(models::level_share(&scene) > 0.1, "the floors are not level");
    scene
}

#[test]
#[ignore = "slow"]
fn quake_with_lightmaps_in_one_pass_or_two() {
    let Some(one_pass) = Recording::of_quake(&[]) else { return };
    let two_passes = Recording::of_quake(&["-nomtex"]).unwrap();
    let [one, two] = [one_pass, two_passes].map(|it| check_game(&it, 40..430).area());
    assert!((one / two - 1.0).abs() < 1e-3, "areas of {one} and {two}");
}

#[test]
#[ignore = "slow"]
fn openarena() {
    // Only the status bar is left of the HUD, with its three small models.
    let quiet = [
        "+set",
        "con_notifytime",
        "0",
        "+set",
        "cg_drawRewards",
        "0",
        "+set",
        "cg_centertime",
        "0",
    ];
    let program = script("programs/openarena");
    check_game(
        &Recording::new(150, &[&["env", "SNAP_HURRY=1", &program], &quiet[..]].concat()),
        0..400,
    );
}

#[test]
fn a_lightmapped_wall_is_there_once_and_lit_however_it_was_drawn() {
    for variant in [
        "modulate",
        "combine_scale_2",
        "second_pass_doubled",
        "second_pass_inverted",
        "lightmap_first",
    ] {
        let recording = Recording::of_test_app("lightmap", variant);
        let scene = render::Scene::read(&recording.export("original", "wall.glb"));
        assert!((scene.area() - 4.0).abs() < 1e-3, "{variant}: an area of {}", scene.area());
        models::check_colors(&scene, &recording.picture("original"), 0..usize::MAX);
    }
}

#[test]
fn a_cut_out_keeps_its_hole() {
    let recording = Recording::of_test_app("cut_out", "default");
    models::check_outline(&models::check(&recording), &recording.picture("original"));
    let library = fs::read_to_string(recording.path("scene.mtl")).unwrap();
    assert_mentions(&library, &["map_d ", "scene-mask-1.png"]);
}

#[test]
fn a_cube_is_the_same_under_any_convention() {
    for variant in ["cull_front", "mirrored", "reversed_depth", "orthographic"] {
        let recording = Recording::of_test_app("conventions", variant);
        drawings::check(&recording, 0..usize::MAX);
        let scene = render::Scene::read(&recording.export("original", "cube.glb"));
        models::check_outline(&scene, &recording.picture("original"));
        let faces_out =
            |it: &&render::Triangle| (it.normal().dot(it.corners[0]) - 4.0).abs() < 1e-3;
        assert_eq!(scene.triangles.iter().filter(faces_out).count(), 12, "{variant}");
    }
}

#[test]
fn the_style_gives_a_drawing_its_pens_and_a_model_nothing() {
    let recording = Recording::of_test_app("still_life", "quiet");
    let bytes = |style, name| fs::read(recording.export(style, name)).unwrap();
    for style in ["off", "pencil", "wireframe"] {
        assert!(bytes(style, "a.glb") == bytes("original", "b.glb"), "{style}");
    }
    let outlines = |style| fs::read(recording.outlines(style, "b.svg")).unwrap();
    for style in ["off", "original"] {
        assert!(bytes(style, "a.svg") == outlines("ink"), "{style}");
    }
    assert!(!text(&bytes("ink", "a.svg")).contains(r#"id="mesh""#));
    assert_mentions(
        &text(&bytes("wireframe", "a.svg")),
        &[r#"<g id="mesh" inkscape:groupmode="layer""#, r##"stroke="#3fc8b4""##, "#0a1218"],
    );
    assert_mentions(
        &text(&outlines("blueprint")),
        &[r##"stroke="#eef5ff" stroke-width="1.7" stroke-opacity="0.92""##],
    );
}

#[test]
fn an_obj_finds_its_own_textures_whatever_it_is_called() {
    let recording = Recording::of_test_app("lightmap", "modulate");
    let names = ["a b.obj", "a_b.obj", "-s #1\nmap_Kd ü\".obj", "LOUD.OBJ"];
    let mut textures: Vec<_> =
        names.map(|name| models::textures_of_obj(&recording.export("original", name))).concat();
    textures.sort();
    textures.dedup();
    assert_eq!(textures.len(), names.len(), "{textures:?}");
}

#[test]
fn an_export_that_fails_says_why_and_leaves_nothing() {
    let recording = Recording::of_test_app("lightmap", "modulate");
    fs::create_dir(recording.path("wall.mtl")).unwrap();
    let before = recording.files();
    let message = complaint(&mut recording.replay("original", "wall.obj"), 1);
    assert_mentions(&message, &["cannot write", "wall.mtl"]);
    assert_eq!(recording.files(), before);

    let recording = Recording::of_test_app("polygon_modes", "lines");
    let before = recording.files();
    for name in ["a.glb", "a.obj", "a.svg", "a.pdf"] {
        assert_mentions(&complaint(&mut recording.replay("off", name), 1), &["no 3D surfaces"]);
    }
    assert_eq!(recording.files(), before);
}
