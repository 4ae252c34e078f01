//! An *object* is the draws of a subpass that share a modelview matrix, welded into one mesh.

use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

use glam::{Mat4, Vec3};
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};
use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed};

use super::draw::Draw;
use super::role::Role;
use crate::cache::Cache;
use crate::math::is_perspective;
use crate::mesh::{Mesh, Poses};
use crate::os::memory;
use crate::style::SurfaceClass;

#[derive(Clone)]
pub struct Object {
    /// Each draw's index in the view, and the index of its first triangle in the mesh.
    pub parts: SmallVec<[(usize, usize); 2]>,
    /// A hash of all that the mesh is made from.
    pub hash: u64,
    pub triangles: usize,
    mesh: LazyMesh,
    poses: Option<Arc<Poses>>,
}

/// A mesh that is welded by the first thread that needs it. For walls that is the thread that finds
/// the lines, so the drawing thread is spared the work.
type LazyMesh = Arc<OnceLock<Arc<Mesh>>>;

impl Object {
    /// `group` holds indices into `draws`. The new object's mesh is not in the cache.
    fn new(draws: &[Draw], group: &[usize]) -> Self {
        // Smooth normals are cached with the mesh, and depend on any non-uniform scale.
        let stretch = (stretch(draws[group[0]].modelview) * 8.0).round().as_ivec3();
        let mut hash = xxh3_64(bytemuck::bytes_of(&stretch));
        let (mut parts, mut triangles) = (SmallVec::with_capacity(group.len()), 0);
        for &at in group {
            hash = xxh3_64_with_seed(&draws[at].geometry.hash.to_ne_bytes(), hash);
            parts.push((at, triangles));
            triangles += draws[at].triangle_count();
        }
        Self { parts, hash, triangles, mesh: LazyMesh::default(), poses: None }
    }

    /// The object's first draw. All its draws have the same matrix, subpass and culling.
    pub fn first_draw<'a>(&self, draws: &'a [Draw]) -> &'a Draw {
        &draws[self.parts[0].0]
    }

    pub fn mesh(&self, draws: &[Draw]) -> &Arc<Mesh> {
        self.mesh.get_or_init(|| {
            log!(Debug, "welding {} triangles", self.triangles);
            let parts = self.parts.iter().map(|&(at, _)| &*draws[at].geometry);
            Arc::new(match &self.poses {
                Some(poses) => Mesh::posed(parts, poses),
                None => Mesh::new(parts),
            })
        })
    }

    /// The class that a rule gives the object, or else its shape.
    pub fn class(&self, draws: &[Draw], projection: Mat4) -> SurfaceClass {
        let (mesh, first) = (self.mesh(draws), self.first_draw(draws));
        // The eye is the point that the projection sends to infinity along z.
        let eye = (projection * first.modelview).inverse().z_axis;
        let eye = eye.truncate() / eye.w;
        let is_model = mesh.is_model() && !(is_perspective(projection) && mesh.surrounds(eye));
        first.subject.rule.class().unwrap_or(if is_model {
            SurfaceClass::Model
        } else {
            SurfaceClass::Wall
        })
    }

    #[cfg(feature = "bench")]
    pub fn forget_mesh(&mut self) {
        self.mesh = LazyMesh::default();
    }

    /// The object with only some of its draws. `None` if no draw is left.
    pub fn filtered(&self, draws: &[Draw], keep: impl Fn(&Draw) -> bool) -> Option<Cow<'_, Self>> {
        let kept = self.parts.iter().map(|&(at, _)| at).filter(|&at| keep(&draws[at]));
        match kept.clone().count() {
            0 => None,
            count if count == self.parts.len() => Some(Cow::Borrowed(self)),
            _ => Some(Cow::Owned(Self::new(draws, &Vec::from_iter(kept)))),
        }
    }

    /// For a triangle of the mesh, the index of the draw that it came from and its index in that
    /// draw.
    #[inline]
    pub fn source(&self, triangle: usize) -> (usize, usize) {
        let (draw, first) = self.parts[self.parts.partition_point(|part| part.1 <= triangle) - 1];
        (draw, triangle - first)
    }
}

pub struct MeshCache {
    /// Meshes by content, so that geometry that does not change is welded once.
    meshes: Cache<(u64, usize), LazyMesh>,
    /// What poses share, by the number of triangles, which stays the same while a model is animated.
    poses: Cache<usize, Arc<Poses>>,
}

impl Default for MeshCache {
    fn default() -> Self {
        Self { meshes: Cache::new(Self::CAP_BYTES), poses: Cache::new(Self::CAP_BYTES / 4) }
    }
}

impl MeshCache {
    const CAP_BYTES: usize = memory::cap(128 << 20);

    pub fn next_frame(&mut self) {
        self.meshes.next_frame();
        self.poses.next_frame();
    }

    /// Groups the chosen draws into objects, in the order of each object's first draw.
    pub fn objects(&mut self, draws: &[Draw], chosen: impl Iterator<Item = usize>) -> Vec<Object> {
        let objects = groups(draws, chosen).into_iter().map(|group| Object::new(draws, &group));
        objects.map(|object| self.with_cached_mesh(object)).collect()
    }

    fn with_cached_mesh(&mut self, mut object: Object) -> Object {
        let key = (object.hash, object.triangles);
        if let Some(mesh) = self.meshes.get(&key) {
            object.mesh = mesh;
            return object;
        }
        self.meshes.insert(key, object.mesh.clone(), Mesh::bytes_for(object.triangles));
        object.poses = self.poses.get(&object.triangles).or_else(|| {
            let (new, bytes) = (Arc::default(), object.triangles * Poses::BYTES_PER_TRIANGLE);
            self.poses.insert(object.triangles, Arc::clone(&new), bytes);
            Some(new)
        });
        object
    }
}

/// The indices of one object's draws.
pub(super) type Group = SmallVec<[usize; 4]>;

/// The chosen draws, grouped by object, in the order of each object's first draw.
pub(super) fn groups(draws: &[Draw], chosen: impl Iterator<Item = usize>) -> Vec<Group> {
    let mut indices = FxHashMap::default();
    let mut groups: Vec<Group> = Vec::new();
    for at in chosen {
        let draw = &draws[at];
        let kind = (draw.role == Role::Surface, draw.is_outline, draw.subject.rule.class());
        let key = (draw.matrix_key(), draw.subpass, draw.culling, kind);
        let index = *indices.entry(key).or_insert(groups.len());
        match groups.get_mut(index) {
            Some(group) => group.push(at),
            None => groups.push(smallvec![at]),
        }
    }
    groups
}

/// How much a matrix scales each axis, relative to the axis that it scales most.
pub fn stretch(matrix: Mat4) -> Vec3 {
    let scale = Vec3::from_array([0, 1, 2].map(|axis| matrix.col(axis).truncate().length()));
    (scale / scale.max_element()).max(Vec3::splat(1e-3))
}
