//! A model as plain data, read from an untrusted file.
#![forbid(unsafe_code)]

mod files;
mod format;
mod gltf;
mod md2;
mod mtl;
mod normals;
mod obj;
mod off;
mod ply;
mod polygon;
mod stl;
#[cfg(test)]
mod tests;
mod text;
mod three_mf;
mod vertices;
mod wavefront;

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use anyhow::{Context, Result, ensure};
use glam::{DMat3, DVec3, Vec2, Vec3, Vec4};
use image::RgbaImage;

use files::Files;
pub use format::Axis;
use format::Format;

/// The limit on a model's triangles. A small file can ask for any number, by drawing one mesh many
/// times.
const MOST_TRIANGLES: usize = 4_000_000;
/// The colour of a surface that has none in the file.
const DEFAULT_COLOR: Vec4 = Vec4::new(0.9, 0.7, 0.52, 1.0);

/// Y is up, and the model's front faces +Z. `read` scales the model to just fit in the unit sphere.
#[derive(Default)]
pub struct Model {
    /// The positions in each key frame. A still model has one.
    pub poses: Vec<Vec<DVec3>>,
    /// The radius of the unit sphere, in the file's own units.
    pub radius: f64,
    pub parts: Vec<Part>,
    pub animations: Vec<Animation>,
    /// The paths of the model's own file, and of its material and texture files.
    pub sources: Vec<PathBuf>,
}

/// The triangles of one material. Their fronts are anticlockwise.
#[derive(Default)]
pub struct Part {
    pub material: Material,
    pub triangles: Vec<[Corner; 3]>,
}

#[derive(Clone, Copy, Default)]
pub struct Corner {
    /// An index into each pose.
    pub position: u32,
    /// The normal, or zero where the file has none.
    pub normal: Vec3,
    /// The texture coordinates, from the texture's top left corner.
    pub uv: Vec2,
    /// The same, for the emission map.
    pub emission_uv: Vec2,
    /// A vertex colour, which replaces the material's colour.
    pub color: Option<Rgba>,
}

pub type Rgba = [u8; 4];

#[derive(Clone)]
pub struct Material {
    pub color: Vec4,
    pub texture: Option<Texture>,
    /// The light that the surface gives off, which the map multiplies.
    pub emission: Vec3,
    pub emission_map: Option<Texture>,
    pub opacity: Opacity,
    pub culls_back_faces: bool,
}

#[derive(Clone)]
pub struct Texture {
    pub image: Rc<RgbaImage>,
    /// OpenGL's wrap modes, for S and T.
    pub wrap: [u32; 2],
}

#[derive(Clone, Copy, PartialEq)]
pub enum Opacity {
    Solid,
    /// The surface has holes where its alpha is below this cutoff.
    CutOut(f32),
    Translucent,
}

#[derive(Clone, PartialEq)]
pub struct Animation {
    pub name: String,
    pub poses: Range<usize>,
}

impl Default for Material {
    fn default() -> Self {
        Self {
            color: DEFAULT_COLOR,
            texture: None,
            emission: Vec3::ZERO,
            emission_map: None,
            opacity: Opacity::Solid,
            culls_back_faces: false,
        }
    }
}

impl Texture {
    fn repeating(image: Rc<RgbaImage>) -> Self {
        Self { image, wrap: [::gltf::json::texture::REPEAT; 2] }
    }
}

impl Material {
    fn textured(image: Rc<RgbaImage>) -> Self {
        Self { color: Vec4::ONE, texture: Some(Texture::repeating(image)), ..Self::default() }
    }

    /// Blended surfaces get no style, so a texture's alpha makes holes instead.
    fn use_alpha(&mut self, cutoff: f32) {
        let has_holes = |texture: &Texture| texture.image.pixels().any(|pixel| pixel[3] < 128);
        if self.texture.as_ref().is_some_and(has_holes) {
            self.opacity = Opacity::CutOut(cutoff);
        }
    }
}

impl Model {
    /// Returns the model, and warnings about what was left out of it. `up` is the file's
    /// vertical axis, if that is not the usual one for its format.
    pub fn read(path: &Path, up: Option<Axis>) -> Result<(Self, Vec<String>)> {
        let mut files = Files::default();
        let model = Self::parse(path, up, &mut files).and_then(Self::finish);
        let model = model.with_context(|| format!("cannot open {path:?}"))?;
        Ok((Self { sources: files.sources, ..model }, files.warnings))
    }

    fn parse(path: &Path, up: Option<Axis>, files: &mut Files) -> Result<Self> {
        let bytes = files.read(path)?;
        ensure!(!bytes.is_empty(), "the file is empty");
        let folder = path.parent().unwrap_or(path);
        let format = Format::of(path, &bytes)?;
        let mut model = match format {
            Format::Obj => obj::parse(&text::decode(&bytes), path, files),
            Format::Md2 => md2::parse(&bytes, path, files),
            Format::Gltf => gltf::parse(&bytes, folder, files),
            Format::Stl => stl::parse(&bytes, files),
            Format::Ply => ply::parse(&bytes, folder, files),
            Format::Off => off::parse(&text::decode(&bytes), files),
            Format::ThreeMf => three_mf::parse(&bytes, files),
        }?;
        model.rotate(format.upright(up));
        Ok(model)
    }

    /// A still model with the default material.
    fn plain(positions: Vec<DVec3>, triangles: Vec<[Corner; 3]>) -> Self {
        let parts = vec![Part { triangles, ..Part::default() }];
        Self { poses: vec![positions], parts, ..Self::default() }
    }

    fn rotate(&mut self, rotation: DMat3) {
        self.poses.iter_mut().flatten().for_each(|point| *point = rotation * *point);
        let corners = self.parts.iter_mut().flat_map(|part| part.triangles.as_flattened_mut());
        let rotation = rotation.as_mat3();
        corners.for_each(|corner| corner.normal = rotation * corner.normal);
    }

    fn finish(mut self) -> Result<Self> {
        self.parts.retain(|part| !part.triangles.is_empty());
        ensure!(!self.parts.is_empty(), "it has no faces, and points and lines are not shown");
        self.fit_in_unit_sphere()?;
        self.wind_to_match_normals();
        // Translucent surfaces get no style, so a wholly translucent model is made solid.
        if self.parts.iter().all(|part| part.material.opacity == Opacity::Translucent) {
            self.parts.iter_mut().for_each(|part| part.material.opacity = Opacity::Solid);
        }
        self.parts.sort_by_key(|part| part.material.opacity == Opacity::Translucent);
        Ok(self)
    }

    pub fn triangles(&self) -> impl Iterator<Item = &[Corner; 3]> + Clone {
        self.parts.iter().flat_map(|part| &part.triangles)
    }

    /// The position of every vertex that a triangle uses, in each of these poses. Files often hold
    /// unused vertices too.
    pub fn points(&self, poses: Range<usize>) -> impl Iterator<Item = DVec3> {
        let mut is_used = vec![false; self.poses[0].len()];
        self.triangles().flatten().for_each(|corner| is_used[corner.position as usize] = true);
        let vertices = self.poses[poses].iter().flat_map(|pose| pose.iter().enumerate());
        vertices.filter_map(move |(index, &point)| is_used[index].then_some(point))
    }

    fn fit_in_unit_sphere(&mut self) -> Result<()> {
        let points = || self.points(0..self.poses.len());
        ensure!(points().all(DVec3::is_finite), "a vertex's position is not a finite number");
        let low = points().fold(DVec3::INFINITY, DVec3::min);
        let high = points().fold(DVec3::NEG_INFINITY, DVec3::max);
        // Halve first and then work in units of the bounding box, so that no square overflows or
        // underflows.
        let (centre, unit) = (low / 2.0 + high / 2.0, (high / 2.0 - low / 2.0).max_element());
        ensure!(unit > 0.0, "all of its vertices are at one point");
        let radius = points().map(|point| ((point - centre) / unit).length()).fold(0.0, f64::max);
        self.poses
            .iter_mut()
            .flatten()
            .for_each(|point| *point = (*point - centre) / unit / radius);
        self.radius = unit * radius;
        Ok(())
    }

    /// Winds each two-sided triangle to agree with its normals, since two-sided lighting takes a
    /// normal to belong to the front face.
    fn wind_to_match_normals(&mut self) {
        let two_sided = self.parts.iter_mut().filter(|part| !part.material.culls_back_faces);
        for triangle in two_sided.flat_map(|part| &mut part.triangles) {
            let [a, b, c] = triangle.map(|corner| self.poses[0][corner.position as usize]);
            let normal: Vec3 = triangle.iter().map(|corner| corner.normal).sum();
            if (b - a).cross(c - a).dot(normal.into()) < 0.0 {
                triangle.swap(1, 2);
            }
        }
    }

    /// The position and normal of each corner of `triangles`, part of the way between two poses.
    pub fn interpolate(&self, from: usize, to: usize, blend: f64) -> Vec<[Vec3; 2]> {
        let pairs = self.poses[from].iter().zip(&self.poses[to]);
        let points: Vec<_> = pairs.map(|(from, &to)| from.lerp(to, blend).as_vec3()).collect();
        normals::complete(&points, self.triangles().flatten(), self.poses.len() > 1)
    }
}

pub fn to_bytes(color: Vec4) -> Rgba {
    (color * 255.0).round().as_u8vec4().into()
}

/// Dims a light that is brighter than white, and keeps its hue.
fn displayable(light: Vec3) -> Vec3 {
    (light / light.max_element().max(1.0)).max(Vec3::ZERO)
}

fn opaque(color: Vec3) -> Rgba {
    to_bytes(color.extend(1.0))
}

fn check_triangle_count(count: usize) -> Result<()> {
    ensure!(count <= MOST_TRIANGLES, "it has more than {MOST_TRIANGLES} triangles, the limit");
    Ok(())
}
