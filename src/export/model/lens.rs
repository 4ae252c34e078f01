//! A projection, taken apart into the camera that glTF knows and whatever else is folded into it.

use glam::{DMat3, DMat4, DVec3, DVec4, Mat4, Vec4Swizzles};

use crate::math::is_perspective;
use crate::scene::RasterState;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Projection {
    /// `height` is the vertical field of view in radians. `far` is `None` for a plane at infinity.
    Perspective {
        height: f32,
        aspect: f32,
        near: f32,
        far: Option<f32>,
    },
    Orthographic {
        half_size: [f32; 2],
        near: f32,
        far: f32,
    },
}

pub struct Lens {
    pub projection: Projection,
    /// The transform from eye space to camera space, where the camera is at the origin and looks
    /// down -z, with y up. It mirrors if the picture is mirrored.
    pub to_camera: Mat4,
}

impl Lens {
    /// `None` if the matrix shows nothing.
    pub fn of(raster: &RasterState) -> Option<Self> {
        let matrix = raster.projection.as_dmat4();
        let [x, y, z, w] = [0, 1, 2, 3].map(|row| matrix.row(row));
        let has_depth = is_perspective(raster.projection);
        let back = match has_depth {
            true => -w.xyz(),
            false => raster.camera().towards_eye(glam::Vec3::ZERO).as_dvec3(),
        };
        let back = back.try_normalize()?;
        let up = y.xyz().reject_from_normalized(back).try_normalize()?;
        let right = up.cross(back) * x.xyz().dot(up.cross(back)).signum();

        // Where the middle of the picture meets a plane of clip space.
        let meeting = |plane: DVec4| {
            let rows = DMat3::from_cols(x.xyz(), y.xyz(), plane.xyz()).transpose();
            rows.inverse() * -DVec3::new(x.w, y.w, plane.w)
        };
        let ends = [w + z, w - z].map(meeting);
        let eye = match has_depth {
            true => meeting(w),
            false => ends[usize::from(ends[1].dot(back) > ends[0].dot(back))],
        };
        // A plane at infinity may come out behind the eye, by rounding.
        let distances = ends.map(|end| Some((eye - end).dot(back)).filter(|&it| it >= 0.0));
        let [a, b] = distances.map(|it| it.unwrap_or(f64::INFINITY) as f32);
        let (near, far) = (a.min(b), a.max(b));

        // glTF has no off-centre camera, so ours is widened to take in all that the program's sees.
        let scale = if has_depth { w.xyz().length() } else { w.w.abs() };
        let [width, height] = [(x, right), (y, up)].map(|(row, axis)| {
            let shift = if has_depth { row.xyz().dot(back).abs() } else { 0.0 };
            ((scale + shift) / row.xyz().dot(axis)) as f32
        });
        let projection = match has_depth {
            true => Projection::Perspective {
                height: (2.0 * height.atan()).min(178f32.to_radians()),
                aspect: width / height,
                near,
                far: far.is_finite().then_some(far),
            },
            false => Projection::Orthographic { half_size: [width, height], near, far },
        };
        let to_camera = (DMat4::from_mat3(DMat3::from_cols(right, up, back).transpose())
            * DMat4::from_translation(-eye))
        .as_mat4();
        (projection.is_valid() && to_camera.is_finite()).then_some(Self { projection, to_camera })
    }
}

impl Projection {
    pub fn is_valid(self) -> bool {
        let are_positive = |all: &[f32]| all.iter().all(|it| it.is_normal() && *it > 0.0);
        match self {
            Self::Perspective { height, aspect, near, far } => {
                are_positive(&[height, aspect, near, far.map_or(1.0, |far| far - near)])
            }
            Self::Orthographic { half_size: [width, height], near, far } => {
                are_positive(&[width, height, far - near])
            }
        }
    }

    pub fn scaled(self, by: f32) -> Self {
        match self {
            Self::Perspective { height, aspect, near, far } => {
                Self::Perspective { height, aspect, near: near * by, far: far.map(|far| far * by) }
            }
            Self::Orthographic { half_size, near, far } => Self::Orthographic {
                half_size: half_size.map(|it| it * by),
                near: near * by,
                far: far * by,
            },
        }
    }
}

/// The transform between the eye spaces of two projections that leaves each point at the same
/// position in the picture.
pub fn between(from: Mat4, to: Mat4) -> Mat4 {
    if from == to {
        return Mat4::IDENTITY;
    }
    let affine = |projection: Mat4| {
        let depth = if is_perspective(projection) { 3 } else { 2 };
        let [x, y, z] = [0, 1, depth].map(|row| projection.row(row).as_dvec4());
        DMat4::from_cols(x, y, z, DVec4::W).transpose()
    };
    (affine(to).inverse() * affine(from)).as_mat4()
}
