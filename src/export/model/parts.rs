//! Sorts triangles into indexed meshes, one for each material.

use std::hash::Hash;

use bytemuck::{Pod, Zeroable};
use glam::{Vec2, Vec3};
use rustc_hash::FxHashMap;

use super::textures::{self, ExportTexture};
use crate::export::facets::{ExportMesh, Facet, FacetMaterial};
use crate::export::images::Images;

/// An object in plain colours gets a material for each, up to this many. Every reader shows those.
const MOST_PLAIN_COLORS: usize = 32;

pub struct Part {
    pub material: usize,
    pub vertices: Vec<ExportVertex>,
    pub triangles: Vec<[u32; 3]>,
    /// Without it, every vertex is white.
    pub has_colors: bool,
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct ExportVertex {
    pub position: Vec3,
    pub normal: Vec3,
    /// From 0 to 1, as on screen.
    pub color: Vec3,
    pub in_texture: Vec2,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct ExportMaterial {
    pub skin: Option<usize>,
    pub is_two_sided: bool,
    pub is_prelit: bool,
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
    skins: Vec<ExportTexture>,
    skin_numbers: FxHashMap<textures::TextureKey, usize>,
    materials: Numbering<ExportMaterial>,
}

impl Sorter {
    pub fn new(bodies: &[ExportMesh], images: &Images) -> Self {
        let (mut skins, mut skin_numbers) = (Vec::new(), FxHashMap::default());
        let facets = bodies.iter().flat_map(|body| &body.facets);
        for (key, facets) in grouped(facets, |facet| textures::key(&facet.finish)) {
            let Some(key) = key else { continue };
            let corners = facets.iter().flat_map(|facet| &facet.corners);
            let brightest = corners.map(|corner| corner.color.max_element()).fold(0.0, f32::max);
            if let Some(skin) = ExportTexture::new(key, brightest, images) {
                skin_numbers.insert(key, skins.len());
                skins.push(skin);
            }
        }
        Self { skins, skin_numbers, materials: Numbering::new() }
    }

    pub fn parts(&mut self, body: &ExportMesh) -> Vec<Part> {
        let plain_color = |facet: &Facet| {
            let [a, b, c] = facet.corners.map(|corner| corner.color);
            (a == b && b == c).then(|| bytemuck::cast::<_, [u32; 3]>(a))
        };
        let mut parts = Vec::new();
        for (finish, facets) in grouped(&body.facets, |facet| facet.finish) {
            let by_color = grouped(facets.iter().copied(), plain_color);
            if by_color.len() <= MOST_PLAIN_COLORS && by_color.iter().all(|it| it.0.is_some()) {
                parts.extend(by_color.iter().map(|(_, facets)| self.part(finish, facets, false)));
            } else {
                parts.push(self.part(finish, &facets, true));
            }
        }
        parts
    }

    fn part(&mut self, finish: FacetMaterial, facets: &[&Facet], has_colors: bool) -> Part {
        let skin = textures::key(&finish).and_then(|key| self.skin_numbers.get(&key).copied());
        let gain = skin.map_or(1.0, |skin| self.skins[skin].gain);
        let shown = |color: Vec3| (color / gain).max(Vec3::ZERO).min(Vec3::ONE);
        let plain = if has_colors { Vec3::ONE } else { shown(facets[0].corners[0].color) };
        let FacetMaterial { is_two_sided, is_prelit, .. } = finish;
        let material =
            ExportMaterial { skin, is_two_sided, is_prelit, color: bytemuck::cast(plain) };
        let mut vertices = Numbering::<[u32; 11]>::new();
        let triangles = facets.iter().map(|facet| {
            facet.corners.map(|corner| {
                let vertex = ExportVertex {
                    position: corner.position,
                    normal: corner.normal.normalize_or(Vec3::Y),
                    color: if has_colors { shown(corner.color) } else { Vec3::ONE },
                    in_texture: if skin.is_some() { corner.in_texture } else { Vec2::ZERO },
                };
                vertices.of(bytemuck::cast(vertex)) as u32
            })
        });
        let triangles = triangles.collect();
        let vertices = bytemuck::cast_slice(&vertices.keys).to_vec();
        Part { material: self.materials.of(material), vertices, triangles, has_colors }
    }

    pub fn finish(self) -> (Vec<ExportMaterial>, Vec<ExportTexture>) {
        (self.materials.keys, self.skins)
    }
}
