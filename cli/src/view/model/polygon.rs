//! Cutting a polygon, which may be concave, into triangles.

use anyhow::Result;
use earcut::Earcut;
use glam::DVec3;

use super::{Corner, check_triangle_count};

/// Adds the triangles of the polygon with these corners.
pub fn add(
    corners: &[Corner],
    positions: &[DVec3],
    triangles: &mut Vec<[Corner; 3]>,
) -> Result<()> {
    check_triangle_count(triangles.len() + corners.len().saturating_sub(2))?;
    if let Ok(triangle) = corners.try_into() {
        triangles.push(triangle);
    } else {
        let outline: Vec<_> = corners.iter().map(|it| positions[it.position as usize]).collect();
        triangles.extend(triangulate(&outline).iter().map(|it| it.map(|index| corners[index])));
    }
    Ok(())
}

/// Returns triangles as indices into `outline`, with the outline's winding.
fn triangulate(outline: &[DVec3]) -> Vec<[usize; 3]> {
    let fan = || (2..outline.len()).map(|last| [0, last - 1, last]).collect();
    if outline.len() <= 3 {
        return fan();
    }
    let size = outline.iter().map(|&point| (point - outline[0]).abs().max_element());
    let size = size.fold(0.0, f64::max);
    let points: Vec<_> = outline.iter().map(|&point| (point - outline[0]) / size).collect();
    let area: DVec3 = points.windows(2).map(|edge| edge[0].cross(edge[1])).sum();
    let Some(normal) = area.try_normalize() else { return fan() };

    let (across, up) = normal.any_orthonormal_pair();
    let mut indices = Vec::<usize>::new();
    let flat = points.iter().map(|point| [point.dot(across), point.dot(up)]);
    Earcut::new().earcut(flat, &[], &mut indices);
    let wound = |&[a, b, c]: &[usize; 3]| {
        let faces = (points[b] - points[a]).cross(points[c] - points[a]).dot(normal);
        if faces < 0.0 { [a, c, b] } else { [a, b, c] }
    };
    indices.as_chunks().0.iter().map(wound).collect()
}
