//! A model as binary glTF 2.0.

use glam::{Mat4, Vec3};
use serde_json::{Value, json};

use super::model::{
    ExportCamera, ExportMaterial, ExportObject, ExportTexture, Model, Part, Projection,
};
use crate::gl;

/// Surfaces with their light baked in are matt. `KHR_materials_unlit` would suit them better, but
/// readers built on VTK 9.1 drop the textures of such materials.
const SPECULAR: &str = "KHR_materials_specular";

/// The binary chunk, and the JSON that describes it. glTF uses GL's constants for types and
/// targets.
#[derive(Default)]
struct Buffer {
    bytes: Vec<u8>,
    views: Vec<Value>,
    accessors: Vec<Value>,
}

pub fn encode(model: &Model) -> Result<Vec<u8>, String> {
    let mut buffer = Buffer::default();
    let (mut nodes, mut meshes, mut images) = (Vec::new(), Vec::new(), Vec::new());
    for (at, ExportObject { parts, matrix }) in model.objects.iter().enumerate() {
        let name = format!("object-{}", at + 1);
        let primitives: Vec<_> = parts.iter().map(|it| primitive(it, model, &mut buffer)).collect();
        meshes.push(json!({ "name": name, "primitives": primitives }));
        nodes.push(json!({ "name": name, "mesh": at }));
        if *matrix != Mat4::IDENTITY {
            nodes[at]["matrix"] = json!(matrix.to_cols_array());
        }
    }
    for (at, texture) in model.textures.iter().enumerate() {
        let (name, view) = (format!("texture-{}", at + 1), buffer.view(&texture.png()?, None));
        images.push(json!({ "name": name, "bufferView": view, "mimeType": "image/png" }));
    }
    nodes.extend(model.camera.iter().map(|ExportCamera { position, rotation, .. }| {
        let (translation, rotation) = (position.to_array(), rotation.to_array());
        json!({ "name": "camera", "camera": 0, "translation": translation, "rotation": rotation })
    }));
    let mut root = json!({
        "asset": { "version": "2.0", "generator": concat!("inkgl ", env!("CARGO_PKG_VERSION")) },
        "scene": 0,
        "scenes": [{ "nodes": Vec::from_iter(0..nodes.len()) }],
        "buffers": [{ "byteLength": buffer.bytes.len() }],
    });
    let has_matt = model.materials.iter().any(|material| material.is_prelit);
    let lists = [
        ("nodes", nodes),
        ("meshes", meshes),
        ("materials", model.materials.iter().enumerate().map(|it| material(it, model)).collect()),
        ("textures", (0..images.len()).map(|at| json!({ "source": at, "sampler": at })).collect()),
        ("samplers", model.textures.iter().map(sampler).collect()),
        ("images", images),
        ("cameras", model.camera.iter().map(|it| camera(it.projection)).collect()),
        ("accessors", buffer.accessors),
        ("bufferViews", buffer.views),
        ("extensionsUsed", Vec::from_iter(has_matt.then(|| SPECULAR.into()))),
    ];
    // glTF forbids empty lists.
    for (name, list) in lists.into_iter().filter(|(_, list)| !list.is_empty()) {
        root[name] = list.into();
    }
    container(root.to_string().into(), buffer.bytes)
}

fn container(mut text: Vec<u8>, binary: Vec<u8>) -> Result<Vec<u8>, String> {
    text.resize(text.len().next_multiple_of(4), b' ');
    let total = u32::try_from(28 + text.len() + binary.len())
        .map_err(|_| "the scene is larger than the 4 GiB that a .glb can hold")?;
    let length = |chunk: &[u8]| (chunk.len() as u32).to_le_bytes();
    let header = [*b"glTF", 2u32.to_le_bytes(), total.to_le_bytes()];
    let chunks = [&length(&text), &b"JSON"[..], &text, &length(&binary), b"BIN\0", &binary];
    Ok([header.as_flattened()].into_iter().chain(chunks).flatten().copied().collect())
}

fn primitive(part: &Part, model: &Model, buffer: &mut Buffer) -> Value {
    let texture = model.materials[part.material].texture.map(|texture| &model.textures[texture]);
    let vertices = || part.vertices.iter();
    let position = buffer.attribute(vertices().map(|it| it.position.to_array()));
    let bound = |pick: fn(Vec3, Vec3) -> Vec3| {
        json!(vertices().map(|it| it.position).reduce(pick).map(|it| it.to_array()))
    };
    buffer.accessors[position]["min"] = bound(Vec3::min);
    buffer.accessors[position]["max"] = bound(Vec3::max);
    let normal = buffer.attribute(vertices().map(|it| it.normal.to_array()));
    let mut attributes = json!({ "POSITION": position, "NORMAL": normal });
    if texture.is_some() {
        let uvs = vertices().map(|it| it.texture_uv.to_array());
        attributes["TEXCOORD_0"] = buffer.attribute(uvs).into();
    }
    if part.has_colors {
        let colors = vertices().map(|it| linear_factor(it.color, texture).to_array());
        attributes["COLOR_0"] = buffer.attribute(colors).into();
    }
    let indices = buffer.indices(part.triangles.as_flattened());
    json!({ "attributes": attributes, "indices": indices, "material": part.material })
}

fn material((at, material): (usize, &ExportMaterial), model: &Model) -> Value {
    let texture = material.texture.map(|texture| &model.textures[texture]);
    let mut value = json!({
        "name": format!("material-{}", at + 1),
        "doubleSided": material.is_two_sided,
        "alphaMode": if texture.is_some_and(|texture| texture.has_holes) { "MASK" } else { "OPAQUE" },
        "pbrMetallicRoughness": {
            "baseColorFactor": linear_factor(material.color(), texture).extend(1.0).to_array(),
            "metallicFactor": 0,
            "roughnessFactor": if material.is_prelit { 1.0 } else { 0.7 },
        },
    });
    if let Some(index) = material.texture {
        value["pbrMetallicRoughness"]["baseColorTexture"] = json!({ "index": index });
    }
    if material.is_prelit {
        value["extensions"] = json!({ SPECULAR: { "specularFactor": 0 } });
    }
    value
}

/// GL multiplies display colours, and glTF linear ones. This factor gives the texture's mean colour
/// the same result in both.
fn linear_factor(shown: Vec3, texture: Option<&ExportTexture>) -> Vec3 {
    let linear = |shown: f32| match shown {
        ..0.04045 => shown / 12.92,
        _ => ((shown + 0.055) / 1.055).powf(2.4),
    };
    // One mean for all channels keeps grey light grey.
    let mean = texture.map_or(1.0, |texture| texture.mean.max_element().max(0.05));
    shown.map(|channel| (linear(channel * mean) / linear(mean)).min(1.0))
}

fn sampler(texture: &ExportTexture) -> Value {
    let [wrap_s, wrap_t] = texture.wrap.map(|wrap| match wrap {
        gl::REPEAT | gl::MIRRORED_REPEAT => wrap,
        _ => gl::CLAMP_TO_EDGE,
    });
    json!({
        "magFilter": if texture.is_pixelated { gl::NEAREST } else { gl::LINEAR },
        "minFilter": gl::LINEAR_MIPMAP_LINEAR,
        "wrapS": wrap_s,
        "wrapT": wrap_t,
    })
}

fn camera(projection: Projection) -> Value {
    let (kind, mut lens, far) = match projection {
        Projection::Perspective { height, aspect, near, far } => {
            ("perspective", json!({ "yfov": height, "aspectRatio": aspect, "znear": near }), far)
        }
        Projection::Orthographic { half_size: [x, y], near, far } => {
            ("orthographic", json!({ "xmag": x, "ymag": y, "znear": near }), Some(far))
        }
    };
    if let Some(far) = far {
        lens["zfar"] = far.into();
    }
    json!({ "name": "camera", "type": kind, kind: lens })
}

impl Buffer {
    fn view(&mut self, bytes: &[u8], target: Option<u32>) -> usize {
        let mut view =
            json!({ "buffer": 0, "byteOffset": self.bytes.len(), "byteLength": bytes.len() });
        if let Some(target) = target {
            view["target"] = target.into();
        }
        self.views.push(view);
        self.bytes.extend(bytes);
        self.bytes.resize(self.bytes.len().next_multiple_of(4), 0);
        self.views.len() - 1
    }

    fn accessor(&mut self, view: usize, component: u32, kind: &str, count: usize) -> usize {
        self.accessors.push(
            json!({ "bufferView": view, "componentType": component, "type": kind, "count": count }),
        );
        self.accessors.len() - 1
    }

    fn attribute<const N: usize>(&mut self, values: impl Iterator<Item = [f32; N]>) -> usize {
        let bytes: Vec<_> = values.flatten().flat_map(f32::to_le_bytes).collect();
        let view = self.view(&bytes, Some(gl::ARRAY_BUFFER));
        self.accessor(view, gl::FLOAT, &format!("VEC{N}"), bytes.len() / size_of::<[f32; N]>())
    }

    fn indices(&mut self, indices: &[u32]) -> usize {
        let bytes: Vec<_> = indices.iter().flat_map(|index| index.to_le_bytes()).collect();
        let view = self.view(&bytes, Some(gl::ELEMENT_ARRAY_BUFFER));
        self.accessor(view, gl::UNSIGNED_INT, "SCALAR", indices.len())
    }
}
