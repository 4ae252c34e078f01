use std::io::{Cursor, Write};

use glam::{Vec2, Vec3};
use zip::write::{SimpleFileOptions, ZipWriter};

use super::samples::{self, BLUE, Folder, RED};
use super::{Model, area, assert_near, assert_refused, colors, read_quietly, shape};

const ROOT: &str = "3D/3dmodel.model";
const ITEM: &str = "<item objectid='1'/>";

/// Object 1: an upright triangle that faces the front, once for each list of attributes.
fn object(attributes: &str, triangles: &[&str]) -> String {
    let triangle = |more| format!("<triangle v1='0' v2='1' v3='2' {more}/>");
    format!(
        "<object id='1' {attributes}><mesh><vertices><vertex x='0' y='0' z='0'/>\
        <vertex z='0' y='0' x='3'/><vertex x='0' y='0' z='4'></vertex></vertices>\
        <triangles>{}</triangles></mesh></object>",
        String::from_iter(triangles.iter().map(triangle))
    )
}

fn document(resources: &str, build: &str) -> String {
    format!(
        "\u{feff}<?xml version='1.0'?>\r\n<model unit='millimeter' xmlns:m='m' xmlns:p='p'>\
        <metadata name='Title'>A &amp; B</metadata>\
        <resources>{resources}</resources><build>{build}</build></model>"
    )
}

fn archive(parts: &[(&str, &[u8])]) -> Vec<u8> {
    let mut writer = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, contents) in parts {
        writer.start_file(name, SimpleFileOptions::default()).unwrap();
        writer.write_all(contents).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

fn simple(resources: &str, build: &str) -> Vec<u8> {
    archive(&[(ROOT, document(resources, build).as_bytes())])
}

fn parse(file: Vec<u8>) -> Model {
    read_quietly(&Folder::new().write("a.3MF", file))
}

#[track_caller]
fn assert_size(model: &Model, expected: [f32; 3]) {
    let points = || model.points(0..1).map(|point| (point * model.radius).as_vec3());
    let size = points().fold(Vec3::MIN, Vec3::max) - points().fold(Vec3::MAX, Vec3::min);
    assert_near(size, expected.into());
}

#[test]
fn items_and_components_are_placed_by_their_transforms() {
    let unused = object("", &[""]).replace("id='1'", "id='9'").replace("'4'", "'99'");
    let single = parse(simple(&(object("", &[""]) + &unused), ITEM));
    assert_size(&single, [3.0, 4.0, 0.0]);

    let mirrored_pair = "<object id='2'><components><component objectid='1'/>\
        <component objectid='1' transform='-1 0 0 0 1 0 0 0 1 -1 0 0'/></components></object>";
    let turned_and_doubled = "<item objectid='2' transform='0 2 0 -2 0 0 0 0 2 50 60 70'/>";
    let model = parse(simple(&(object("", &[""]) + mirrored_pair), turned_and_doubled));
    assert_size(&model, [0.0, 8.0, 14.0]);
    let facings = shape(&model).into_iter().map(|triangle| area(&triangle).normalize());
    assert_eq!(Vec::from_iter(facings), [Vec3::X; 2]);
}

#[test]
fn a_slicer_s_objects_are_found_in_other_parts_with_their_own_ids_and_units() {
    let relationships = "<Relationships><Relationship Target='/t.png' Type='a/thumbnail'/>\
        <Relationship Target='/3D/Main.model' Type='a/2013/01/3dmodel'/></Relationships>";
    let outer = "<object id='1'><components>\
        <component p:path='/3D/Objects/my%20part.model' objectid='1'/></components></object>";
    let inner = document(&object("", &[""]), ITEM).replace("millimeter", "centimeter");
    let model = parse(archive(&[
        ("_rels/.rels", relationships.as_bytes()),
        ("3D/main.model", document(outer, ITEM).as_bytes()),
        ("3D/Objects/my part.model", inner.as_bytes()),
    ]));
    assert_eq!(model.triangles().count(), 1);
    assert_size(&model, [30.0, 40.0, 0.0]);

    let in_inches = document(&object("", &[""]), ITEM).replace("millimeter", "inch");
    assert_size(&parse(archive(&[(ROOT, in_inches.as_bytes())])), [3.0, 4.0, 0.0]);
}

#[test]
fn materials_colours_and_textures_reach_their_corners() {
    let groups = "<basematerials id='5'><base name='a' displaycolor='#0000ff'/>\
        <base name='b' displaycolor='#FF000000'/></basematerials>\
        <m:colorgroup id='6'><m:color color='#010203'/><m:color color='#040506FF'/></m:colorgroup>\
        <m:compositematerials id='7' matid='5' matindices='0 1'><m:composite values='0.2 0.8'/>\
        </m:compositematerials>\
        <m:multiproperties id='8' pids='5 6'><m:multi pindices='0 1'/></m:multiproperties>\
        <m:texture2d id='3' path='/3D/Textures/flag.png'/>\
        <m:texture2dgroup id='4' texid='3'><m:tex2coord u='0.5' v='0.25'/></m:texture2dgroup>";
    let triangles = [
        "",
        "p1='0'",
        "pid='6' p1='0' p2='1' p3='0'",
        "pid='7' p1='0'",
        "pid='8' p1='0'",
        "pid='4' p1='0'",
    ];
    let root = document(&format!("{groups}{}", object("pid='5' pindex='1'", &triangles)), ITEM);
    let flag = samples::flag(image::ImageFormat::Png);
    let model = parse(archive(&[(ROOT, root.as_bytes()), ("3D/Textures/flag.png", &flag)]));
    assert_eq!(colors(&model)[..5], [RED, BLUE, [1, 2, 3], [204, 0, 51], [4, 5, 6]].map(Some));
    assert_eq!(model.parts[0].triangles[2][1].color, Some([4, 5, 6, 255]));
    assert_eq!(model.parts[1].material.texture.as_ref().unwrap().image.width(), 16);
    assert_eq!(model.parts[1].triangles[0][2].uv, Vec2::new(0.5, 0.75));
}

#[test]
fn what_is_left_out_is_a_warning() {
    let modifier = object("type='other'", &[""]).replace("id='1'", "id='2'");
    let file =
        simple(&(object("pid='7'", &[""]) + &modifier), &format!("{ITEM}<item objectid='2'/>"));
    let (model, warnings) = Model::read(&Folder::new().write("a.3mf", file), None).unwrap();
    assert_eq!(colors(&model), [None]);
    assert!(matches!(&warnings[..], [a, b] if a.contains("material") && b.contains("modifiers")));
}

#[test]
fn damage_is_named() {
    let whole = document(&object("", &[""]), ITEM);
    for (from, to, cause) in [
        (ITEM, "", "its build has no items"),
        ("objectid='1'", "objectid='2'", "object 2, which is not defined"),
        ("objectid='1'", "objectid='1' transform='1 0 0'", "a transform needs 12 numbers"),
        ("objectid='1'", "objectid='1' p:path='/gone.model'", "no part \"/gone.model\""),
        ("v3='2'", "v3='3'", "object 1: a triangle uses vertex 3, of only 3"),
        ("v3='2'", "", "it has no v3"),
        ("x='3'", "x='NaN'", "\"NaN\" is not a finite number"),
        ("millimeter", "furlong", "\"furlong\" is no 3MF unit"),
        ("</model>", "", "3D/3dmodel.model: its XML is cut short"),
        ("</mesh>", "</mess>", "its XML is damaged at byte"),
        ("</mesh>", "</mesh><components><component objectid='1'/></components>", "of itself"),
    ] {
        assert_refused("a.3mf", archive(&[(ROOT, whole.replace(from, to).as_bytes())]), cause);
    }
    let file = archive(&[(ROOT, whole.as_bytes())]);
    assert_refused("a.3mf", &file[..file.len() / 2], "ZIP archive is damaged or cut short");
    assert_refused("a.3mf", &whole, "no ZIP archive");
    assert_refused("a.3mf", archive(&[("a.txt", b"")]), "no part \"3D/3dmodel.model\"");
}

#[test]
fn components_that_multiply_are_refused_before_they_are_built() {
    let level = |id: u32| {
        let inner = format!("<component objectid='{}'/>", id - 1).repeat(10);
        format!("<object id='{id}'><components>{inner}</components></object>")
    };
    let resources = object("", &[""; 100]) + &String::from_iter((2..=30).map(level));
    assert_refused("a.3mf", simple(&resources, "<item objectid='30'/>"), "triangles, the limit");
}
