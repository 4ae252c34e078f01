//! An *object* is the draws of a stage that share a modelview matrix, welded into one mesh.

use std::sync::Arc;

use glam::{Mat4, Vec3};
use rustc_hash::FxHashMap;
use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed};

use super::draw::Draw;
use super::role::Role;
use super::tone::Baked;
use crate::cache::Cache;
use crate::mesh::Mesh;

pub struct Object {
    /// Each draw's place in the view, and its first triangle in the mesh.
    pub parts: Vec<(usize, usize)>,
    pub mesh: Arc<Mesh>,
    /// Of all that the mesh was made from.
    pub hash: u64,
}

/// What shading needs to know of a draw's object.
#[derive(Clone)]
pub struct DrawMesh {
    pub mesh: Arc<Mesh>,
    pub hash: u64,
    pub first_triangle: usize,
    pub baked: Option<Baked>,
}

/// Meshes by content, so that geometry that does not change is welded once.
pub struct MeshCache(Cache<(u64, usize), Arc<Mesh>>);

impl Default for MeshCache {
    fn default() -> Self {
        Self(Cache::new(Self::CAP_BYTES))
    }
}

impl MeshCache {
    const CAP_BYTES: usize = 128 << 20;

    pub fn next_frame(&mut self) {
        self.0.next_frame();
    }

    /// The chosen draws, in the order of each object's first.
    pub fn objects(&mut self, draws: &[Draw], chosen: impl Iterator<Item = usize>) -> Vec<Object> {
        groups(draws, chosen).iter().map(|group| self.object(draws, group)).collect()
    }

    fn object(&mut self, draws: &[Draw], group: &[usize]) -> Object {
        // Smooth normals are kept with the mesh, and depend on how it is stretched.
        let stretch = (stretch(draws[group[0]].modelview) * 8.0).round().as_ivec3();
        let mut hash = xxh3_64(bytemuck::bytes_of(&stretch));
        let (mut parts, mut triangles) = (Vec::with_capacity(group.len()), 0);
        for &at in group {
            hash = xxh3_64_with_seed(&draws[at].geometry.hash.to_ne_bytes(), hash);
            parts.push((at, triangles));
            triangles += draws[at].triangle_count();
        }
        let key = (hash, triangles);
        let mesh = self.0.get(&key).unwrap_or_else(|| {
            log!(Debug, "welding {triangles} triangles");
            let mesh = Arc::new(Mesh::new(group.iter().map(|&at| &*draws[at].geometry)));
            self.0.insert(key, mesh.clone(), Mesh::bytes_for(triangles));
            mesh
        });
        Object { parts, mesh, hash }
    }
}

impl Object {
    /// The place of the draw that one of the mesh's triangles came from, and its number there.
    #[inline]
    pub fn source(&self, triangle: usize) -> (usize, usize) {
        let (draw, first) = self.parts[self.parts.partition_point(|part| part.1 <= triangle) - 1];
        (draw, triangle - first)
    }
}

/// The chosen draws by object, in the order of each one's first.
pub fn groups(draws: &[Draw], chosen: impl Iterator<Item = usize>) -> Vec<Vec<usize>> {
    let mut places = FxHashMap::default();
    let mut groups: Vec<Vec<usize>> = Vec::new();
    for at in chosen {
        let draw = &draws[at];
        let matrix = draw.modelview.to_cols_array().map(f32::to_bits);
        let key = (matrix, draw.subpass, draw.culling, draw.role == Role::Surface);
        let place = *places.entry(key).or_insert(groups.len());
        groups.resize_with(groups.len().max(place + 1), Vec::new);
        groups[place].push(at);
    }
    groups
}

/// How a matrix scales each axis, relative to the one that it scales most.
pub fn stretch(matrix: Mat4) -> Vec3 {
    let scale = Vec3::from_array([0, 1, 2].map(|axis| matrix.col(axis).truncate().length()));
    (scale / scale.max_element()).max(Vec3::splat(1e-3))
}
