use glam::{Vec3, Vec4, vec3};
use image::ImageFormat;

use super::samples::{self, CUBE, Folder, SQUARE};
use super::{Model, area, assert_near, assert_refused, read_quietly, shape};
use crate::view::model::{DEFAULT_COLOR, Opacity};

const TRIANGLE: &str = "v 0 0 0\nv 1 0 0\nv 0 1 0\n";

fn parse(text: impl AsRef<[u8]>) -> Model {
    read_quietly(&Folder::new().write("model.obj", text))
}

#[test]
fn every_spelling_gives_the_same_shape() {
    let plain = "v 0 0 0\nv 1.5 0 0\nv 1.5 1 0\nv 0 1 0\nf 1 2 3 4\n";
    let utf16 = format!("\u{feff}{plain}").encode_utf16().flat_map(u16::to_be_bytes).collect();
    let mut spellings: Vec<Vec<u8>> = vec![utf16, [b"# caf\xe9\n", plain.as_bytes()].concat()];
    spellings.extend(
        [
            format!("\u{feff}{plain}"),
            plain.replace('\n', "\r\n"),
            plain.replace('\n', "\r"),
            plain.replace('\n', " # remark\n\n  "),
            plain.replace(' ', " \t "),
            plain.replace("1.5", "1,5"),
            plain.replace("1.5", "+15e-001"),
            plain.replace("f 1 2 3 4\n", "o a\ng b c\ns off\nf 1 2 \\\n 3 4"),
            plain.replace("f 1 2 3 4", "f -4 -3 -2 -1\nv 99 99 99"),
            plain.replace("1 2 3 4", "1// 2// 3// 4//"),
            plain.replace("1 2 3 4", "1/1/1 2/2/2 3/3/3 4/4/4"),
            plain.replace("f 1 2 3 4", "vn -nan(ind) 0 0\nf 1//1 2//1 3//1 4//1"),
            format!("f 1 2 3 4\n{}", plain.replace("f 1 2 3 4\n", "")),
        ]
        .map(Vec::from),
    );
    let expected = parse(plain).interpolate(0, 0, 0.0);
    assert_eq!(expected.len(), 6);
    for spelling in spellings {
        assert_eq!(
            parse(&spelling).interpolate(0, 0, 0.0),
            expected,
            "{}",
            spelling.escape_ascii()
        );
    }
}

#[test]
fn any_scale_and_centre_fits_the_unit_sphere() {
    let expected = shape(&parse(format!("{TRIANGLE}f 1 2 3")))[0];
    assert_near(expected[1], vec3(1.0, -1.0, 0.0).normalize());
    for (low, high) in [(0.0, 1e-200), (-1e300, 1e300), (7e9, 7e9 + 0.5)] {
        let text =
            format!("v {low} {low} {low}\nv {high} {low} {low}\nv {low} {high} {low}\nf 1 2 3");
        let found = shape(&parse(text))[0];
        (0..3).for_each(|corner| assert_near(found[corner], expected[corner]));
    }
}

#[test]
fn a_concave_polygon_is_covered_once_from_any_corner_and_either_side() {
    // A U of 7 squares, in a box 3 by 3 whose half diagonal becomes 1.
    let points = "v 0 0 0\nv 0 3 0\nv 0 3 3\nv 0 2 3\nv 0 2 1\nv 0 1 1\nv 0 1 3\nv 0 0 3\n";
    let mut corners = ["1", "2", "3", "4", "5", "6", "7", "8"];
    for facing in [1.0, -1.0] {
        for _ in 0..corners.len() {
            let triangles = shape(&parse(format!("{points}f {}", corners.join(" "))));
            assert!(triangles.iter().all(|triangle| area(triangle).x * facing >= 0.0));
            assert_near(triangles.iter().map(area).sum(), Vec3::X * facing * 7.0 / 4.5);
            corners.rotate_left(1);
        }
        corners.reverse();
    }
}

#[test]
fn rebuilt_normals_are_smooth_only_across_gentle_bends() {
    let cube = read_quietly(&Folder::new().cube());
    for (triangle, corners) in shape(&cube).iter().zip(cube.interpolate(0, 0, 0.0).chunks(3)) {
        corners.iter().for_each(|corner| assert_near(corner[1], area(triangle).normalize()));
    }
    // The two slopes repeat the vertices of the ridge.
    let roof = "v 0 1 0\nv 0 1 4\nv 4 0 2\nv 0 1 0\nv 0 1 4\nv -4 0 2\nf 1 2 3\nf 5 4 6";
    let corners = parse(roof).interpolate(0, 0, 0.0);
    assert_near(corners[0][1], Vec3::Y);
    assert_near(corners[2][1], vec3(1.0, 4.0, 0.0).normalize());
}

#[test]
fn normals_in_the_file_are_kept_and_say_which_side_is_the_front() {
    let model = parse(format!("{TRIANGLE}vn 0 3 -4\nf 1//1 2//1 3//1"));
    assert_near(model.interpolate(0, 0, 0.0)[0][1], vec3(0.0, 0.6, -0.8));
    assert!(area(&shape(&model)[0]).z < 0.0);
}

#[test]
fn vertex_colours_may_be_fractions_or_bytes() {
    for colour in ["1 0.2 0", "255 51 0"] {
        let model = parse(TRIANGLE.replace('\n', &format!(" {colour}\n")) + "f 1 2 3");
        assert_eq!(model.parts[0].triangles[0][0].color, Some([255, 51, 0, 255]));
    }
}

#[test]
fn a_texture_is_found_by_another_machines_path() {
    let (png, tga) = (ImageFormat::Png, ImageFormat::Tga);
    for (written, actual, format) in [
        (r"maps\flag.png", "maps/flag.png", png),
        (r"C:\Users\Me\MAPS\Flag.PNG", "maps/flag.png", png),
        ("/home/me/flag.png", "flag.png", png),
        ("-s 1 1 1 -clamp on -bm 0.5 my flag #2.tga", "my flag #2.tga", tga),
        ("\"flag.dds\"", "Textures/flag.png", png),
    ] {
        let folder = Folder::new();
        folder.write(actual, samples::flag(format));
        folder.write(
            "square.mtl",
            format!("\u{feff}newmtl picture\r\nKd 0 0 0\r\nmap_Kd {written}\r\n"),
        );
        let material = &read_quietly(&folder.write("a.obj", SQUARE)).parts[0].material;
        assert_eq!(material.texture.as_ref().unwrap().image[(0, 0)].0, [255, 0, 0, 255]);
        assert_eq!(material.color, Vec4::ONE);
    }
}

#[test]
fn what_is_missing_gives_one_warning_and_a_plain_material() {
    for (library, named) in [
        (None, "square.mtl"),
        (Some("newmtl other"), "\"picture\""),
        (Some("newmtl picture\nKd 0 0 0\nmap_Kd gone.png"), "gone.png"),
        (Some("newmtl picture\nmap_Kd square.mtl"), "no PNG"),
        (Some("newmtl picture\nKd red"), "line 2"),
    ] {
        let folder = Folder::new();
        library.map(|text| folder.write("square.mtl", text));
        let (model, warnings) = Model::read(&folder.write("a.obj", SQUARE), None).unwrap();
        assert!(matches!(&warnings[..], [only] if only.contains(named)), "{warnings:?}");
        assert_eq!(model.parts[0].material.color, DEFAULT_COLOR);
    }
}

#[test]
fn emission_is_a_colour_times_a_map_and_never_a_missing_map() {
    for (lines, emission, has_map) in [
        ("Ke 0 2 4", vec3(0.0, 0.5, 1.0), false),
        ("Ke 0 0 0\nmap_Ke flag.png", Vec3::ONE, true),
        ("Ke 0.5\nmap_Ke -clamp on flag.png", Vec3::splat(0.5), true),
        ("Ke 1 1 1\nmap_Ke gone.png", Vec3::ZERO, false),
    ] {
        let folder = Folder::new();
        folder.write("flag.png", samples::flag(ImageFormat::Png));
        folder.write("square.mtl", format!("newmtl picture\n{lines}"));
        let model = Model::read(&folder.write("a.obj", SQUARE), None).unwrap().0;
        let material = &model.parts[0].material;
        assert_eq!((material.emission, material.emission_map.is_some()), (emission, has_map));
    }
}

#[test]
fn translucent_parts_are_drawn_last_and_nothing_is_invisible() {
    let folder = Folder::new();
    let library = samples::CUBE_MATERIALS.replace("Kd 1 0 0", "d 0.5").replace("Kd 0 1 0", "d 0");
    folder.write("cube.mtl", library);
    let model = read_quietly(&folder.write("cube.obj", CUBE));
    let is_solid = model.parts.iter().map(|part| part.material.opacity == Opacity::Solid);
    assert_eq!(is_solid.collect::<Vec<_>>(), [true, true, true, false]);
}

#[test]
fn damage_is_named_with_its_line() {
    for (rest, cause) in [
        ("", "vertices but no faces"),
        ("f 1 2 4", "line 4: a face uses vertex 4, of only 3"),
        ("f 0 1 2", "line 4: the corner \"0\" names no vertex; indices count from 1"),
        ("f -1 -2 -4", "line 4: index -4 reaches back"),
        ("f 1 2 x", "line 4: \"x\" is not an index"),
        ("f 1", "line 4: a face needs 3 corners"),
        ("vn 0 0 1\nf 1//1 2//1 3//2", "line 5: a face uses normal 2, of only 1"),
        ("vt 0 0\nf 1/1 2/1 3/7", "line 5: a face uses texture coordinate 7, of only 1"),
        ("v 1 2", "line 4: a vertex needs 3 numbers"),
        ("v 1 nan 2", "line 4: \"nan\" is not a finite number"),
        ("f 1 1 1", "one point"),
    ] {
        assert_refused("a.obj", format!("{TRIANGLE}{rest}"), cause);
    }
}
