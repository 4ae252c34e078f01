//! Primitive assembly: from a mode and a number of vertices to triangles.

use crate::gl;

/// A class of primitives that can be merged into one draw.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PrimitiveClass {
    Triangles,
    /// Drivers differ in the diagonal along which they split a quad, so quads must reach them
    /// whole.
    Quads,
    NoPolygons,
}

impl PrimitiveClass {
    pub fn of(mode: u32) -> Self {
        match mode {
            gl::QUADS => Self::Quads,
            gl::TRIANGLES..=gl::POLYGON => Self::Triangles,
            _ => Self::NoPolygons,
        }
    }
}

/// Whether the driver chooses which triangles a primitive of this mode becomes.
pub fn is_split_by_driver(mode: u32) -> bool {
    matches!(mode, gl::QUADS | gl::QUAD_STRIP | gl::POLYGON)
}

/// Calls `emit` with each triangle's vertex indices. Winding is kept, and the provoking vertex
/// comes last. Mesa orders corners the same way, so on Mesa our triangles get exactly the depths of
/// the program's.
pub fn triangulate(mode: u32, count: u32, mut emit: impl FnMut([u32; 3])) {
    let starts = |size: u32, step| (0..(count + 1).saturating_sub(size)).step_by(step);
    match mode {
        gl::TRIANGLES => starts(3, 3).for_each(|i| emit([i, i + 1, i + 2])),
        gl::TRIANGLE_STRIP => starts(3, 1).for_each(|i| emit([i + i % 2, i + 1 - i % 2, i + 2])),
        gl::TRIANGLE_FAN => starts(3, 1).for_each(|i| emit([0, i + 1, i + 2])),
        gl::POLYGON => starts(3, 1).for_each(|i| emit([i + 1, i + 2, 0])),
        gl::QUADS => starts(4, 4).for_each(|i| {
            emit([i, i + 1, i + 3]);
            emit([i + 1, i + 2, i + 3]);
        }),
        gl::QUAD_STRIP => starts(4, 2).for_each(|i| {
            emit([i + 2, i, i + 3]);
            emit([i, i + 1, i + 3]);
        }),
        _ => {}
    }
}

#[cfg(test)]
mod tests {
    use glam::Vec2;
    use proptest::prelude::*;

    use super::*;

    fn triangles(mode: u32, count: u32) -> Vec<[u32; 3]> {
        let mut all = Vec::new();
        triangulate(mode, count, |triangle| all.push(triangle));
        all
    }

    /// Where vertex `i` lies in a flat, anticlockwise figure whose primitives do not overlap.
    fn vertex_position(mode: u32, i: u32) -> Vec2 {
        let square = [Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y];
        match mode {
            gl::TRIANGLES => square[i as usize % 3] + Vec2::X * (i / 3) as f32,
            gl::QUADS => square[i as usize % 4] + Vec2::X * (i / 4) as f32,
            gl::TRIANGLE_STRIP | gl::QUAD_STRIP => Vec2::new((i / 2) as f32, (1 - i % 2) as f32),
            _ if i == 0 => Vec2::ZERO,
            _ => Vec2::new(1.0, i as f32),
        }
    }

    proptest! {
        #[test]
        fn triangles_cover_the_primitives_with_their_winding(mode in gl::TRIANGLES..=gl::POLYGON, count in 0..200u32) {
            let expected = match mode {
                gl::TRIANGLES => count / 3,
                gl::QUADS => count / 4 * 2,
                gl::QUAD_STRIP => (count / 2).saturating_sub(1) * 2,
                _ => count.saturating_sub(2),
            };
            let all = triangles(mode, count);
            prop_assert_eq!(all.len() as u32, expected);
            let mut directed_edges = std::collections::HashSet::new();
            for [a, b, c] in all {
                prop_assert!(a.max(b).max(c) < count);
                let [p, q, r] = [a, b, c].map(|i| vertex_position(mode, i));
                prop_assert_eq!((q - p).perp_dot(r - p), 1.0);
                // Two triangles on the same side of an edge would overlap.
                prop_assert!([(a, b), (b, c), (c, a)].into_iter().all(|edge| directed_edges.insert(edge)));
            }
        }

        #[test]
        fn the_provoking_vertex_comes_last(mode in gl::TRIANGLES..=gl::POLYGON, count in 0..200u32) {
            for (n, triangle) in (0..).zip(triangles(mode, count)) {
                let provoking = match mode {
                    gl::TRIANGLES => 3 * n + 2,
                    gl::QUADS => 4 * (n / 2) + 3,
                    gl::QUAD_STRIP => 2 * (n / 2) + 3,
                    gl::POLYGON => 0,
                    _ => n + 2,
                };
                prop_assert_eq!(triangle[2], provoking);
            }
        }

        #[test]
        fn points_and_lines_make_no_triangles(mode in gl::POINTS..=gl::LINE_STRIP, count in 0..50u32) {
            prop_assert!(triangles(mode, count).is_empty());
        }
    }
}
