//! Small model files, for the tests of the viewer and of its readers.
#![allow(dead_code, reason = "each test binary uses a part")]

use std::fs;
use std::io::Cursor;
use std::path::PathBuf;

use serde_json::{Value, json};

pub const RED: [u8; 3] = [255, 0, 0];
pub const BLUE: [u8; 3] = [0, 0, 255];

/// Red in front, green on top, blue on the right and at the back, and white elsewhere.
pub const CUBE: &str = "\
mtllib cube.mtl
v -1 -1 1\nv 1 -1 1\nv 1 1 1\nv -1 1 1\nv -1 -1 -1\nv 1 -1 -1\nv 1 1 -1\nv -1 1 -1
usemtl red\nf 1 2 3 4
usemtl green\nf 4 3 7 8
usemtl blue\nf 2 6 7 3\nf 6 5 8 7
usemtl white\nf 5 1 4 8\nf 5 6 2 1
";
pub const CUBE_MATERIALS: &str = "\
newmtl red\nKd 1 0 0\nnewmtl green\nKd 0 1 0\nnewmtl blue\nKd 0 0 1\nnewmtl white\nKd 1 1 1
";
/// Upright, with the whole of the material `picture`'s texture on it.
pub const SQUARE: &str = "\
mtllib square.mtl
v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 1
usemtl picture\nf 1/1 2/2 3/3 4/4
";

pub struct Folder(pub tempfile::TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> PathBuf {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        // Some file systems wait for the disk when a file is overwritten.
        let _ = fs::remove_file(&path);
        fs::write(&path, contents).unwrap();
        path
    }

    pub fn cube(&self) -> PathBuf {
        self.write("cube.mtl", CUBE_MATERIALS);
        self.write("cube.obj", CUBE)
    }
}

/// 16 pixels square: red above, and blue below.
pub fn flag(format: image::ImageFormat) -> Vec<u8> {
    let flag = image::RgbImage::from_fn(16, 16, |_, y| image::Rgb(if y < 8 { RED } else { BLUE }));
    let mut file = Cursor::new(Vec::new());
    flag.write_to(&mut file, format).unwrap();
    file.into_inner()
}

/// The same, with a palette.
pub fn flag_pcx() -> Vec<u8> {
    let mut file = Vec::new();
    let mut writer = pcx::WriterPaletted::new(&mut file, (16, 16), (72, 72)).unwrap();
    (0..16).for_each(|y| writer.write_row(&[y / 8; 16]).unwrap());
    writer.write_palette([RED, BLUE].as_flattened()).unwrap();
    file
}

/// An upright square that faces +X, in frames of these names and widths. Its skin covers it.
pub fn md2(frames: &[(&str, u8)]) -> Vec<u8> {
    let padded = |name: &str, length| name.bytes().chain([0; 64]).take(length).collect::<Vec<_>>();
    let count = frames.len() as i32;
    let header = [8, 16, 16, 56, 1, 4, 4, 2, 0, count, 68, 132, 148, 172, 0, 172 + 56 * count];
    let texels: [i16; 8] = [0, 16, 16, 16, 16, 0, 0, 0];
    let triangles: [i16; 12] = [0, 2, 1, 0, 2, 1, 0, 3, 2, 0, 3, 2];

    let mut file = b"IDP2".to_vec();
    file.extend(header.map(i32::to_le_bytes).as_flattened());
    file.extend(padded("models/items/flag/skin.pcx", 64));
    file.extend(texels.iter().chain(&triangles).flat_map(|short| short.to_le_bytes()));
    for &(name, width) in frames {
        file.extend([0.5, 0.5, 0.5, 10.0, 20.0, 30.0].map(f32::to_le_bytes).as_flattened());
        file.extend(padded(name, 16));
        file.extend([[0, 0, 0, 0], [0, width, 0, 0], [0, width, 200, 0], [0, 0, 200, 0]].concat());
    }
    file
}

/// An upright square with `flag` on it, and the bytes of its one buffer.
pub fn gltf() -> (Value, Vec<u8>) {
    let vertices: [[f32; 5]; 4] =
        [[0., 0., 0., 0., 1.], [1., 0., 0., 1., 1.], [1., 1., 0., 1., 0.], [0., 1., 0., 0., 0.]];
    let image = flag(image::ImageFormat::Png);
    let mut buffer: Vec<u8> =
        vertices.as_flattened().iter().flat_map(|it| it.to_le_bytes()).collect();
    buffer.extend([0u16, 1, 2, 0, 2, 3].map(u16::to_le_bytes).as_flattened());
    buffer.extend(&image);
    let document = json!({
        "asset": { "version": "2.0" },
        "scenes": [{ "nodes": [0] }],
        "nodes": [{ "children": [1], "translation": [5, 0, 0] }, { "mesh": 0 }],
        "meshes": [{ "primitives": [
            { "attributes": { "POSITION": 0, "TEXCOORD_0": 1 }, "indices": 2, "material": 0 }
        ] }],
        "materials": [{ "pbrMetallicRoughness": { "baseColorTexture": { "index": 0 } } }],
        "textures": [{ "source": 0 }],
        "images": [{ "bufferView": 2, "mimeType": "image/png" }],
        "accessors": [
            { "bufferView": 0, "componentType": 5126, "count": 4, "type": "VEC3" },
            { "bufferView": 0, "byteOffset": 12, "componentType": 5126, "count": 4, "type": "VEC2" },
            { "bufferView": 1, "componentType": 5123, "count": 6, "type": "SCALAR" },
        ],
        "bufferViews": [
            { "buffer": 0, "byteLength": 80, "byteStride": 20 },
            { "buffer": 0, "byteOffset": 80, "byteLength": 12 },
            { "buffer": 0, "byteOffset": 92, "byteLength": image.len() },
        ],
        "buffers": [{ "byteLength": buffer.len() }],
    });
    (document, buffer)
}

pub fn glb((document, buffer): &(Value, Vec<u8>)) -> Vec<u8> {
    let chunk = |kind: &[u8], mut bytes: Vec<u8>, padding| {
        bytes.resize(bytes.len().next_multiple_of(4), padding);
        [&(bytes.len() as u32).to_le_bytes(), kind, &bytes].concat()
    };
    let json = chunk(b"JSON", document.to_string().into(), b' ');
    let binary = chunk(b"BIN\0", buffer.clone(), 0);
    let length = (12 + json.len() + binary.len()) as u32;
    [&b"glTF\x02\0\0\0"[..], &length.to_le_bytes(), &json, &binary].concat()
}
