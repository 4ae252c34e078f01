//! Smooth normals for a mesh whose program gave none.

use std::sync::Arc;

use glam::Vec3;

use super::union_find::UnionFind;
use super::{Corner, Mesh};
use crate::math::fast::acos;

/// A mesh cut apart along its creases. A *node* is a point together with a fan of faces round it
/// that no crease divides. `points` and `normals` are indexed by node.
pub struct Patches {
    pub points: Vec<Vec3>,
    pub normals: Vec<Vec3>,
    pub triangles: Vec<[u32; 3]>,
}

impl Patches {
    /// For each node, the other corners of its triangles, each with twice that triangle's area.
    pub fn neighbours(&self) -> Vec<Vec<(u32, f32)>> {
        let mut neighbours = vec![Vec::new(); self.points.len()];
        for &[a, b, c] in &self.triangles {
            let [p, q, r] = [a, b, c].map(|node| self.points[node as usize]);
            let area = (q - p).cross(r - p).length();
            for (node, others) in
                [(a, [b, c]), (b, [c, a]), (c, [a, b])].into_iter().filter(|_| area > 0.0)
            {
                neighbours[node as usize].extend(others.map(|other| (other, area)));
            }
        }
        neighbours
    }
}

/// Flips `normal` if it points away from `guide`, since neighbouring faces may be wound oppositely.
pub(super) fn face_forward(normal: Vec3, guide: Vec3) -> Vec3 {
    if normal.dot(guide) < 0.0 { -normal } else { normal }
}

impl Mesh {
    /// A normal for each corner, in object space. The result is cached by crease angle, so `scale`
    /// must be about the same in every call.
    pub fn smooth_normals(&self, scale: Vec3, crease_degrees: f32) -> Arc<[[Vec3; 3]]> {
        self.smooth_normals.get(crease_degrees, || self.corner_normals(scale, crease_degrees))
    }

    /// Computes a normal for each corner, in object space, without the cache.
    pub fn corner_normals(&self, scale: Vec3, crease_degrees: f32) -> Vec<[Vec3; 3]> {
        let patches = self.patches(scale, crease_degrees);
        let corners = |(nodes, &face): (&[u32; 3], &Vec3)| {
            nodes.map(|node| {
                (face_forward(patches.normals[node as usize], face / scale) * scale)
                    .normalize_or(Vec3::Z)
            })
        };
        patches.triangles.iter().zip(&self.normals).map(corners).collect()
    }

    /// Cuts the mesh along every edge that bends by `crease_degrees` or more. The result is in
    /// object space, multiplied by `scale`.
    pub fn patches(&self, scale: Vec3, crease_degrees: f32) -> Patches {
        let crease_cosine = crease_degrees.to_radians().cos();
        self.patches_joined(scale, |_, cosine| cosine > crease_cosine)
    }

    /// Cuts the mesh along every edge that `is_smooth` denies. It is given the edge's index, and the
    /// cosine between the normals of its faces.
    pub(super) fn patches_joined(
        &self,
        scale: Vec3,
        is_smooth: impl Fn(usize, f32) -> bool,
    ) -> Patches {
        let faces: Vec<_> =
            self.normals.iter().map(|&normal| (normal / scale).normalize_or_zero()).collect();
        let mut fans = self.smooth_fans(&faces, is_smooth);
        let (mut points, mut normals, mut nodes) = (Vec::new(), Vec::new(), Vec::new());
        for corner in (0..3 * faces.len() as u32).map(Corner) {
            let [at, next, last] = self.side(corner).map(|point| self.points[point] * scale);
            // A fan's root is its first corner.
            let node = nodes.get(fans.root(corner.0)).copied().unwrap_or_else(|| {
                points.push(at);
                normals.push(Vec3::ZERO);
                points.len() as u32 - 1
            });
            nodes.push(node);
            let cosine = (next - at).normalize_or_zero().dot((last - at).normalize_or_zero());
            let sum = &mut normals[node as usize];
            *sum += face_forward(faces[corner.triangle()], *sum) * acos(cosine);
        }
        normals.iter_mut().for_each(|sum| *sum = sum.normalize_or(Vec3::Z));
        Patches { points, normals, triangles: nodes.as_chunks().0.to_vec() }
    }

    /// Groups the corners at each point into fans that no crease divides.
    fn smooth_fans(&self, faces: &[Vec3], is_smooth: impl Fn(usize, f32) -> bool) -> UnionFind {
        let mut fans = UnionFind::new(3 * faces.len());
        let next = |corner: Corner| corner.0 - corner.0 % 3 + (corner.0 + 1) % 3;
        for (at, &[a, b]) in self.edges.iter().enumerate() {
            let is_alike = self.are_wound_alike([a, b]);
            let cosine = faces[a.triangle()].dot(faces[b.triangle()]);
            if is_smooth(at, if is_alike { cosine } else { -cosine }) {
                let (start, end) = if is_alike { (next(b), b.0) } else { (b.0, next(b)) };
                fans.join(a.0, start);
                fans.join(next(a), end);
            }
        }
        fans
    }
}
