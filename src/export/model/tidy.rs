//! Leaves each surface there once, and nothing that a reader could not take.

use glam::{Mat3, Mat4, Vec2, Vec3, Vec4};
use rustc_hash::FxHashMap;

use crate::export::facets::{ExportMesh, Facet, FacetCorner};
use crate::math::clip_polygon;

/// Its square is still a float.
const FARTHEST: f32 = 1e18;

/// Moves the triangles, and drops those that have no area or no place.
pub fn transform(facets: &mut Vec<Facet>, matrix: Mat4) {
    let normal_matrix = Mat3::from_mat4(matrix).inverse().transpose();
    let is_mirrored = matrix.determinant() < 0.0;
    facets.retain_mut(|facet| {
        facet.corners.iter_mut().for_each(|it| it.position = matrix.transform_point3(it.position));
        if is_mirrored {
            facet.turn_over();
        }
        let [a, b, c] = facet.positions().map(|it| it.as_dvec3());
        let Some(flat) = (b - a).cross(c - a).try_normalize() else { return false };
        for corner in &mut facet.corners {
            corner.normal = (normal_matrix * corner.normal).normalize_or(flat.as_vec3());
            for place in [&mut corner.in_texture, &mut corner.in_lightmap] {
                *place = Vec2::select(place.abs().cmplt(Vec2::splat(FARTHEST)), *place, Vec2::ZERO);
            }
        }
        facet.positions().iter().all(|it| it.abs().cmplt(Vec3::splat(FARTHEST)).all())
    });
}

/// Keeps what lies on the positive side of a plane.
pub fn clip(facets: &[Facet], plane: Vec4) -> Vec<Facet> {
    let mut kept = Vec::with_capacity(facets.len());
    for facet in facets {
        let height = |corner: &FacetCorner| plane.dot(corner.position.extend(1.0));
        let outline = clip_polygon(&facet.corners, height, FacetCorner::towards);
        let fan = outline.windows(2).skip(1).map(|pair| [outline[0], pair[0], pair[1]]);
        kept.extend(fan.map(|corners| Facet { corners, ..*facet }));
    }
    kept
}

/// Of triangles with the same corners, keeps the one that shows: the last, unless it has holes.
/// A front and a back that look alike become one with two sides.
pub fn drop_repeats(bodies: &mut [ExportMesh]) {
    let mut kept = FxHashMap::<_, Vec<(usize, usize)>>::default();
    for body in 0..bodies.len() {
        for facet in std::mem::take(&mut bodies[body].facets) {
            let rivals = kept.entry(key(&facet)).or_default();
            if !rivals.iter().any(|&(body, at)| absorb(&mut bodies[body].facets[at], &facet)) {
                rivals.push((body, bodies[body].facets.len()));
                bodies[body].facets.push(facet);
            }
        }
    }
}

fn key(facet: &Facet) -> [[u32; 3]; 3] {
    let mut corners =
        facet.positions().map(|position| (position + 0.0).to_array().map(f32::to_bits));
    corners.sort_unstable();
    corners
}

/// False if both are needed.
fn absorb(old: &mut Facet, new: &Facet) -> bool {
    let is_two_sided = old.finish.is_two_sided || new.finish.is_two_sided;
    if !is_two_sided && old.normal().dot(new.normal()) < 0.0 {
        let is_like = |corner: &FacetCorner| {
            let look = |it: &FacetCorner| (it.position, it.color, it.in_texture, it.in_lightmap);
            new.corners.iter().any(|other| look(corner) == look(other))
        };
        old.finish.is_two_sided = old.finish == new.finish && old.corners.iter().all(is_like);
        return old.finish.is_two_sided;
    }
    if old.finish.is_cut_out || !new.finish.is_cut_out {
        *old = *new;
    }
    old.finish.is_two_sided = is_two_sided;
    true
}
