mod gltf;
mod md2;
mod normals;
mod obj;
mod off;
mod ply;
#[path = "../../../../tests/samples/mod.rs"]
mod samples;
mod stl;
mod three_mf;

use std::path::Path;

use glam::Vec3;

use super::{Axis, Model};
use samples::Folder;

#[track_caller]
fn read_quietly(path: &Path) -> Model {
    let (model, warnings) = Model::read(path, None).unwrap();
    assert_eq!(warnings, [""; 0]);
    model
}

#[track_caller]
fn assert_refused(name: &str, contents: impl AsRef<[u8]>, cause: &str) {
    let error = Model::read(&Folder::new().write(name, contents), None).err().expect(cause);
    let message = format!("{error:#}");
    assert!(message.contains(name) && message.contains(cause), "no {cause:?} in: {message}");
}

/// Each triangle's positions in the first pose.
fn shape(model: &Model) -> Vec<[Vec3; 3]> {
    let corners: Vec<_> = model.interpolate(0, 0, 0.0).iter().map(|corner| corner[0]).collect();
    corners.as_chunks().0.to_vec()
}

/// The colour of each triangle's first corner.
fn colors(model: &Model) -> Vec<Option<[u8; 3]>> {
    model.triangles().map(|triangle| triangle[0].color.map(|[r, g, b, _]| [r, g, b])).collect()
}

/// The triangle's normal, scaled by its area.
fn area(&[a, b, c]: &[Vec3; 3]) -> Vec3 {
    (b - a).cross(c - a) / 2.0
}

#[track_caller]
fn assert_near(found: Vec3, expected: Vec3) {
    assert!(found.abs_diff_eq(expected, 1e-4), "{found} is not {expected}");
}

/// Returns whether the file is accepted as a model, and asserts that such a model is fit to draw.
fn read_and_interpolate(path: &Path) -> bool {
    let Ok((model, _)) = Model::read(path, None) else { return false };
    let corners = model.interpolate(0, model.poses.len() - 1, 0.5);
    assert!(corners.iter().all(|[point, normal]| point.length() < 1.01 && normal.is_finite()));
    true
}

#[test]
fn no_cut_or_changed_byte_causes_a_panic() {
    let folder = Folder::new();
    let files = [
        ("a.obj", samples::SQUARE.into()),
        ("a.md2", samples::md2(&[("a1", 9), ("a2", 99)])),
        ("a.glb", samples::glb(&samples::gltf())),
        ("a.stl", stl::text().into()),
        ("b.stl", stl::binary(b"solid COLOR=", [1, 2])),
        ("a.ply", ply::text().into()),
        ("b.ply", ply::binary(false, "\n")),
        ("a.off", off::SQUARE.into()),
    ];
    for (name, whole) in files {
        let mut refused = 0;
        for at in 0..whole.len() {
            let changed = |byte| [&whole[..at], &[byte], &whole[at + 1..]].concat();
            for damaged in
                [0, b'-', b'9', 0x7f, 0xff].map(changed).iter().chain([&whole[..at].into()])
            {
                refused += usize::from(!read_and_interpolate(&folder.write(name, damaged)));
            }
        }
        assert!(
            refused > whole.len() / 2 && read_and_interpolate(&folder.write(name, whole)),
            "{name}"
        );
    }
}

#[test]
fn the_chosen_axis_points_up_and_nothing_is_mirrored() {
    let folder = Folder::new();
    let path = folder.write("a.obj", "v 1 0 0\nv 0 1 0\nv 0 0 1\nvn 1 1 1\nf 1//1 2//1 3//1");
    for (corner, axis) in [Axis::X, Axis::Y, Axis::Z].into_iter().enumerate() {
        let model = Model::read(&path, Some(axis)).unwrap().0;
        let triangle = shape(&model)[0];
        assert_eq!(triangle.map(|point| point.y > 0.0), [0, 1, 2].map(|it| it == corner));
        assert_near(model.interpolate(0, 0, 0.0)[0][1], area(&triangle).normalize());
    }
}

#[test]
fn what_is_no_model_is_named() {
    assert_refused("a.obj", "", "empty");
    assert_refused("a.step", "ISO-10303-21;", ".obj, .stl, .ply, .off, .3mf, .md2, .gltf and .glb");
    assert_refused("a.obj", samples::flag(image::ImageFormat::Png), "binary");
    assert_refused("a.obj", "Dear Sir,\nthank you.", "is it an OBJ file?");
    let folder = Folder::new();
    for (path, cause) in [(folder.path(""), "folder"), (folder.path("a.obj"), "No such file")] {
        assert!(format!("{:#}", Model::read(&path, None).err().unwrap()).contains(cause));
    }
}
