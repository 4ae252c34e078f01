//! What the poses of an animated model share, so that it is not worked out again in each frame.

use std::sync::Arc;

use glam::Vec3;
use parking_lot::Mutex;
use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed};

use super::adjacency::{Adjacency, pair_sides};
use super::memo::Memo;
use super::triangles::Geometry;
use super::weld::{UNUSED, Welding};

/// A smaller model is welded afresh in each pose, which takes little time.
const TRIANGLES_TO_KEEP_WELDING: usize = 20_000;

/// What is kept of the latest of some meshes, which are likely to be poses of one model.
pub struct Poses {
    /// The welding of a closed model, with a hash of the indices that it was given.
    welding: Mutex<Option<(u64, Arc<Welding>)>>,
    adjacency: Memo<u64, Adjacency>,
}

impl Default for Poses {
    fn default() -> Self {
        Self { welding: Mutex::new(None), adjacency: Memo::new() }
    }
}

impl Poses {
    /// The most memory that is kept: edges, triangles, points and closed parts.
    pub const BYTES_PER_TRIANGLE: usize = 48;

    /// A closed model has no seams left to weld, so its welding holds for as long as the vertices that it has
    /// joined stay together. Returns that welding, and the points of this pose.
    pub(super) fn earlier_welding<'a>(
        &self,
        parts: impl Iterator<Item = &'a Geometry> + Clone,
        tolerance: f32,
    ) -> Option<(Arc<Welding>, Vec<Vec3>)> {
        let kept = self.welding.lock().clone();
        let (_, welding) = kept.filter(|it| it.0 == hash_of_indices(parts.clone()))?;
        let mut points = vec![Vec3::NAN; welding.point_count];
        let vertices = parts.flat_map(|part| &part.positions).zip(&welding.points_of_vertices);
        for (&position, &at) in vertices.filter(|it| *it.1 != UNUSED) {
            let point = &mut points[at as usize];
            if point.x.is_nan() {
                *point = position;
            }
            point.abs_diff_eq(position, tolerance).then_some(())?;
        }
        Some((welding, points))
    }

    pub(super) fn keep_welding<'a>(
        &self,
        parts: impl Iterator<Item = &'a Geometry>,
        welding: Arc<Welding>,
        adjacency: &Adjacency,
    ) {
        let is_closed = adjacency.loose.len() * 100 < adjacency.edges.len();
        let is_kept = is_closed && welding.triangles.len() >= TRIANGLES_TO_KEEP_WELDING;
        *self.welding.lock() = is_kept.then(|| (hash_of_indices(parts), welding));
    }

    /// A pose whose points weld otherwise than those of the last, or that has other slivers, is paired afresh.
    pub(super) fn adjacency(&self, welding: &Welding, normals: &[Vec3]) -> Arc<Adjacency> {
        let slivers = (0u32..).zip(normals).filter(|it| *it.1 == Vec3::ZERO);
        let key = slivers
            .fold(xxh3_64(bytemuck::cast_slice(&welding.triangles)), |hash, (at, _)| {
                xxh3_64_with_seed(&at.to_ne_bytes(), hash)
            });
        self.adjacency.get(key, || pair_sides(&welding.triangles, normals, welding.point_count))
    }
}

fn hash_of_indices<'a>(parts: impl Iterator<Item = &'a Geometry>) -> u64 {
    parts.fold(0, |hash, part| {
        xxh3_64_with_seed(
            bytemuck::cast_slice(&part.triangles),
            hash.wrapping_add(part.positions.len() as u64),
        )
    })
}
