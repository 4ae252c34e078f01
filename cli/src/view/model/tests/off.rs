use glam::{Vec3, vec3};

use super::samples::{BLUE, Folder, RED};
use super::{Model, area, assert_near, assert_refused, colors, read_quietly, shape};

pub const SQUARE: &str = "OFF\n4 1 0\n0 0 0\n2 0 0\n2 2 0\n0 2 0\n4 0 1 2 3\n";

fn parse(text: &str) -> Model {
    read_quietly(&Folder::new().write("a.off", text))
}

/// The square under another keyword, with more numbers for each vertex.
fn variant(keyword: &str, more: &str) -> String {
    SQUARE.replace("OFF", keyword).replace(" 0\n", &format!(" 0 {more}\n"))
}

#[test]
fn every_spelling_gives_the_same_square() {
    let expected = shape(&parse(SQUARE));
    assert_near(expected.iter().map(area).sum(), Vec3::Z * 2.0);
    for text in [
        format!("\u{feff}# a\n{}", SQUARE.replace('\n', " # remark\r\n\r\n")),
        SQUARE.replace("OFF\n", ""),
        SQUARE.replace("OFF\n", "OFF"),
        SQUARE.replace("OFF\n", "off "),
        SQUARE.replace("OFF\n", "nOFF\n3\n"),
        SQUARE.replace("4 1 0", "4 1"),
        SQUARE.replace("2 3\n", "2 3 17"),
        variant("4OFF", "2"),
        variant("STOFF", "0.5 0.5"),
    ] {
        let model = parse(&text);
        assert_eq!((shape(&model), colors(&model)), (expected.clone(), vec![None; 2]), "{text}");
    }
}

#[test]
fn vertices_and_faces_have_colours_and_normals() {
    for text in [
        variant("COFF", "255 0 0 255"),
        variant("COFF", "1.0 0 0"),
        variant("STCNOFF", "0 0 1 1 0 0 1 0.5 9"),
        variant("COFF", "0 9 0").replace("2 3\n", "2 3 1 0 0 1"),
    ] {
        assert_eq!(colors(&parse(&text)), [Some(RED); 2], "{text}");
    }
    let faces = "3 0 1 2 0 0 255\n3 0 2 3 1.0 0.0 0.0\n3 0 1 3 1 1 1\n3 1 2 3";
    let mixed = SQUARE.replace("4 1 0", "4 4 0").replace("4 0 1 2 3", faces);
    assert_eq!(colors(&parse(&mixed)), [Some(BLUE), Some(RED), Some([1; 3]), None]);
    assert_near(parse(&variant("NOFF", "0 3 4")).interpolate(0, 0, 0.0)[0][1], vec3(0.0, 0.6, 0.8));
}

#[test]
fn damage_is_named() {
    for (from, to, cause) in [
        ("4 1 0", "4 0 0", "point cloud"),
        ("4 1 0", "353535235358 1 0", "cut short: it has 5 of its 353535235358 vertices"),
        ("4 1 0", "4 2 0", "cut short: it has 1 of its 2 faces"),
        ("OFF", "OFF BINARY", "binary OFF"),
        ("OFF", "Dear", "is it an OFF file?"),
        ("2 0 0", "2 0", "line 4: a vertex needs 3 numbers"),
        ("2 0 0", "2 nan 0", "vertex 1, whose position is not a finite number"),
        ("4 0 1", "4 4 1", "line 7: it uses vertex 4, of only 4"),
        ("4 0 1", "4000000000 0 1", "line 7: a face of 4000000000 vertices has only 4"),
    ] {
        assert_refused("a.off", SQUARE.replace(from, to), cause);
    }
}
