//! One frame's objects, with the measures by which they are compared with other frames'.

use glam::{DMat4, DVec3, Mat4, Vec3};
use xxhash_rust::xxh3::xxh3_64;

use crate::export::facets::{ExportMesh, Facet};
use crate::export::model::Shot;

/// Rounding moves a point by less than this, relative to the numbers that place it.
const ROUNDING: f64 = 4e-6;
/// An object is in the same place if it is off by less than this much of its distance and size. The
/// program may have worked with much larger numbers than we see.
const SAME_PLACE: f64 = 1e-4;
/// A triangle's weight is its area to this power. By area alone a backdrop would outweigh a level, and
/// by count alone a car would outweigh its track.
const AREA_POWER: f32 = 0.75;
/// What has less than this share of a frame's weight may move as a whole.
pub const SMALL_SHARE: f32 = 0.2;

/// A hash of a triangle's corners in object space, whichever comes first.
pub type Shape = u64;

pub struct Sighting {
    /// Its facets are wound as in object space, even under a matrix that mirrors.
    pub shot: Shot,
    /// One for each of the shot's meshes.
    pub objects: Vec<SeenObject>,
    pub weight: f32,
    /// The matrices on the stack that may be the viewing transform, from the bottom up.
    pub anchors: Vec<DMat4>,
}

pub struct SeenObject {
    /// From object space to camera space.
    pub matrix: DMat4,
    /// The shape and the weight of each triangle.
    pub triangles: Vec<(Shape, f32)>,
    pub weight: f32,
    /// The object is small and has a matrix of its own, so it is likely to be one thing.
    pub is_prop: bool,
    /// The middle of the object, and a point at its radius along each axis.
    probes: [DVec3; 4],
    /// How far from the camera the object reaches.
    pub reach: f64,
    /// How far rounding may move a point, in camera space.
    pub rounding: f64,
}

impl Sighting {
    /// `None` if there is not one triangle.
    pub fn new(mut shot: Shot) -> Option<Self> {
        shot.meshes.retain(|mesh| !mesh.facets.is_empty() && mesh.modelview.is_finite());
        let is_lone = shot.meshes.len() == 1;
        let first = shot.meshes.first()?.modelview;
        // A lone object's own matrix is on the stack too, and says nothing of the camera.
        let shared = shot.shared_matrices.iter().filter(|&&it| !(is_lone && it == first));
        let anchors = shared.filter(|it| !it.abs_diff_eq(Mat4::IDENTITY, 1e-6));
        let anchors = Vec::from_iter(anchors.map(Mat4::as_dmat4));
        let origin = anchors.last().map_or(0.0, |it| it.w_axis.truncate().length());
        for mesh in shot.meshes.iter_mut().filter(|it| it.modelview.determinant() < 0.0) {
            mesh.facets.iter_mut().for_each(Facet::turn_over);
        }
        let mut objects = Vec::from_iter(shot.meshes.iter().map(|it| SeenObject::new(it, origin)));
        let weight = objects.iter().map(|object| object.weight).sum();
        for object in &mut objects {
            object.is_prop =
                object.weight < SMALL_SHARE * weight && !anchors.contains(&object.matrix);
        }
        Some(Self { shot, objects, weight, anchors })
    }

    /// The object that is most of the frame, if one is.
    pub fn dominant(&self) -> Option<&SeenObject> {
        self.objects.iter().find(|object| object.weight > self.weight / 2.0)
    }
}

impl SeenObject {
    /// `origin` is the distance of the program's own origin, as far as it is known.
    fn new(mesh: &ExportMesh, origin: f64) -> Self {
        let weight = |facet: &Facet| facet.normal().length().min(1e30).powf(AREA_POWER);
        let triangles = Vec::from_iter(mesh.facets.iter().map(|it| (shape(it), weight(it))));
        let corners = mesh.facets.iter().flat_map(|facet| &facet.corners);
        let [low, high] = corners.fold([Vec3::MAX, Vec3::MIN], |[low, high], corner| {
            [low.min(corner.own_position), high.max(corner.own_position)]
        });
        let (low, high, matrix) = (low.as_dvec3(), high.as_dvec3(), mesh.modelview.as_dmat4());
        let probes = [DVec3::ZERO, DVec3::X, DVec3::Y, DVec3::Z]
            .map(|axis| low.midpoint(high) + axis * low.distance(high) / 2.0);
        let distances = probes.map(|probe| matrix.transform_point3(probe).length());
        let reach = distances.into_iter().fold(0.0, f64::max);
        Self {
            weight: triangles.iter().map(|it| it.1).sum(),
            rounding: ROUNDING * (reach + origin + matrix.w_axis.truncate().length()),
            is_prop: false,
            matrix,
            triangles,
            probes,
            reach,
        }
    }

    /// How far the object is from where another matrix to camera space would put it.
    pub fn gap(&self, matrix: DMat4) -> f64 {
        let difference = matrix - self.matrix;
        self.probes.iter().map(|it| (difference * it.extend(1.0)).length()).fold(0.0, f64::max)
    }

    pub fn tolerance(&self) -> f64 {
        SAME_PLACE * self.reach + self.rounding
    }

    pub fn is_at(&self, matrix: DMat4) -> bool {
        matrix.is_finite() && self.gap(matrix) <= self.tolerance()
    }
}

/// A point as a key. The two zeros are the same point.
pub fn bits(point: Vec3) -> [u32; 3] {
    (point + 0.0).to_array().map(f32::to_bits)
}

/// The front and the back of a one-sided triangle are different shapes.
fn shape(facet: &Facet) -> Shape {
    let mut corners = facet.corners.map(|corner| bits(corner.own_position));
    let first = (0..3).min_by_key(|&at| corners[at]).unwrap_or_default();
    corners.rotate_left(first);
    if facet.material.is_two_sided {
        corners.sort_unstable();
    }
    xxh3_64(bytemuck::bytes_of(&corners))
}
