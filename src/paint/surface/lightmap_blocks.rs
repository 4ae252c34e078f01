//! A lightmap is an atlas, with a *block* of texels for each polygon. A filter that is wider than the
//! driver's must keep within the block, or the light of some other wall would leak in.

use glam::{Vec2, Vec2Swizzles, Vec4, Vec4Swizzles};

use super::vertices::SurfaceVertex;
use crate::mesh::UnionFind;

/// Gives each vertex the box round the lightmap coordinates of its polygon. With no `indices`, each
/// `corners` vertices make a primitive, and those of one polygon follow each other.
pub fn find_blocks(vertices: &mut [SurfaceVertex], indices: Option<&[u32]>, corners: usize) {
    let mut polygons = UnionFind::new(vertices.len());
    match indices {
        Some(indices) => {
            for &[a, b, c] in indices.as_chunks().0 {
                polygons.join(a, b);
                polygons.join(a, c);
            }
        }
        None => {
            for (at, vertex) in vertices.iter().enumerate() {
                let first = at - at % corners;
                polygons.join(first as u32, at as u32);
                let before = &vertices[first.saturating_sub(corners)..first];
                if before.iter().any(|it| it.light == vertex.light) {
                    polygons.join(first as u32 - 1, at as u32);
                }
            }
        }
    }
    let roots = polygons.into_roots();
    let join = |low: Vec2, high: Vec2| Vec4::new(low.x, low.y, high.x, high.y).to_array();
    // A root is the first vertex of its polygon.
    for (at, &root) in roots.iter().enumerate() {
        let (light, root) = (vertices[at].light, root as usize);
        let block = if at == root { light.xyxy() } else { Vec4::from(vertices[root].block) };
        vertices[root].block = join(block.xy().min(light), block.zw().max(light));
    }
    for (at, &root) in roots.iter().enumerate() {
        vertices[at].block = vertices[root as usize].block;
    }
}

#[test]
fn each_polygon_gets_the_box_round_all_its_triangles() {
    let fan = [[0.1, 0.1], [0.3, 0.1], [0.3, 0.2], [0.1, 0.1], [0.3, 0.2], [0.2, 0.4]];
    let lights = fan.into_iter().chain([[0.5, 0.5], [0.6, 0.5], [0.6, 0.7]]);
    let vertex = |light: [f32; 2]| SurfaceVertex { light: light.into(), ..Default::default() };
    let mut vertices: Vec<_> = lights.map(vertex).collect();
    find_blocks(&mut vertices, None, 3);
    assert!(vertices[..6].iter().all(|it| it.block == [0.1, 0.1, 0.3, 0.4]));
    assert!(vertices[6..].iter().all(|it| it.block == [0.5, 0.5, 0.6, 0.7]));
}
