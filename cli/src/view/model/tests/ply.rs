use glam::{Vec2, Vec3, vec3};
use image::ImageFormat;

use super::samples::{self, BLUE, Folder, RED};
use super::{Model, area, assert_near, assert_refused, colors, read_quietly, shape};

const VERTICES: &str = "element vertex 4\nproperty float x\nproperty float y\nproperty float z\n";
const FACES: &str = "element face 1\nproperty list uchar int vertex_indices\n";
const POINTS: [&str; 4] = ["0 0 0", "2 0 0", "2 2 0", "0 2 0"];

/// A square, with more properties and their values for each vertex and for the face.
fn square_with(vertex: (&str, [&str; 4]), face: (&str, &str)) -> String {
    let declared = |list: &str| {
        String::from_iter(list.split_terminator(',').map(|it| format!("property {it}\n")))
    };
    let header = format!("{VERTICES}{}{FACES}{}", declared(vertex.0), declared(face.0));
    let rows = String::from_iter(POINTS.iter().zip(vertex.1).map(|(a, b)| format!("{a} {b}\n")));
    format!("ply\nformat ascii 1.0\n{header}end_header\n{rows}4 0 1 2 3 {}\n", face.1)
}

pub fn text() -> String {
    square_with(("", [""; 4]), ("", ""))
}

/// The same square with its faces first, an element between, and properties of many types.
pub fn binary(is_big_endian: bool, line_end: &str) -> Vec<u8> {
    let order = if is_big_endian { "big" } else { "little" };
    let header = format!(
        "ply\nformat binary_{order}_endian 1.0\nelement face 1\nproperty uint8 flags\n\
        property list ushort uint vertex_index\nelement camera 1\nproperty list uchar double view\n\
        element vertex 4\nproperty short z\nproperty double x\nproperty int confidence\n\
        property float32 y\nend_header\n"
    );
    let mut values = vec![vec![b'\n'], 4_u16.to_le_bytes().into()];
    values.extend([0, 1, 2, 3].map(|it: u32| it.to_le_bytes().into()));
    values.extend([vec![1], 9_f64.to_le_bytes().into()]);
    for (x, y) in [(0_f64, 0_f32), (2., 0.), (2., 2.), (0., 2.)] {
        values.extend([(-7_i16).to_le_bytes().into(), x.to_le_bytes().into()]);
        values.extend([vec![9; 4], y.to_le_bytes().into()]);
    }
    values.iter_mut().filter(|_| is_big_endian).for_each(|value| value.reverse());
    [header.replace('\n', line_end).into(), values.concat()].concat()
}

fn parse(contents: impl AsRef<[u8]>) -> Model {
    read_quietly(&Folder::new().write("a.Ply", contents))
}

#[test]
fn every_encoding_and_layout_gives_the_same_square() {
    let expected = shape(&parse(text()));
    assert_near(expected.iter().map(area).sum(), Vec3::Z * 2.0);
    let texts = [
        format!("\u{feff}{}", text().replace('\n', "\r\n")),
        text().replace("1.0\n", "1.0  \nCreated by Blender\ncomment end_header é\nobj_info a\n"),
        text().replace("4 0 1 2 3", "4 0 1\n2 3"),
        text().replace("end_header", "element edge 99999999999\nproperty int a\nend_header"),
        text().replace(FACES, &format!("element nothing 99999999999999\n{FACES}")),
        text().replace("vertex 4", "vertex 5").replace("4 0 1", "nan nan nan\n4 0 1"),
    ];
    let binaries = ["\n", "\r\n", "\r"].map(|end| [true, false].map(|big| binary(big, end)));
    let utf16 = format!("\u{feff}{}", text()).encode_utf16().flat_map(u16::to_le_bytes).collect();
    for file in texts.map(Vec::from).into_iter().chain(binaries.concat()).chain([utf16]) {
        assert_eq!(shape(&parse(&file)), expected, "{}", file.escape_ascii());
    }
}

#[test]
fn strips_restart_and_keep_their_winding() {
    let strips = text().replace("element face", "element tristrips");
    for strip in ["4 0 1 3 2", "8 0 1 3 -1 3 1 2 -1", "7 0 1 3 3 3 1 2"] {
        let triangles = shape(&parse(strips.replace("4 0 1 2 3", strip)));
        assert_eq!(Vec::from_iter(triangles.iter().map(|it| area(it).z.round())), [1.0; 2]);
    }
}

#[test]
fn colours_of_any_type_are_scaled_and_a_default_gives_way() {
    for (properties, values) in [
        ("uchar red,uchar green,uchar blue,uchar alpha", "255 51 0 0"),
        ("float blue,float green,float red", "0 0.2 1"),
        ("float r,float g,float b", "255 51 0"),
        ("char red,char green,char blue", "-1 51 0"),
        ("ushort diffuse_red,ushort diffuse_green,ushort diffuse_blue", "65535 13107 0"),
    ] {
        let of_vertices = square_with((properties, [values; 4]), ("", ""));
        let of_face = square_with(("", [""; 4]), (properties, values));
        for file in [of_vertices, of_face] {
            assert_eq!(colors(&parse(&file)), [Some([255, 51, 0]); 2], "{file}");
        }
    }
    let rgb = "uchar red,uchar green,uchar blue";
    let both = square_with((rgb, ["255 0 0", "0 0 255", "255 0 0", "0 0 255"]), (rgb, "9 9 9"));
    assert!(colors(&parse(both)).iter().all(|color| [Some(RED), Some(BLUE)].contains(color)));
}

#[test]
fn normals_and_both_kinds_of_texture_coordinates_are_read() {
    let model = parse(square_with(("float nx,float ny,float nz", ["0 3 4"; 4]), ("", "")));
    assert_near(model.interpolate(0, 0, 0.0)[0][1], vec3(0.0, 0.6, 0.8));

    let folder = Folder::new();
    folder.write("My Flag.png", samples::flag(ImageFormat::Png));
    for file in [
        square_with(("float s,float t", ["0 0", "1 0", "1 1", "0 1"]), ("", "")),
        square_with(
            ("", [""; 4]),
            ("list uchar float texcoord,int texnumber", "8 0 0 1 0 1 1 0 1 0"),
        ),
    ] {
        let file = file.replace("1.0\n", "1.0\ncomment TextureFile My Flag.png\n");
        let model = read_quietly(&folder.write("a.ply", file));
        assert!(model.parts[0].material.texture.is_some());
        for corner in model.triangles().flatten() {
            let point = model.poses[0][corner.position as usize];
            assert_eq!(corner.uv, Vec2::new((point.x > 0.0).into(), (point.y < 0.0).into()));
        }
    }
}

#[test]
fn damage_is_named() {
    for (from, to, cause) in [
        (FACES, "", "it is a point cloud: it has 4 points and no faces"),
        ("ply\n", "", "does not start with \"ply\""),
        ("end_header", "", "no end_header"),
        ("ascii", "binary", "line 2: \"binary\" is no PLY format"),
        ("float y", "half y", "line 5: \"half\" is no PLY type"),
        ("float y", "float w", "lack x, y or z"),
        ("vertex 4", "vertex -4", "\"-4\" is not a count"),
        ("face 1", "face 4000000000000", "face 1 of 4000000000000: it is cut short"),
        ("2 0 0", "2 0", "line 11 has fewer values"),
        ("2 0 0", "2 x 0", "line 11, vertex 1 of 4: \"x\" is not a number"),
        ("2 0 0", "2 inf 0", "vertex 1, whose position is not a finite number"),
        ("4 0 1 2 3", "4 1 2 3 4", "face 0: it uses vertex 4, of only 4"),
        ("4 0 1 2 3", "4 0 1 2 -3", "-3.0 is not an index"),
        ("4 0 1 2 3", "4000000000 0 1", "cut short"),
    ] {
        assert_refused("a.ply", text().replace(from, to), cause);
    }
    let whole = binary(true, "\n");
    assert_refused("a.ply", &whole[..whole.len() - 1], "vertex 3 of 4: it is cut short");
}
