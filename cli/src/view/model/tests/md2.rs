use glam::{Vec3, vec3};

use super::samples::{self, Folder, md2};
use super::{Model, area, assert_near, assert_refused, read_quietly, shape};

fn with_skin(name: &str, frames: &[(&str, u8)]) -> Model {
    let folder = Folder::new();
    folder.write(name, samples::flag_pcx());
    read_quietly(&folder.write("flag.md2", md2(frames)))
}

#[test]
fn a_model_stands_upright_faces_the_viewer_and_moves_between_frames() {
    let model = with_skin("skin.pcx", &[("wave1", 200), ("wave2", 100)]);
    assert_near(shape(&model).iter().map(area).sum(), Vec3::Z * 2.0);
    let half = 0.5_f32.sqrt();
    let top_right = |blend| model.interpolate(0, 1, blend)[2][0];
    assert_near(top_right(0.0), vec3(half, half, 0.0));
    assert_near(top_right(0.5), vec3(half / 2.0, half, 0.0));
    assert_eq!(model.parts[0].triangles[0][2].uv, glam::Vec2::X);
}

#[test]
fn the_skin_is_found_by_its_own_name_or_the_models() {
    for name in ["SKIN.PCX", "flag.pcx"] {
        let texture = with_skin(name, &[("a", 9)]).parts[0].material.texture.clone().unwrap();
        assert_eq!([0, 15].map(|y| texture.image[(0, y)].0), [[255, 0, 0, 255], [0, 0, 255, 255]]);
    }
    let warnings = Model::read(&Folder::new().write("a.md2", md2(&[("a", 9)])), None).unwrap().1;
    assert!(matches!(&warnings[..], [only] if only.contains("flag/skin.pcx")), "{warnings:?}");
}

#[test]
fn frames_are_grouped_by_name() {
    let names = ["stand09", "stand10", "run1", "pain101", "pain102", "pain201", "up_001", "up_002"];
    let model = with_skin("skin.pcx", &names.map(|name| (name, 9)));
    let found: Vec<_> = model.animations.iter().map(|it| (&*it.name, it.poses.len())).collect();
    assert_eq!(found, [("stand", 2), ("run", 1), ("pain1", 2), ("pain2", 1), ("up", 2)]);
}

#[test]
fn damage_is_named() {
    let whole = md2(&[("a", 9)]);
    assert_refused("a.md2", &whole[..40], "header is cut short");
    assert_refused("a.md2", &whole[..200], "1 frames at byte 172 do not fit in its 200 bytes");
    for (at, value, cause) in [
        (0, 7, "IDP2"),
        (4, 15, "version 15"),
        (16, 0, "cannot hold its 4 vertices"),
        (32, -1, "-1 triangles"),
        (32, 0, "no faces"),
        (40, i32::MAX, "do not fit"),
        (52, -8, "at byte -8"),
        (148, 4, "triangle 0: it uses vertex 4, of only 4"),
        (154, 9, "texture coordinate 9"),
        (172, -1, "not a finite number"),
    ] {
        assert_refused(
            "a.md2",
            [&whole[..at], &value.to_le_bytes(), &whole[at + 4..]].concat(),
            cause,
        );
    }
}
