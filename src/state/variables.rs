//! What `glGet` would say of the variables that programs most often ask for between draws.

use glam::Mat4;

use super::State;
use crate::gl::*;

/// The numbers of one variable.
#[derive(Clone, Copy, Debug)]
pub struct Value {
    numbers: [f64; 16],
    count: usize,
    pub kind: ValueKind,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ValueKind {
    /// `glIsEnabled` takes the variable too.
    Switch,
    Integers,
    Color,
    Matrix,
}

impl Value {
    fn new<T: Into<f64>, const N: usize>(kind: ValueKind, given: [T; N]) -> Self {
        let mut numbers = [0.0; 16];
        numbers.iter_mut().zip(given).for_each(|(to, from)| *to = from.into());
        Self { numbers, count: N, kind }
    }

    pub fn numbers(&self) -> &[f64] {
        &self.numbers[..self.count]
    }
}

impl State {
    /// The active texture unit, for a variable that each unit has.
    pub fn unit_of(&self, variable: u32) -> Option<usize> {
        matches!(variable, TEXTURE_2D | TEXTURE_BINDING_2D)
            .then_some(self.settings.texturing.active)
    }

    /// `None` for a variable that is not tracked exactly.
    pub fn value_of(&self, variable: u32) -> Option<Value> {
        let settings = &self.settings;
        let unit = settings.texturing.units.get(settings.texturing.active);
        let integer = |number: u32| Value::new(ValueKind::Integers, [number]);
        let matrix = |matrix: Mat4| Value::new(ValueKind::Matrix, matrix.to_cols_array());
        Some(match variable {
            ALPHA_TEST
            | BLEND
            | CLIP_PLANE0..=CLIP_PLANE5
            | COLOR_MATERIAL
            | CULL_FACE
            | DEPTH_TEST
            | FOG
            | LIGHT0..=LIGHT7
            | LIGHTING
            | LINE_SMOOTH
            | NORMALIZE
            | POLYGON_OFFSET_FILL
            | SCISSOR_TEST
            | STENCIL_TEST => Value::new(ValueKind::Switch, [settings.enables.has(variable)]),
            TEXTURE_2D => Value::new(ValueKind::Switch, [unit?.has_2d_switch()]),
            TEXTURE_BINDING_2D => integer(unit?.bound),
            ACTIVE_TEXTURE => integer(TEXTURE0 + settings.texturing.active as u32),
            MATRIX_MODE => integer(settings.transform.matrix_mode),
            MODELVIEW_STACK_DEPTH => integer(self.matrices.modelview_stack().count() as u32),
            DEPTH_FUNC => integer(settings.depth.function),
            DEPTH_WRITEMASK => integer(settings.depth.writes.into()),
            BLEND_SRC => integer(settings.color.blend_factors.0),
            BLEND_DST => integer(settings.color.blend_factors.1),
            CULL_FACE_MODE => integer(settings.polygon.cull_face),
            FRONT_FACE => integer(settings.polygon.front_face),
            SHADE_MODEL => integer(if settings.lighting.is_flat { FLAT } else { SMOOTH }),
            VIEWPORT => {
                let rect = settings.viewport.rect;
                let numbers = [rect.x, rect.y, rect.width, rect.height];
                let is_sure = numbers.iter().all(|it| (0..=SURE_VIEWPORT).contains(it));
                is_sure.then(|| Value::new(ValueKind::Integers, numbers))?
            }
            CURRENT_COLOR => {
                Value::new(ValueKind::Color, settings.current.attributes.color.to_array())
            }
            MODELVIEW_MATRIX => matrix(self.matrices.modelview()),
            PROJECTION_MATRIX => matrix(self.matrices.projection()),
            _ => return None,
        })
    }
}
