use glam::{Vec3, vec3};

use super::samples::Folder;
use super::{Model, area, assert_near, assert_refused, colors, read_quietly, shape};

/// An upright square that faces the front, which is -Y.
const SQUARE: [[[f32; 3]; 3]; 2] =
    [[[0., 0., 0.], [1.5, 0., 0.], [1.5, 0., 1.5]], [[0., 0., 0.], [1.5, 0., 1.5], [0., 0., 1.5]]];

pub fn text() -> String {
    let facet = |corners: [[f32; 3]; 3]| {
        let vertices = corners.map(|[x, y, z]| format!("vertex {x} {y} {z}\n")).concat();
        format!("facet normal 0 0 0\nouter loop\n{vertices}endloop\nendfacet\n")
    };
    format!("solid a\n{}endsolid a\n", SQUARE.map(facet).concat())
}

pub fn binary(header: &[u8], attributes: [u16; 2]) -> Vec<u8> {
    let mut file = header.to_vec();
    file.resize(80, b' ');
    file.extend(2_u32.to_le_bytes());
    for (corners, attribute) in SQUARE.iter().zip(attributes) {
        file.extend(
            [f32::NAN; 3].iter().chain(corners.as_flattened()).flat_map(|it| it.to_le_bytes()),
        );
        file.extend(attribute.to_le_bytes());
    }
    file
}

fn parse(contents: impl AsRef<[u8]>) -> Model {
    read_quietly(&Folder::new().write("PART.STL", contents))
}

fn with_count(count: u32) -> Vec<u8> {
    let mut file = binary(b"solid a", [0; 2]);
    file[80..84].copy_from_slice(&count.to_le_bytes());
    file
}

#[test]
fn every_form_gives_the_same_upright_square() {
    let expected = shape(&parse(text()));
    assert_near(expected.iter().map(area).sum(), Vec3::Z * 2.0);
    assert_near(expected[0][2], vec3(1.0, 1.0, 0.0).normalize());
    let texts = [
        format!("\u{feff}{}", text().replace('\n', "\r\n")),
        text().replace('\n', "\r"),
        text().replace('\n', " "),
        text().to_uppercase(),
        text().replace("1.5", "1,5"),
        text().replace("1.5", "+1.500000E+000"),
        text().replace("solid a", "solid the facet of a vertex #2"),
        text().replace("normal 0 0 0", "normal -1.#IND00 1.#QNAN 0"),
        text().replace("normal 0 0 0", "normal -nan(ind) nan 0"),
        text().replacen("endfacet\n", "endfacet\nendsolid\nsolid\nendsolid\nsolid b\n", 1),
        text().replace("endsolid a", "end solid\0\0"),
    ];
    let binaries = [
        binary(b"\0", [0; 2]),
        binary(b"solid a\nfacet normal 0 0 0", [0x2020; 2]),
        [with_count(2), b"\n".into()].concat(),
        with_count(0),
        text().encode_utf16().flat_map(u16::to_le_bytes).collect(),
    ];
    for file in texts.map(Vec::from).into_iter().chain(binaries) {
        let model = parse(&file);
        assert_eq!(shape(&model), expected, "{}", file.escape_ascii());
        assert_eq!(colors(&model), [None; 2]);
    }
    assert_eq!(shape(&read_quietly(&Folder::new().write("download.txt", text()))), expected);
}

#[test]
fn colours_follow_either_convention() {
    let [red, blue, whole] = [[255, 0, 0], [0, 0, 255], [10, 20, 30]].map(Some);
    let magics = b"COLOR=\x0a\x14\x1e\xff";
    for (header, attributes, expected) in [
        (&b"VisCAM"[..], [0xfc00, 0x001f], [red, None]),
        (magics, [0x001f, 0x8000], [red, whole]),
        (magics, [0, 0], [whole, whole]),
        (magics, [0x801f, 0xfc00], [red, blue]),
    ] {
        assert_eq!(colors(&parse(binary(header, attributes))), expected);
    }
}

#[test]
fn damage_is_named() {
    let mut with_nan = with_count(2);
    with_nan[150..154].copy_from_slice(&f32::NAN.to_le_bytes());
    assert_refused("a.stl", with_nan, "triangle 2 has a position that is not a finite number");
    assert_refused("a.stl", &with_count(2)[..150], "cut short: it has 1 of the 2 triangles");
    assert_refused("a.stl", with_count(u32::MAX), "2 of the 4294967295 triangles");
    assert_refused("a.stl", [0; 40], "its header is cut short");
    for (damaged, cause) in [
        (text().replacen("1.5", "nan", 1), "line 5: \"nan\" is not a finite number"),
        (text().replacen("vertex 0 0 0\n", "", 1), "line 7: a facet needs 3 vertices"),
        (text().replacen("endfacet\n", "", 1), "line 8: the facet before this one has no endfacet"),
        (text()[..40].into(), "cut short"),
        (text()[..50].into(), "cut short"),
        ("solid a\nendsolid a".into(), "no faces"),
        ("<!DOCTYPE html>".into(), "line 1: \"<!DOCTYPE\" is no STL keyword"),
    ] {
        assert_refused("a.stl", damaged, cause);
    }
    for (file, warning) in
        [(text().replace("endsolid a", "").into(), "no endsolid"), (with_count(1), "left out")]
    {
        let warnings = Model::read(&Folder::new().write("a.stl", file), None).unwrap().1;
        assert!(matches!(&warnings[..], [only] if only.contains(warning)), "{warnings:?}");
    }
}
