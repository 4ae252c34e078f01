//! Texture coordinates that are generated or transformed.

use glam::{Mat3, Mat4, Vec2, Vec3, Vec4, Vec4Swizzles};

use crate::gl;
use crate::state::Generator;

#[derive(Clone, Debug)]
pub struct TexGen {
    generators: [Option<Generator>; 4],
    matrix: Mat4,
    modelview: Mat4,
    normal_matrix: Mat3,
}

impl TexGen {
    /// `matrix` is the texture matrix. Returns `None` if every coordinate would come out unchanged.
    pub fn new(
        generators: [Option<Generator>; 4],
        matrix: Mat4,
        modelview: Mat4,
    ) -> Option<Box<Self>> {
        (generators.iter().any(Option::is_some) || matrix != Mat4::IDENTITY).then(|| {
            let normal_matrix = Mat3::from_mat4(modelview).inverse().transpose();
            Box::new(Self { generators, matrix, modelview, normal_matrix })
        })
    }

    /// Whether the coordinates need a division by q at each pixel, which our shaders do not do.
    pub fn is_projective(&self) -> bool {
        self.generators[3].is_some() || self.matrix.row(3) != Vec4::W
    }

    pub fn apply(&self, per_vertex: Vec2, position: Vec3, normal: Vec3) -> Vec2 {
        let object = position.extend(1.0);
        let eye = self.modelview * object;
        let eye_normal = || (self.normal_matrix * normal).normalize_or_zero();
        let reflection = || eye.xyz().normalize_or_zero().reflect(eye_normal());
        let mut coordinates = per_vertex.extend(0.0).extend(1.0);
        for (axis, generator) in self.generators[..3].iter().enumerate() {
            let Some(generator) = generator else { continue };
            coordinates[axis] = match generator.mode {
                gl::OBJECT_LINEAR => generator.object_plane.dot(object),
                gl::EYE_LINEAR => generator.eye_plane.dot(eye),
                gl::NORMAL_MAP => eye_normal()[axis],
                gl::REFLECTION_MAP => reflection()[axis],
                _ => (reflection() + Vec3::Z).normalize_or_zero()[axis] * 0.5 + 0.5,
            };
        }
        (self.matrix * coordinates).xy()
    }
}
