use glam::{Vec2, Vec3, vec3};
use serde_json::{Value, json};

use super::samples::{self, Folder, glb};
use super::{Model, area, assert_near, assert_refused, read_and_interpolate, read_quietly, shape};

/// The sample document and its buffer, with each value put at its JSON pointer.
fn edited(edits: &[(&str, Value)]) -> (Value, Vec<u8>) {
    let (mut document, buffer) = samples::gltf();
    for (pointer, value) in edits {
        let (parent, key) = pointer.rsplit_once('/').unwrap();
        document.pointer_mut(parent).unwrap()[key] = value.clone();
    }
    (document, buffer)
}

fn parse(edits: &[(&str, Value)]) -> Model {
    read_quietly(&Folder::new().write("a.glb", glb(&edited(edits))))
}

fn facing(model: &Model) -> Vec3 {
    shape(model).iter().map(area).sum::<Vec3>().normalize()
}

#[test]
fn a_buffer_may_be_a_chunk_a_file_or_embedded() {
    let expected = parse(&[]);
    assert_near(facing(&expected), Vec3::Z);
    assert_eq!(shape(&parse(&[("/scenes", json!([{ "nodes": [0] }, {}]))])), shape(&expected));
    assert_eq!(expected.parts[0].material.texture.as_ref().unwrap().image.width(), 16);

    let folder = Folder::new();
    let (document, buffer) = edited(&[("/buffers/0/uri", json!("my%20data.bin"))]);
    folder.write("my data.bin", buffer);
    let beside = read_quietly(&folder.write("a.gltf", format!("\u{feff}{document}")));
    assert_eq!(shape(&beside), shape(&expected));

    let backwards = json!({ "byteLength": 3, "uri": "data:application/octet-stream;base64,AgEA" });
    let embedded = parse(&[
        ("/buffers", json!([samples::gltf().0["buffers"][0], backwards])),
        ("/accessors/2/componentType", json!(5121)),
        ("/accessors/2/count", json!(3)),
        ("/bufferViews/1/buffer", json!(1)),
        ("/bufferViews/1/byteOffset", json!(0)),
        ("/bufferViews/1/byteLength", json!(3)),
    ]);
    assert_near(facing(&embedded), Vec3::NEG_Z);
}

#[test]
fn nodes_and_joints_transform_a_mesh() {
    let quarter_turn = json!(glam::Quat::from_rotation_y(90_f32.to_radians()).to_array());
    assert_near(facing(&parse(&[("/nodes/0/rotation", quarter_turn.clone())])), Vec3::X);
    assert_near(facing(&parse(&[("/nodes/1/scale", json!([-1, 1, 1]))])), Vec3::Z);

    // Every vertex follows joint 0 alone, and the mesh's own node is ignored.
    let mut accessors = samples::gltf().0["accessors"].as_array().unwrap().clone();
    accessors.push(json!({ "componentType": 5121, "count": 4, "type": "VEC4" }));
    accessors.push(json!({ "bufferView": 2, "componentType": 5121, "count": 4, "type": "VEC4" }));
    let skinned = parse(&[
        ("/accessors", accessors.into()),
        ("/meshes/0/primitives/0/attributes/JOINTS_0", json!(3)),
        ("/meshes/0/primitives/0/attributes/WEIGHTS_0", json!(4)),
        ("/skins", json!([{ "joints": [0] }])),
        ("/nodes/0/rotation", quarter_turn.clone()),
        ("/nodes/1/rotation", quarter_turn),
        ("/nodes/1/skin", json!(0)),
    ]);
    assert_near(facing(&skinned), Vec3::X);
}

#[test]
fn fans_strips_and_sparse_accessors_are_read() {
    let with_mode = |mode| {
        let primitive = json!([{ "attributes": { "POSITION": 0 }, "mode": mode }]);
        let triangles = shape(&parse(&[("/meshes/0/primitives", primitive)]));
        triangles.iter().map(|triangle| area(triangle).z.round()).collect::<Vec<_>>()
    };
    assert_eq!(with_mode(6), [1.0, 1.0]);
    // The corners go round the square, so as a strip it folds over.
    assert_eq!(with_mode(5), [1.0, -1.0]);

    // Index 1 becomes 3, which turns the first triangle round.
    let indices = json!({ "bufferView": 1, "byteOffset": 2, "componentType": 5123 });
    let values = json!({ "bufferView": 1, "byteOffset": 10 });
    let sparse = json!({ "count": 1, "indices": indices, "values": values });
    assert_near(area(&shape(&parse(&[("/accessors/2/sparse", sparse)]))[0]), Vec3::NEG_Z);
}

#[test]
fn colours_become_srgb_and_uvs_are_transformed() {
    let moved = json!({ "KHR_texture_transform": { "offset": [1, 0], "scale": [2, 3] } });
    let model = parse(&[
        ("/materials/0/pbrMetallicRoughness/baseColorFactor", json!([1, 0.21404, 0, 1])),
        ("/materials/0/pbrMetallicRoughness/baseColorTexture/extensions", moved),
    ]);
    assert_near(model.parts[0].material.color.truncate(), vec3(1.0, 0.5, 0.0));
    assert_eq!(model.parts[0].triangles[0][1].uv, Vec2::splat(3.0));
}

#[test]
fn damage_is_named() {
    for (pointer, value, cause) in [
        ("/asset/version", json!("1.0"), "only version 2"),
        ("/extensionsRequired", json!(["KHR_draco_mesh_compression"]), "draco"),
        ("/buffers/0/uri", json!("gone%ff.bin"), "cannot find the file \"gone"),
        ("/nodes/1/children", json!([0]), "node 0 is its own ancestor"),
        ("/nodes/1/mesh", json!(3), "mesh 3 is used, of only 1"),
        ("/meshes/0/primitives/0/attributes/POSITION", json!(9), "accessor 9 is used"),
        ("/accessors/0/count", json!(5), "run past the end of buffer view 0"),
        ("/accessors/0/count", json!(3), "uses vertex 3, of only 3"),
        ("/accessors/2/count", json!(99_000_000), "more than 4000000 triangles"),
        ("/accessors/0/type", json!("VEC2"), "have 2 numbers, not 3"),
        ("/accessors/1/count", json!(2), "2 elements for 4 vertices"),
        ("/bufferViews/0/byteLength", json!(9999), "buffer view 0 runs past the end"),
    ] {
        assert_refused("a.glb", glb(&edited(&[(pointer, value)])), cause);
    }
    let no_data =
        [("/accessors/0/bufferView", json!(null)), ("/accessors/0/count", json!(9_000_000))];
    assert_refused("a.glb", glb(&edited(&no_data)), "no buffer view for its 9000000 elements");
    assert_refused("a.glb", &glb(&samples::gltf())[..99], "cut short");
    assert_refused("a.gltf", "{\n\"asset\": ", "line 2");
}

#[test]
fn no_extreme_value_anywhere_causes_a_panic() {
    fn pointers(value: &Value, here: String) -> Vec<String> {
        let inside: Vec<_> = match value {
            Value::Array(list) => {
                list.iter().enumerate().map(|(at, it)| (at.to_string(), it)).collect()
            }
            Value::Object(fields) => fields.iter().map(|(key, it)| (key.clone(), it)).collect(),
            _ => Vec::new(),
        };
        let below = inside.into_iter().flat_map(|(key, it)| pointers(it, format!("{here}/{key}")));
        below.chain([here.clone()]).collect()
    }
    let (folder, whole, mut refused) = (Folder::new(), samples::gltf(), 0);
    for pointer in pointers(&whole.0, String::new()) {
        for value in [json!(0), json!(1), json!(u32::MAX), json!(u64::MAX), json!(null), json!([])]
        {
            let mut damaged = whole.clone();
            *damaged.0.pointer_mut(&pointer).unwrap() = value;
            refused += usize::from(!read_and_interpolate(&folder.write("a.glb", glb(&damaged))));
        }
    }
    assert!(refused > 100);
}

#[test]
fn emission_has_its_own_strength_and_texture_coordinates() {
    let strength = json!({ "KHR_materials_emissive_strength": { "emissiveStrength": 2 } });
    let moved =
        json!({ "index": 0, "extensions": { "KHR_texture_transform": { "offset": [3, 0] } } });
    let model = parse(&[
        ("/materials/0/emissiveFactor", json!([0.5, 0.107_02, 0])),
        ("/materials/0/emissiveTexture", moved),
        ("/materials/0/extensions", strength),
    ]);
    assert_near(model.parts[0].material.emission, vec3(1.0, 0.5, 0.0));
    assert!(model.parts[0].material.emission_map.is_some());
    assert!(model.triangles().flatten().all(|it| it.emission_uv == it.uv + Vec2::X * 3.0));
}
