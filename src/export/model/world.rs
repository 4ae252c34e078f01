//! Guesses the world's coordinate system, since GL knows positions only in eye space.

use glam::{Mat3, Mat4, Quat, Vec3};

use super::lens::Projection;
use crate::export::facets::ExportMesh;

#[derive(Clone, Copy)]
pub struct ExportCamera {
    pub projection: Projection,
    pub position: Vec3,
    pub rotation: Quat,
}

/// The world's axes, origin and scale in camera space.
#[derive(Clone, Copy)]
pub struct World {
    rotation: Quat,
    origin: Vec3,
    /// The length of one world unit in camera space.
    length: f32,
}

impl World {
    /// `shared` holds the matrices that all the meshes have on their modelview stack. The meshes
    /// and the matrices must be in camera space.
    pub fn find(meshes: &[ExportMesh], shared: &[Mat4]) -> Self {
        let seen = Self { rotation: Quat::IDENTITY, origin: Vec3::ZERO, length: 1.0 };
        let area =
            |mesh: &&ExportMesh| mesh.facets.iter().map(|it| it.normal().length()).sum::<f32>();
        let sizes = meshes.iter().map(|mesh| (area(&mesh), mesh));
        let Some((_, largest)) = sizes.max_by(|a, b| a.0.total_cmp(&b.0)) else { return seen };
        // A lone object's own matrix is on the stack too, above the world's.
        let is_lone = meshes.iter().all(|mesh| mesh.modelview == largest.modelview);
        let parents = shared.iter().rev().filter(|&&it| !(is_lone && it == largest.modelview));
        let parent = parents.copied().find_map(Self::of);
        let own = Self::of(largest.modelview);
        let world = match (parent, own) {
            // A parent with the eye's axes may be just the bottom of the stack, and not the world.
            (Some(parent), Some(own)) if parent.rotation.is_near_identity() => {
                let is_ground = own.is_level() || own.surrounds_eye(meshes);
                let is_viewing = parent.origin != Vec3::ZERO && own.rotation.is_near_identity();
                if is_ground && !is_viewing { own } else { parent }
            }
            _ => parent.or(own).unwrap_or(seen),
        };
        world.upright(meshes)
    }

    /// The coordinate system of a matrix, without any uneven scale or mirroring.
    fn of(matrix: Mat4) -> Option<Self> {
        let Mat3 { x_axis, y_axis, z_axis } = Mat3::from_mat4(matrix);
        let y = y_axis.try_normalize()?;
        let z = z_axis.reject_from_normalized(y).try_normalize()?;
        let lengths = Vec3::new(x_axis.length(), y_axis.length(), z_axis.length());
        let is_even = lengths.min_element() > 0.999 * lengths.max_element();
        let is_scaled =
            is_even && (lengths.y - 1.0).abs() > 1e-4 && (1e-9..1e9).contains(&lengths.y);
        let world = Self {
            rotation: Quat::from_mat3(&Mat3::from_cols(y.cross(z), y, z)).normalize(),
            origin: matrix.w_axis.truncate(),
            length: if is_scaled { lengths.y } else { 1.0 },
        };
        (world.origin.length() < 1e12 && world.rotation.is_finite()).then_some(world)
    }

    pub fn camera_to_world(self) -> Mat4 {
        Mat4::from_scale(Vec3::splat(self.length.recip()))
            * Mat4::from_quat(self.rotation.inverse())
            * Mat4::from_translation(-self.origin)
    }

    /// The program's camera in this world. `None` if glTF could not describe it.
    pub fn camera(self, projection: Option<Projection>) -> Option<ExportCamera> {
        Some(ExportCamera {
            projection: Some(projection?.scaled(self.length.recip())).filter(|it| it.is_valid())?,
            position: self.camera_to_world().w_axis.truncate(),
            rotation: self.rotation.inverse().normalize(),
        })
    }

    fn is_level(self) -> bool {
        [Vec3::Y, Vec3::Z].into_iter().any(|axis| points_straight_up(self.rotation * axis))
    }

    fn bounds(self, meshes: &[ExportMesh]) -> [Vec3; 2] {
        let to_world = self.camera_to_world();
        let points = meshes.iter().flat_map(|mesh| &mesh.facets).flat_map(|it| it.positions());
        points
            .map(|point| to_world.transform_point3(point))
            .fold([Vec3::MAX, Vec3::MIN], |[low, high], point| [low.min(point), high.max(point)])
    }

    /// Whether the eye is within the meshes' bounding box. Axes along which the box is flat are
    /// ignored, since the eye is above a landscape.
    fn surrounds_eye(self, meshes: &[ExportMesh]) -> bool {
        let (eye, [low, high]) = (self.camera_to_world().w_axis.truncate(), self.bounds(meshes));
        let size = high - low;
        let flattest = size.cmple(Vec3::splat(size.max_element() / 4.0));
        ((eye.cmpgt(low) & eye.cmplt(high)) | flattest).all()
    }

    /// This world, rotated so that y is the axis most likely to be up.
    fn upright(self, meshes: &[ExportMesh]) -> Self {
        let [low, high] = self.bounds(meshes);
        let spread = (high - low) / (high - low).max_element().max(f32::MIN_POSITIVE);
        let score = |(axis, bias): (Vec3, f32)| {
            let seen = self.rotation * axis;
            // Cameras do not roll, and look down more than up. Scenes are wider than high.
            bias + 0.8 * f32::from(points_straight_up(seen)) - 4.0 * seen.x.abs()
                + seen.y
                + 0.25 * seen.z
                - 0.4 * spread.dot(axis.abs())
        };
        let axes = [
            (Vec3::Y, 0.0),
            (Vec3::Z, 0.0),
            (Vec3::NEG_Y, -1.0),
            (Vec3::NEG_Z, -1.0),
            (Vec3::X, -1.2),
            (Vec3::NEG_X, -1.2),
        ];
        let best = axes.into_iter().max_by(|&a, &b| score(a).total_cmp(&score(b)));
        let turn = Quat::from_rotation_arc(Vec3::Y, best.map_or(Vec3::Y, |it| it.0));
        Self { rotation: self.rotation * turn, ..self }
    }
}

/// Whether an axis in camera space points straight up in the picture, to within rounding.
fn points_straight_up(axis: Vec3) -> bool {
    axis.x.abs() < 2e-4 && axis.y > 2e-4
}
