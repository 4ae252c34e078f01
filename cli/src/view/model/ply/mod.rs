//! Stanford's PLY, with the properties that scanners and mesh tools add to it.

mod header;
mod rows;

use std::path::Path;

use anyhow::{Context, Result};
use glam::{DVec3, Vec2, Vec3};

use super::files::Files;
use super::text::{self, Words};
use super::vertices::{Vertices, check_not_a_point_cloud, index};
use super::{Material, Model, Part, Rgba, check_triangle_count, opaque, polygon};
use header::{Element, Encoding, Header, Scalar};
use rows::{Row, Rows};

const POSITION: [&[&str]; 3] = [&["x"], &["y"], &["z"]];
const NORMAL: [&[&str]; 3] = [&["nx", "normal_x"], &["ny", "normal_y"], &["nz", "normal_z"]];
const UV: [&[&str]; 2] =
    [&["s", "u", "texture_s", "texture_u"], &["t", "v", "texture_t", "texture_v"]];
const COLOR: [&[&str]; 3] = [
    &["red", "r", "diffuse_red"],
    &["green", "g", "diffuse_green"],
    &["blue", "b", "diffuse_blue"],
];
const INDICES: &[&str] = &["vertex_indices", "vertex_index"];

/// The faces are kept until the end, since they may come before their vertices.
#[derive(Default)]
struct Faces {
    list: Vec<Face>,
    /// The vertex of each corner of each face.
    indices: Vec<u32>,
    /// The texture coordinates of those corners, as far as faces have their own.
    uvs: Vec<Vec2>,
    /// The number of triangles that the faces will make.
    triangles: usize,
}

struct Face {
    corners: u32,
    texture: u32,
    has_uvs: bool,
    color: Option<Rgba>,
}

pub fn parse(bytes: &[u8], folder: &Path, files: &mut Files) -> Result<Model> {
    // Only a text file can be in UTF-16, which has a zero byte in each letter of "ply".
    let decoded = bytes.iter().take(4).any(|&byte| byte == 0).then(|| text::decode(bytes));
    let (header, data) = Header::read(decoded.as_ref().map_or(bytes, |text| text.as_bytes()))?;
    check_not_a_point_cloud(header.count(&["vertex"]), header.count(&["face", "tristrips"]))?;
    let text;
    let mut rows = match header.encoding.context("its header has no format line")? {
        Encoding::Text => {
            text = text::decode(data);
            Rows::Text(Words::new(&text, header.lines))
        }
        binary => Rows::Binary { bytes: data, is_big_endian: binary == Encoding::BigEndian },
    };

    let (mut vertices, mut faces) = (Vertices::default(), Faces::default());
    let is_needed = |element: &Element| ["vertex", "face", "tristrips"].contains(&&*element.name);
    let needed = header.elements.iter().rposition(is_needed).map_or(0, |last| last + 1);
    for element in header.elements[..needed].iter().filter(|element| element.count > 0) {
        match &*element.name {
            "vertex" => vertices = read_vertices(element, &mut rows)?,
            "face" | "tristrips" => faces.read(element, &mut rows)?,
            _ => rows.read(element, |_| Ok(()))?,
        }
    }
    if faces.list.iter().any(|face| face.corners < 3) {
        files.warn("points and lines are left out");
    }

    let has_uvs = !(vertices.uvs.is_empty() && faces.uvs.is_empty());
    let textures = header.textures.iter().filter(|_| has_uvs);
    let materials = textures.map(|name| files.texture(folder, name).map(Material::textured));
    let part =
        |material: Option<_>| Part { material: material.unwrap_or_default(), ..Part::default() };
    // The last part is for the faces that have no texture.
    let mut parts: Vec<_> = materials.chain([None]).map(part).collect();
    faces.add_to(&mut parts, &vertices)?;
    Ok(Model { poses: vec![vertices.positions], parts, ..Model::default() })
}

fn read_vertices(element: &Element, rows: &mut Rows) -> Result<Vertices> {
    let position = element.vector(POSITION).context("its vertices lack x, y or z")?;
    let (normal, uv, color) = (element.vector(NORMAL), element.vector(UV), element.vector(COLOR));
    let (mut vertices, mut colors) = (Vertices::default(), Vec::new());
    rows.read(element, |row| {
        vertices.positions.push(vector(row, position));
        vertices.normals.extend(normal.map(|places| vector(row, places).as_vec3()));
        vertices.uvs.extend(uv.map(|places| from_top(places.map(|at| row.value(at)))));
        colors.extend(color.map(|places| vector(row, places).as_vec3()));
        Ok(())
    })?;
    vertices.colors = scaled(&colors, element).into_iter().map(Some).collect();
    Ok(vertices)
}

fn vector(row: &Row, places: [usize; 3]) -> DVec3 {
    places.map(|place| row.value(place)).into()
}

fn from_top([u, v]: [f64; 2]) -> Vec2 {
    Vec2::new(u as f32, 1.0 - v as f32)
}

/// Tools put bytes in wider types too, so the largest channel tells the range better than the type.
fn scaled(colors: &[Vec3], element: &Element) -> Vec<Rgba> {
    let scalar = element.value(COLOR[0]).map(|place| element.properties[place].scalar);
    let full = match colors.iter().map(|color| color.max_element()).fold(0.0, f32::max) {
        ..2.0 if matches!(scalar, Some(Scalar::F32 | Scalar::F64)) => 1.0,
        ..256.0 => 255.0,
        _ => 65535.0,
    };
    // Some tools declare their bytes as signed.
    let unsigned = |channel: f32| match scalar {
        Some(Scalar::I8) => channel.rem_euclid(256.0),
        _ => channel,
    };
    colors.iter().map(|color| opaque(color.map(unsigned) / full)).collect()
}

impl Faces {
    fn read(&mut self, element: &Element, rows: &mut Rows) -> Result<()> {
        let indices = element.list(INDICES).context("its faces have no list of vertex_indices")?;
        let (uvs, texture) = (element.list(&["texcoord"]), element.value(&["texnumber"]));
        let (color, mut colors) = (element.vector(COLOR), Vec::new());
        let first = self.list.len();
        rows.read(element, |row| {
            let texture = texture.map_or(Ok(0), |at| index(row.value(at))).unwrap_or(u32::MAX);
            if element.name == "face" {
                self.add(row.list(indices), uvs.map_or(&[], |at| row.list(at)), texture)?;
            } else {
                for strip in row.list(indices).split(|&index| index == -1.0) {
                    self.add_strip(strip, texture)?;
                }
            }
            if let Some(places) = color {
                colors.resize(self.list.len() - first, vector(row, places).as_vec3());
            }
            Ok(())
        })?;
        let faces = self.list[first..].iter_mut().zip(scaled(&colors, element));
        faces.for_each(|(face, color)| face.color = Some(color));
        Ok(())
    }

    fn add(&mut self, indices: &[f64], uvs: &[f64], texture: u32) -> Result<()> {
        let has_uvs = uvs.len() == 2 * indices.len();
        if has_uvs {
            self.uvs.extend(uvs.as_chunks().0.iter().copied().map(from_top));
        }
        for &number in indices {
            self.indices.push(index(number)?);
        }
        self.list.push(Face { corners: indices.len() as u32, texture, has_uvs, color: None });
        // An empty face counts too, since it takes memory.
        self.triangles += indices.len().saturating_sub(2).max(1);
        check_triangle_count(self.triangles)
    }

    fn add_strip(&mut self, strip: &[f64], texture: u32) -> Result<()> {
        for (number, three) in strip.windows(3).enumerate() {
            let [a, b, c] = [three[0], three[1], three[2]];
            // Strips are joined by triangles with no area.
            if a != b && b != c && c != a {
                self.add(&if number % 2 == 0 { [a, b, c] } else { [a, c, b] }, &[], texture)?;
            }
        }
        Ok(())
    }

    fn add_to(&self, parts: &mut [Part], vertices: &Vertices) -> Result<()> {
        // MeshLab writes one default colour for every face, beside the real colours of the vertices.
        let prefers_faces = vertices.colors.windows(2).all(|pair| pair[0] == pair[1])
            || self.list.windows(2).any(|pair| pair[0].color != pair[1].color);
        let (mut indices, mut uvs, mut corners) =
            (self.indices.iter(), self.uvs.iter(), Vec::new());
        for (number, face) in self.list.iter().enumerate() {
            let part = &mut parts[(face.texture as usize).min(parts.len() - 1)];
            corners.clear();
            for &index in indices.by_ref().take(face.corners as usize) {
                let mut corner =
                    vertices.corner(index).with_context(|| format!("face {number}"))?;
                if face.has_uvs {
                    corner.uv = uvs.next().copied().unwrap_or_default();
                }
                // A scan's texture and its colours hold the same picture.
                let color = face.color.filter(|_| prefers_faces).or(corner.color);
                corner.color = color.filter(|_| part.material.texture.is_none());
                corners.push(corner);
            }
            polygon::add(&corners, &vertices.positions, &mut part.triangles)?;
        }
        Ok(())
    }
}
