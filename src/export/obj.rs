//! A model as Wavefront OBJ, with its MTL file and textures.

use std::fmt::{self, Display, Formatter};
use std::path::Path;

use glam::Vec3;

use super::images::png;
use super::model::Model;
use crate::gl;
use crate::os::FileContents;

const HEADER: &str = concat!("# inkgl ", env!("CARGO_PKG_VERSION"));
/// How many bytes of the OBJ's name the other files' names keep, which leaves space for their
/// suffixes.
const LONGEST_STEM: usize = 200;

/// The files to write, with the OBJ last, so that a reader that sees it finds the rest.
pub fn encode(model: &Model, path: &Path) -> Result<Vec<FileContents>, String> {
    let names = Names::after(path);
    let mut files = Vec::new();
    for (at, texture) in model.textures.iter().enumerate() {
        files.push((path.with_file_name(names.texture(at)), texture.png()?));
        if texture.has_holes {
            // Some readers take a mask from its grey, and others from its alpha.
            let mask = png(&texture.image, |[.., alpha]| [if alpha < 128 { 0 } else { 255 }; 2])?;
            files.push((path.with_file_name(names.mask(at)), mask));
        }
    }
    files.push((path.with_file_name(names.library()), Mtl(model, &names).to_string().into()));
    files.push((path.into(), Obj(model, &names).to_string().into()));
    Ok(files)
}

/// The start of the names of the MTL file and the textures. OBJ and MTL have no quoting, so it is
/// one plain word.
struct Names(String);

impl Names {
    fn after(path: &Path) -> Self {
        let stem = path.file_stem().unwrap_or_default().as_encoded_bytes();
        let plain = |(at, &byte): (usize, &u8)| match byte {
            b'-' | b'.' if at > 0 => char::from(byte),
            _ if byte.is_ascii_alphanumeric() => char::from(byte),
            _ => '_',
        };
        let word: String = stem.iter().enumerate().map(plain).take(LONGEST_STEM).collect();
        // The hash keeps two OBJ files with different names from sharing their other files.
        match word.as_bytes() == stem {
            true => Self(word),
            false => Self(format!("{word}-{:08x}", crc32fast::hash(stem))),
        }
    }

    fn library(&self) -> String {
        format!("{}.mtl", self.0)
    }

    fn texture(&self, index: usize) -> String {
        format!("{}-texture-{}.png", self.0, index + 1)
    }

    fn mask(&self, index: usize) -> String {
        format!("{}-mask-{}.png", self.0, index + 1)
    }
}

struct Obj<'a>(&'a Model, &'a Names);

impl Display for Obj<'_> {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let Self(model, names) = self;
        writeln!(out, "{HEADER}\nmtllib {}", names.library())?;
        // Readers want a colour on every vertex or on none.
        let has_colors = model.objects.iter().flat_map(|it| &it.parts).any(|part| part.has_colors);
        let mut first = 1;
        for (at, object) in model.objects.iter().enumerate() {
            writeln!(out, "o object-{}", at + 1)?;
            for part in &object.parts {
                for vertex in &part.vertices {
                    let Vec3 { x, y, z } = vertex.position;
                    write!(out, "v {x} {y} {z}")?;
                    if has_colors {
                        write!(out, " {}", Rounded(vertex.color))?;
                    }
                    let [u, v] = vertex.texture_uv.to_array();
                    writeln!(out, "\nvt {u} {}\nvn {}", 1.0 - v, Rounded(vertex.normal))?;
                }
                writeln!(out, "usemtl material-{}", part.material + 1)?;
                for triangle in &part.triangles {
                    let [a, b, c] = triangle.map(|index| first + index as usize);
                    writeln!(out, "f {a}/{a}/{a} {b}/{b}/{b} {c}/{c}/{c}")?;
                }
                first += part.vertices.len();
            }
        }
        Ok(())
    }
}

struct Mtl<'a>(&'a Model, &'a Names);

impl Display for Mtl<'_> {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let Self(model, names) = self;
        writeln!(out, "{HEADER}")?;
        for (at, material) in model.materials.iter().enumerate() {
            writeln!(out, "\nnewmtl material-{}\nKd {}", at + 1, Rounded(material.color()))?;
            writeln!(out, "Ka 0 0 0\nKs 0 0 0\nillum 1")?;
            let Some(number) = material.texture else { continue };
            let texture = &model.textures[number];
            let repeats = |wrap: &u32| [gl::REPEAT, gl::MIRRORED_REPEAT].contains(wrap);
            let clamp = if texture.wrap.iter().any(repeats) { "" } else { "-clamp on " };
            writeln!(out, "map_Kd {clamp}{}", names.texture(number))?;
            if texture.has_holes {
                writeln!(out, "map_d {clamp}{}", names.mask(number))?;
            }
        }
        Ok(())
    }
}

struct Rounded(Vec3);

impl Display for Rounded {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let Vec3 { x, y, z } = (self.0 * 1e5).round() / 1e5 + 0.0;
        write!(out, "{x} {y} {z}")
    }
}
