//! Principal curvatures by Taubin's method.
//!
//! Each neighbour of a point gives the curvature along one tangent, `2 N·d / |d|²`. Taubin sums
//! these into a matrix whose eigenvectors are the principal directions, and recovers the curvatures
//! on the assumption that the tangents are evenly spread. On real meshes they are not, so we solve
//! for the curvatures with the spread that the point has. For an even spread, the result is his
//! `3 m1 - m2`.

use glam::{Mat3, Vec2, Vec3};

use super::normals::Patches;

#[derive(Clone, Copy, Debug)]
pub struct Principal {
    /// The direction of the principal curvature that is greater in magnitude.
    pub direction: Vec3,
    /// The greater magnitude of the two principal curvatures.
    pub greater: f32,
    /// The lesser magnitude of the two principal curvatures.
    pub lesser: f32,
}

/// The principal curvatures at each node of the patches.
pub fn principal_curvatures(patches: &Patches, neighbours: &[Vec<(u32, f32)>]) -> Vec<Principal> {
    let at_node = |((&point, &normal), neighbours): ((&Vec3, &Vec3), &Vec<(u32, f32)>)| {
        let (x, y) = normal.any_orthonormal_pair();
        let (mut moments, mut spread, mut total) = (Vec3::ZERO, Mat3::ZERO, 0.0);
        for &(other, area) in neighbours {
            let offset = patches.points[other as usize] - point;
            let curvature = 2.0 * normal.dot(offset) / offset.length_squared();
            let Vec2 { x: cos, y: sin } =
                Vec2::new(x.dot(offset), y.dot(offset)).normalize_or_zero();
            let tangent = Vec3::new(cos * cos, 2.0 * cos * sin, sin * sin);
            moments += tangent * curvature * area;
            spread += outer(tangent) * area;
            total += area;
        }
        // With only two tangents the system is underdetermined, and the small diagonal term picks
        // the flattest solution.
        let spread = spread * total.recip() + Mat3::IDENTITY * 1e-4;
        let form = Some(spread.inverse() * moments / total)
            .filter(|form| form.is_finite())
            .unwrap_or_default();
        let mean = (form.x + form.z) / 2.0;
        let (axis, half_difference) = major_axis(form * mean.signum());
        Principal {
            direction: x * axis.x + y * axis.y,
            greater: mean.abs() + half_difference,
            lesser: (mean.abs() - half_difference).abs(),
        }
    };
    patches.points.iter().zip(&patches.normals).zip(neighbours).map(at_node).collect()
}

pub fn outer(vector: Vec3) -> Mat3 {
    Mat3::from_cols(vector * vector.x, vector * vector.y, vector * vector.z)
}

/// For the symmetric matrix `[x y; y z]`: the eigenvector of its higher eigenvalue, and half the
/// difference between its eigenvalues.
pub fn major_axis(matrix: Vec3) -> (Vec2, f32) {
    let doubled = Vec2::new((matrix.x - matrix.z) / 2.0, matrix.y);
    (Vec2::from_angle(doubled.to_angle() / 2.0), doubled.length())
}

#[cfg(test)]
mod tests {
    use std::f32::consts::TAU;

    use super::*;
    use crate::mesh::Mesh;
    use crate::mesh::triangles::Geometry;

    /// Calls `check` with each point of a surface over the unit square, and its curvatures.
    fn each_point(rows: u32, surface: impl Fn(f32, f32) -> Vec3, check: impl Fn(Vec3, Principal)) {
        const COLUMNS: u32 = 48;
        let mut geometry = Geometry::default();
        for (row, column) in (0..rows).flat_map(|row| (0..COLUMNS).map(move |column| (row, column)))
        {
            let first = geometry.positions.len() as u32;
            let corner = |(i, j)| {
                surface((column + i) as f32 / COLUMNS as f32, (row + j) as f32 / rows as f32)
            };
            geometry.positions.extend([(0, 0), (1, 0), (1, 1), (0, 1)].map(corner));
            geometry
                .triangles
                .extend([[0, 1, 3], [1, 2, 3]].map(|corners| corners.map(|at| first + at)));
        }
        let mesh = Mesh::new(geometry.finish().iter());
        let patches = mesh.patches(Vec3::ONE, 50.0);
        let curvatures = principal_curvatures(&patches, &patches.neighbours());
        assert!(curvatures.len() >= (rows * COLUMNS) as usize);
        patches
            .points
            .iter()
            .zip(curvatures)
            .for_each(|(&point, principal)| check(point, principal));
    }

    #[test]
    fn a_cylinder_curves_by_one_over_its_radius_and_only_round_its_axis() {
        for rows in [1, 10] {
            let cylinder = |u: f32, v: f32| (Vec2::from_angle(u * TAU) * 2.0).extend(v * 5.0);
            each_point(rows, cylinder, |point, found| {
                assert!(
                    (found.greater - 0.5).abs() < 0.01 && found.lesser < 0.01,
                    "{found:?} at {point}"
                );
                assert!(found.direction.z.abs() < 0.03, "{found:?} at {point}");
            });
        }
    }

    #[test]
    fn a_torus_has_its_exact_curvatures() {
        let torus = |u: f32, v: f32| {
            let tube = Vec2::from_angle(v * TAU);
            (Vec2::from_angle(u * TAU) * (3.0 + tube.x)).extend(tube.y)
        };
        each_point(32, torus, |point, found| {
            let from_axis = point.truncate().length();
            let round_the_ring = ((from_axis - 3.0) / from_axis).abs();
            assert!((found.greater - 1.0).abs() < 0.03, "{found:?} at {point}");
            assert!((found.lesser - round_the_ring).abs() < 0.03, "{found:?} at {point}");
            let along_ring = point.truncate().perp().normalize().extend(0.0);
            assert!(found.direction.dot(along_ring).abs() < 0.06, "{found:?} at {point}");
        });
    }
}
