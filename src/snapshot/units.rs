//! The state of each texture unit.

use super::Snapshot;
use crate::gl::client::UNITS;
use crate::gl::table::Op;
use crate::gl::*;

/// Each texture target, with the variables for its binding and for its maximum size.
const TARGETS: [(u32, Variable, Variable); 5] = [
    (TEXTURE_1D, var::TEXTURE_BINDING_1D, var::MAX_TEXTURE_SIZE),
    (TEXTURE_2D, var::TEXTURE_BINDING_2D, var::MAX_TEXTURE_SIZE),
    (TEXTURE_3D, var::TEXTURE_BINDING_3D, var::MAX_3D_TEXTURE_SIZE),
    (TEXTURE_CUBE_MAP, var::TEXTURE_BINDING_CUBE_MAP, var::MAX_CUBE_MAP_TEXTURE_SIZE),
    (TEXTURE_RECTANGLE, var::TEXTURE_BINDING_RECTANGLE, var::MAX_RECTANGLE_TEXTURE_SIZE),
];

impl Snapshot<'_> {
    pub(super) fn targets(&self) -> impl Iterator<Item = (u32, Variable, Variable)> + use<> {
        let has_rectangles = self.capabilities.rectangle_textures;
        TARGETS.into_iter().filter(move |row| row.0 != TEXTURE_RECTANGLE || has_rectangles)
    }

    pub(super) fn units(&mut self) {
        let (gl, active) = (self.gl, self.gl.get(var::ACTIVE_TEXTURE));
        for unit in (TEXTURE0..).take(UNITS.min(gl.get(var::MAX_TEXTURE_UNITS) as usize)) {
            gl.ActiveTexture(unit);
            self.call(Op::ActiveTexture, [unit]);
            for (target, binding, _) in self.targets() {
                self.set(Op::BindTexture, &[target], binding, 1);
                self.enables([target]);
            }
            self.environment();
            for (axis, capability) in (S..=Q).zip(TEXTURE_GEN_S..) {
                self.parameters(Op::TexGenfv, axis, [TEXTURE_GEN_MODE, OBJECT_PLANE, EYE_PLANE]);
                self.enables([capability]);
            }
            self.set(Op::MultiTexCoord4f, &[unit], var::CURRENT_TEXTURE_COORDS, 4);
            self.matrix_stack(TEXTURE, [var::TEXTURE_MATRIX, var::TEXTURE_STACK_DEPTH]);
        }
        gl.ActiveTexture(active);
        self.call(Op::ActiveTexture, [active]);
    }

    /// Records all that a context with no fixed function has of its units.
    pub(super) fn bound_textures(&mut self) {
        let (gl, active) = (self.gl, self.gl.get(var::ACTIVE_TEXTURE));
        for unit in (TEXTURE0..).take(UNITS).chain([active]) {
            gl.ActiveTexture(unit);
            self.call(Op::ActiveTexture, [unit]);
            self.set(Op::BindTexture, &[TEXTURE_2D], var::TEXTURE_BINDING_2D, 1);
        }
    }

    fn environment(&mut self) {
        let plain = [
            TEXTURE_ENV_MODE,
            TEXTURE_ENV_COLOR,
            COMBINE_RGB,
            COMBINE_ALPHA,
            RGB_SCALE,
            ALPHA_SCALE,
        ];
        let inputs =
            [SRC0_RGB, SRC0_ALPHA, OPERAND0_RGB, OPERAND0_ALPHA].map(|first| first..first + 3);
        self.parameters(
            Op::TexEnvfv,
            TEXTURE_ENV,
            plain.into_iter().chain(inputs.into_iter().flatten()),
        );
        self.parameters(Op::TexEnvfv, TEXTURE_FILTER_CONTROL, [TEXTURE_LOD_BIAS]);
        self.parameters(Op::TexEnvfv, POINT_SPRITE, [COORD_REPLACE]);
    }
}
