//! Sorts triangles into indexed meshes, one for each material.

use std::hash::Hash;

use bytemuck::{Pod, Zeroable};
use glam::{Vec2, Vec3};
use rustc_hash::FxHashMap;

use super::textures::{self, ExportTexture};
use crate::export::facets::{ExportMesh, Facet, FacetMaterial};
use crate::export::images::ImageMap;

/// An object in plain colours gets a material for each colour, up to this many. Every reader shows
/// a material's colour, but not every reader shows vertex colours.
const MOST_PLAIN_COLORS: usize = 32;

pub struct Part {
    pub material: usize,
    pub vertices: Vec<ExportVertex>,
    pub triangles: Vec<[u32; 3]>,
    /// Whether the vertices carry colours. If they do not, every vertex is white.
    pub has_colors: bool,
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct ExportVertex {
    pub position: Vec3,
    pub normal: Vec3,
    /// The display (not linear) colour, from 0 to 1.
    pub color: Vec3,
    pub texture_uv: Vec2,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct ExportMaterial {
    /// An index into the model's textures.
    pub texture: Option<usize>,
    pub is_two_sided: bool,
    pub is_prelit: bool,
    /// The bits of three floats, so that the material can be hashed.
    color: [u32; 3],
}

impl ExportMaterial {
    pub fn color(&self) -> Vec3 {
        bytemuck::cast(self.color)
    }
}

/// Gives each different key the next number.
struct Numbering<K> {
    keys: Vec<K>,
    numbers: FxHashMap<K, usize>,
}

impl<K: Copy + Eq + Hash> Numbering<K> {
    fn new() -> Self {
        Self { keys: Vec::new(), numbers: FxHashMap::default() }
    }

    fn of(&mut self, key: K) -> usize {
        *self.numbers.entry(key).or_insert_with(|| {
            self.keys.push(key);
            self.keys.len() - 1
        })
    }
}

fn grouped<'a, K: Copy + Eq + Hash>(
    facets: impl IntoIterator<Item = &'a Facet>,
    key: impl Fn(&Facet) -> K,
) -> Vec<(K, Vec<&'a Facet>)> {
    let (mut numbering, mut groups) = (Numbering::new(), Vec::new());
    for facet in facets {
        let at = numbering.of(key(facet));
        groups.resize_with(numbering.keys.len(), Vec::new);
        groups[at].push(facet);
    }
    numbering.keys.into_iter().zip(groups).collect()
}

pub struct Sorter {
    textures: Vec<ExportTexture>,
    texture_indices: FxHashMap<textures::TextureKey, usize>,
    materials: Numbering<ExportMaterial>,
}

impl Sorter {
    pub fn new(meshes: &[ExportMesh], images: &ImageMap) -> Self {
        let (mut textures, mut texture_indices) = (Vec::new(), FxHashMap::default());
        let facets = meshes.iter().flat_map(|mesh| &mesh.facets);
        for (key, facets) in grouped(facets, |facet| textures::key(&facet.material)) {
            let Some(key) = key else { continue };
            let corners = facets.iter().flat_map(|facet| &facet.corners);
            let brightest = corners.map(|corner| corner.color.max_element()).fold(0.0, f32::max);
            if let Some(texture) = ExportTexture::new(key, brightest, images) {
                texture_indices.insert(key, textures.len());
                textures.push(texture);
            }
        }
        Self { textures, texture_indices, materials: Numbering::new() }
    }

    pub fn parts(&mut self, mesh: &ExportMesh) -> Vec<Part> {
        let plain_color = |facet: &Facet| {
            let [a, b, c] = facet.corners.map(|corner| corner.color);
            (a == b && b == c).then(|| bytemuck::cast::<_, [u32; 3]>(a))
        };
        let mut parts = Vec::new();
        for (facet_material, facets) in grouped(&mesh.facets, |facet| facet.material) {
            let by_color = grouped(facets.iter().copied(), plain_color);
            if by_color.len() <= MOST_PLAIN_COLORS && by_color.iter().all(|it| it.0.is_some()) {
                parts.extend(
                    by_color.iter().map(|(_, facets)| self.part(facet_material, facets, false)),
                );
            } else {
                parts.push(self.part(facet_material, &facets, true));
            }
        }
        parts
    }

    fn part(&mut self, facet_material: FacetMaterial, facets: &[&Facet], has_colors: bool) -> Part {
        let texture =
            textures::key(&facet_material).and_then(|key| self.texture_indices.get(&key).copied());
        let gain = texture.map_or(1.0, |index| self.textures[index].gain);
        let shown = |color: Vec3| (color / gain).max(Vec3::ZERO).min(Vec3::ONE);
        let plain = if has_colors { Vec3::ONE } else { shown(facets[0].corners[0].color) };
        let FacetMaterial { is_two_sided, is_prelit, .. } = facet_material;
        let material =
            ExportMaterial { texture, is_two_sided, is_prelit, color: bytemuck::cast(plain) };
        let mut vertices = Numbering::<[u32; 11]>::new();
        let triangles = facets.iter().map(|facet| {
            facet.corners.map(|corner| {
                let vertex = ExportVertex {
                    position: corner.position,
                    normal: corner.normal.normalize_or(Vec3::Y),
                    color: if has_colors { shown(corner.color) } else { Vec3::ONE },
                    texture_uv: if texture.is_some() { corner.texture_uv } else { Vec2::ZERO },
                };
                vertices.of(bytemuck::cast(vertex)) as u32
            })
        });
        let triangles = triangles.collect();
        let vertices = bytemuck::cast_slice(&vertices.keys).to_vec();
        Part { material: self.materials.of(material), vertices, triangles, has_colors }
    }

    pub fn into_materials_and_textures(self) -> (Vec<ExportMaterial>, Vec<ExportTexture>) {
        (self.materials.keys, self.textures)
    }
}
