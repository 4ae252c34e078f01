//! Smooth normals for a mesh whose program gave none.

use glam::Vec3;

use super::mesh::{Corner, Mesh};

impl Mesh {
    /// A normal for each corner, in object space: the mean of the faces that it reaches round its
    /// point without crossing a bend of `crease_degrees`. Angles are measured after `scale`.
    /// The first call's result is kept.
    pub fn smooth_normals(&self, scale: Vec3, crease_degrees: f32) -> &[[Vec3; 3]] {
        self.smooth_normals.get_or_init(|| {
            let faces: Vec<_> =
                self.normals.iter().map(|&normal| (normal / scale).normalize_or_zero()).collect();
            let mut fans = self.smooth_fans(&faces, crease_degrees.to_radians().cos());
            let corners = || (0..3 * faces.len() as u32).map(Corner);
            let mut sums = vec![Vec3::ZERO; 3 * faces.len()];
            // Neighbours may be wound against each other; each follows its fan's first face.
            let along =
                |normal: Vec3, guide: Vec3| if normal.dot(guide) < 0.0 { -normal } else { normal };
            for corner in corners() {
                let [at, next, last] = self.side(corner).map(|point| self.points[point] * scale);
                let angle = (next - at)
                    .normalize_or_zero()
                    .dot((last - at).normalize_or_zero())
                    .clamp(-1.0, 1.0)
                    .acos();
                let sum = &mut sums[fans.root(corner.0)];
                *sum += along(faces[corner.triangle()], *sum) * angle;
            }
            let mut normals = vec![[Vec3::ZERO; 3]; faces.len()];
            for corner in corners() {
                let smooth = along(sums[fans.root(corner.0)], faces[corner.triangle()]);
                normals[corner.triangle()][corner.index()] = (smooth * scale).normalize_or(Vec3::Z);
            }
            normals
        })
    }

    fn smooth_fans(&self, faces: &[Vec3], crease_cosine: f32) -> Sets {
        let mut fans = Sets((0..3 * faces.len() as u32).collect());
        let next = |corner: Corner| corner.0 - corner.0 % 3 + (corner.0 + 1) % 3;
        for &[a, b] in &self.edges {
            let is_alike = self.are_wound_alike([a, b]);
            let cosine = faces[a.triangle()].dot(faces[b.triangle()]);
            if (if is_alike { cosine } else { -cosine }) > crease_cosine {
                let (start, end) = if is_alike { (next(b), b.0) } else { (b.0, next(b)) };
                fans.join(a.0, start);
                fans.join(next(a), end);
            }
        }
        fans
    }
}

/// Union-find.
struct Sets(Vec<u32>);

impl Sets {
    fn root(&mut self, member: u32) -> usize {
        let mut at = member as usize;
        while self.0[at] as usize != at {
            self.0[at] = self.0[self.0[at] as usize];
            at = self.0[at] as usize;
        }
        at
    }

    fn join(&mut self, a: u32, b: u32) {
        let (a, b) = (self.root(a), self.root(b));
        self.0[a.max(b)] = a.min(b) as u32;
    }
}
