//! Transforms and clips triangles, and removes duplicates and whatever a reader would refuse.

use glam::{Mat3, Mat4, Vec2, Vec3, Vec4};
use rustc_hash::FxHashMap;

use crate::export::facets::{ExportMesh, Facet, FacetCorner};
use crate::math::clip_polygon;

/// The limit on a coordinate, chosen so that its square still fits in an `f32`.
const FARTHEST: f32 = 1e18;

/// Transforms the triangles, and drops any that has no area or lies out of range.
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
            for uv in [&mut corner.texture_uv, &mut corner.lightmap_uv] {
                *uv = Vec2::select(uv.abs().cmplt(Vec2::splat(FARTHEST)), *uv, Vec2::ZERO);
            }
        }
        facet.positions().iter().all(|it| it.abs().cmplt(Vec3::splat(FARTHEST)).all())
    });
}

/// Takes a mesh back to object space, and returns the matrix that places it. A glTF node cannot shear
/// or flatten, so a mesh under such a matrix stays where it is, and gets the identity.
pub fn to_object_space(mesh: &mut ExportMesh) -> Mat4 {
    let (scale, rotation, translation) = mesh.modelview.to_scale_rotation_translation();
    let matrix = Mat4::from_scale_rotation_translation(scale, rotation.normalize(), translation);
    let is_same = |at| matrix.col(at).distance(mesh.modelview.col(at)) < 1e-4 * scale[at].abs();
    let is_in_range = scale.abs().to_array().iter().all(|it| (1e-9..1e9).contains(it))
        && translation.abs().cmplt(Vec3::splat(FARTHEST)).all();
    if !(is_in_range && (0..3).all(is_same)) {
        return Mat4::IDENTITY;
    }
    transform(&mut mesh.facets, matrix.inverse());
    // The program's own numbers have none of the rounding of the way there and back.
    let corners = mesh.facets.iter_mut().flat_map(|facet| &mut facet.corners);
    corners.for_each(|corner| corner.position = corner.own_position);
    transform(&mut mesh.facets, Mat4::IDENTITY);
    matrix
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

/// Of triangles with the same corners, keeps the one that shows: the last, unless it has holes. A
/// front and a back that look alike become one two-sided triangle.
pub fn drop_repeats(meshes: &mut [ExportMesh]) {
    // The place of each triangle that is kept, by its corners and by how many before it have the same.
    let mut kept = FxHashMap::<_, [u32; 2]>::default();
    for mesh in 0..meshes.len() {
        let mut count = 0;
        for at in 0..meshes[mesh].facets.len() {
            let facet = meshes[mesh].facets[at];
            let (corners, place) = (key(&facet), [mesh, count].map(|it| it as u32));
            for rank in 0_u32.. {
                let found = *kept.entry((corners, rank)).or_insert(place);
                let old = &mut meshes[found[0] as usize].facets[found[1] as usize];
                if found == place {
                    (*old, count) = (facet, count + 1);
                }
                if found == place || merge(old, &facet) {
                    break;
                }
            }
        }
        meshes[mesh].facets.truncate(count);
    }
}

fn key(facet: &Facet) -> [[u32; 3]; 3] {
    let mut corners =
        facet.positions().map(|position| (position + 0.0).to_array().map(f32::to_bits));
    corners.sort_unstable();
    corners
}

/// Merges `new` into `old`, which has the same corners. Returns false if both triangles are needed.
fn merge(old: &mut Facet, new: &Facet) -> bool {
    let is_two_sided = old.material.is_two_sided || new.material.is_two_sided;
    if !is_two_sided && old.normal().dot(new.normal()) < 0.0 {
        let is_like = |corner: &FacetCorner| {
            let attributes =
                |it: &FacetCorner| (it.position, it.color, it.texture_uv, it.lightmap_uv);
            new.corners.iter().any(|other| attributes(corner) == attributes(other))
        };
        old.material.is_two_sided = old.material == new.material && old.corners.iter().all(is_like);
        return old.material.is_two_sided;
    }
    if old.material.is_cut_out || !new.material.is_cut_out {
        *old = *new;
    }
    old.material.is_two_sided = is_two_sided;
    true
}
