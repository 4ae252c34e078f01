//! Wavefront OBJ, as tools really write it.

use std::collections::HashMap;
use std::num::NonZeroU32;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use glam::{DVec3, Vec2, Vec3};

use super::files::Files;
use super::mtl::MaterialLibrary;
use super::text::{excerpt, words};
use super::wavefront::{keyword, numbers, statements};
use super::{Corner, Model, Part, check_triangle_count, opaque, polygon};

/// The indices of a face's corner, counted from 1: a position, a texture coordinate and a normal.
type CornerIndices = (NonZeroU32, Option<NonZeroU32>, Option<NonZeroU32>);

struct Face {
    line: u32,
    part: u32,
    corners: u32,
}

#[derive(Default)]
struct Document {
    positions: Vec<DVec3>,
    colors: Vec<Option<Vec3>>,
    uvs: Vec<Vec2>,
    normals: Vec<Vec3>,
    faces: Vec<Face>,
    /// The corners of all the faces, in order.
    corners: Vec<CornerIndices>,
    libraries: Vec<String>,
    /// The index of each material's part. Part 0 has the faces before any `usemtl`.
    parts: HashMap<String, usize>,
    /// The index of the part that new faces go to.
    part: usize,
    has_lines: bool,
}

pub fn parse(text: &str, path: &Path, files: &mut Files) -> Result<Model> {
    let mut document = Document::default();
    for (line, statement) in statements(text) {
        document.add(line, &statement, files).with_context(|| format!("line {line}"))?;
    }
    if document.faces.is_empty() {
        ensure!(!document.positions.is_empty(), "it has no vertices or faces; is it an OBJ file?");
        bail!("it has vertices but no faces");
    }
    if document.has_lines {
        files.warn("points, lines and curves are left out");
    }
    document.scale_colors();
    let mut parts = document.parts_with_materials(path, files);
    check_triangle_count(document.corners.len() - 2 * document.faces.len())?;
    // The whole file must have been read, since a face may come before its vertices.
    let (mut indices, mut corners) = (document.corners.iter(), Vec::new());
    for face in &document.faces {
        corners.clear();
        for &corner in indices.by_ref().take(face.corners as usize) {
            corners.push(document.corner(corner).with_context(|| format!("line {}", face.line))?);
        }
        polygon::add(&corners, &document.positions, &mut parts[face.part as usize].triangles)?;
    }
    Ok(Model { poses: vec![document.positions], parts, ..Model::default() })
}

impl Document {
    fn add(&mut self, line: usize, statement: &str, files: &mut Files) -> Result<()> {
        match keyword(statement) {
            ("v", rest) => {
                let (position, color) = match numbers(rest)?[..] {
                    [x, y, z, r, g, b, ..] => ([x, y, z], Some(DVec3::new(r, g, b).as_vec3())),
                    [x, y, z, ..] => ([x, y, z], None),
                    ref few => bail!("a vertex needs 3 numbers, and this has {}", few.len()),
                };
                self.positions.push(position.into());
                self.colors.push(color);
            }
            // Exporters write NaN in `vt` and `vn` where a face has no area.
            ("vt", rest) => self.uvs.push(match numbers(rest).unwrap_or_default()[..] {
                [u, v, ..] => Vec2::new(u as f32, 1.0 - v as f32),
                [u] => Vec2::new(u as f32, 1.0),
                [] => Vec2::ZERO,
            }),
            ("vn", rest) => self.normals.push(match numbers(rest).unwrap_or_default()[..] {
                [x, y, z, ..] => DVec3::new(x, y, z).normalize_or_zero().as_vec3(),
                _ => Vec3::ZERO,
            }),
            ("f" | "fo", rest) => {
                let corners: Vec<_> =
                    words(rest).map(|word| self.corner_indices(word)).collect::<Result<_>>()?;
                match corners.len() {
                    count @ 3.. => {
                        let [line, part, count] = [line, self.part, count].map(|it| it as u32);
                        self.faces.push(Face { line, part, corners: count });
                        self.corners.extend(corners);
                    }
                    2 => self.has_lines = true,
                    few => bail!("a face needs 3 corners, and this has {few}"),
                }
            }
            ("usemtl", name) => {
                let next = self.parts.len() + 1;
                self.part = *self.parts.entry(name.into()).or_insert(next);
            }
            ("mtllib", names) if !self.libraries.iter().any(|known| known == names) => {
                self.libraries.push(names.into());
            }
            ("p" | "l" | "curv" | "surf", _) => self.has_lines = true,
            (word, _) if word.contains('\0') => bail!("it holds binary data, not text"),
            (word, _) if !word.chars().all(|c| c.is_ascii_alphanumeric() || c == '_') => {
                files.warn(format!("line {line} is no OBJ statement, so it is left out"));
            }
            _ => {}
        }
        Ok(())
    }

    fn corner_indices(&self, word: &str) -> Result<CornerIndices> {
        let mut fields = word.split('/');
        let mut next = |so_far: usize| {
            let Some(field) = fields.next().filter(|field| !field.is_empty()) else {
                return Ok(None);
            };
            let index: i32 = (field.parse().ok())
                .with_context(|| format!("{:?} is not an index", excerpt(field)))?;
            if index >= 0 {
                return Ok(NonZeroU32::new(index as u32));
            }
            let forwards = (so_far as u32 + 1).checked_add_signed(index).and_then(NonZeroU32::new);
            (forwards.map(Some))
                .with_context(|| format!("index {index} reaches back past the {so_far} so far"))
        };
        let position = next(self.positions.len())?.with_context(|| {
            format!("the corner {:?} names no vertex; indices count from 1", excerpt(word))
        })?;
        Ok((position, next(self.uvs.len())?, next(self.normals.len())?))
    }

    /// Scales vertex colours to run from 0 to 1 if they are bytes, as 3D scanners write them.
    fn scale_colors(&mut self) {
        if self.colors.iter().flatten().any(|color| color.max_element() >= 2.0) {
            self.colors.iter_mut().flatten().for_each(|color| *color /= 255.0);
        }
    }

    fn parts_with_materials(&self, path: &Path, files: &mut Files) -> Vec<Part> {
        let mut parts: Vec<_> = (0..=self.parts.len()).map(|_| Part::default()).collect();
        let library = MaterialLibrary::read(&self.libraries, path, files);
        let mut used: Vec<_> = self.parts.iter().collect();
        used.sort_by_key(|&(_, part)| part);
        for (name, &part) in used {
            parts[part].material = library.material(name, files);
        }
        parts
    }

    fn corner(&self, (position, uv, normal): CornerIndices) -> Result<Corner> {
        let color = item(&self.colors, position, "vertex")?;
        // Some tools write all three indices even when they write only positions.
        let uv = uv.filter(|_| !self.uvs.is_empty());
        let normal = normal.filter(|_| !self.normals.is_empty());
        let uv = uv.map_or(Ok(Vec2::ZERO), |at| item(&self.uvs, at, "texture coordinate"))?;
        Ok(Corner {
            position: position.get() - 1,
            uv,
            emission_uv: uv,
            normal: normal.map_or(Ok(Vec3::ZERO), |at| item(&self.normals, at, "normal"))?,
            color: color.map(opaque),
        })
    }
}

fn item<T: Copy>(list: &[T], index: NonZeroU32, kind: &str) -> Result<T> {
    let found = list.get(index.get() as usize - 1).copied();
    found.with_context(|| format!("a face uses {kind} {index}, of only {}", list.len()))
}
