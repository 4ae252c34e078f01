//! What a draw is for, told from the state that it was made in.

use crate::gl;
use crate::math::is_perspective;
use crate::state::State;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    /// Styled and inked.
    Surface,
    /// Alpha-tested: styled, with no ink round the quad.
    CutOut,
    /// A surface's geometry again, blended to multiply.
    LightPass {
        scale: f32,
        is_inverted: bool,
    },
    /// A surface's geometry again, blended by alpha: a second texture on terrain, say.
    Layer,
    /// The same again, blended to brighten: a reflection, which flat shading does without.
    Sheen,
    Effect,
    Sky,
    Overlay,
    Helper,
    ShaderDrawn,
}

impl Role {
    pub fn is_solid(self) -> bool {
        matches!(self, Self::Surface | Self::CutOut)
    }

    /// The role that the state settles before we see any vertex; such a draw is left untouched.
    pub fn from_state(state: &State) -> Option<Self> {
        let settings = &state.settings;
        let has = |switch| settings.enables.has(switch);
        let [near, far] = settings.viewport.depth_range;
        let [red, green, blue, _] = settings.color.mask;
        let is_masked = !(red || green || blue) || settings.color.draw_buffer == gl::NONE;
        let is_culled = |face| has(gl::CULL_FACE) && settings.polygon.cull_face == face;
        let [fills_front, fills_back] = settings.polygon.is_filled;
        let is_filled =
            (fills_front || is_culled(gl::FRONT)) && (fills_back || is_culled(gl::BACK));
        let is_ordered = !matches!(settings.depth.function, gl::NEVER | gl::NOTEQUAL | gl::ALWAYS);
        if state.is_shader_drawn() {
            Some(Self::ShaderDrawn)
        } else if state.queried.is_picking
            || state.is_querying
            || is_masked
            || has(gl::COLOR_LOGIC_OP)
        {
            Some(Self::Helper)
        } else if !(has(gl::DEPTH_TEST) && is_ordered) {
            Some(if is_perspective(state.matrices.projection()) {
                Self::Effect
            } else {
                Self::Overlay
            })
        } else if near == far {
            Some(Self::Sky)
        } else {
            (!is_filled).then_some(Self::Effect)
        }
    }

    /// The role of depth-tested polygons. A pass is only a candidate until its surface is found.
    pub fn of_polygons(state: &State, has_vertex_alpha: bool, has_texture_alpha: bool) -> Self {
        use gl::{
            DST_COLOR, ONE, ONE_MINUS_SRC_ALPHA, ONE_MINUS_SRC_COLOR, SRC_ALPHA, SRC_COLOR, ZERO,
        };
        let settings = &state.settings;
        let has = |switch| settings.enables.has(switch);
        let factors = if has(gl::BLEND) { settings.color.blend_factors } else { (ONE, ZERO) };
        let is_cut =
            has_texture_alpha && has(gl::ALPHA_TEST) && settings.color.alpha_function != gl::ALWAYS;
        let has_alpha = has_vertex_alpha || (has_texture_alpha && !is_cut);
        let solid = if is_cut { Self::CutOut } else { Self::Surface };
        let multiply = |scale, is_inverted| Self::LightPass { scale, is_inverted };
        match factors {
            _ if has(gl::BLEND) && settings.color.blend_equation != gl::FUNC_ADD => Self::Effect,
            // Testing for equality means that an earlier pass wrote the depth.
            (ONE, ZERO) if settings.depth.writes || settings.depth.function == gl::EQUAL => solid,
            (ONE, ZERO) => Self::Sky,
            (SRC_ALPHA | ONE, ONE_MINUS_SRC_ALPHA) if settings.depth.writes && !has_alpha => solid,
            // A pass that touches the stencil buffer cannot be folded away.
            _ if has(gl::STENCIL_TEST) => Self::Effect,
            (SRC_ALPHA, ONE_MINUS_SRC_ALPHA) => Self::Layer,
            (DST_COLOR, ONE | gl::DST_ALPHA) => Self::Sheen,
            (DST_COLOR, ZERO) | (ZERO, SRC_COLOR) => multiply(1.0, false),
            (DST_COLOR, SRC_COLOR) => multiply(2.0, false),
            (ZERO, ONE_MINUS_SRC_COLOR) => multiply(1.0, true),
            _ => Self::Effect,
        }
    }
}
