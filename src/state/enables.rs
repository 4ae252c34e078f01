//! The switches of `glEnable` that do not belong to a texture unit.

use super::Accepted;
use crate::gl::*;

/// Switches that every driver has, each with the attribute group that saves it.
const CORE: [(u32, u32); 46] = [
    (LIGHT0, LIGHTING_BIT),
    (LIGHT1, LIGHTING_BIT),
    (LIGHT2, LIGHTING_BIT),
    (LIGHT3, LIGHTING_BIT),
    (LIGHT4, LIGHTING_BIT),
    (LIGHT5, LIGHTING_BIT),
    (LIGHT6, LIGHTING_BIT),
    (LIGHT7, LIGHTING_BIT),
    (LIGHTING, LIGHTING_BIT),
    (COLOR_MATERIAL, LIGHTING_BIT),
    (CLIP_PLANE0, TRANSFORM_BIT),
    (CLIP_PLANE1, TRANSFORM_BIT),
    (CLIP_PLANE2, TRANSFORM_BIT),
    (CLIP_PLANE3, TRANSFORM_BIT),
    (CLIP_PLANE4, TRANSFORM_BIT),
    (CLIP_PLANE5, TRANSFORM_BIT),
    (NORMALIZE, TRANSFORM_BIT),
    (RESCALE_NORMAL, TRANSFORM_BIT),
    (ALPHA_TEST, COLOR_BUFFER_BIT),
    (BLEND, COLOR_BUFFER_BIT),
    (COLOR_LOGIC_OP, COLOR_BUFFER_BIT),
    (DITHER, COLOR_BUFFER_BIT),
    (CULL_FACE, POLYGON_BIT),
    (POLYGON_OFFSET_FILL, POLYGON_BIT),
    (POLYGON_OFFSET_LINE, POLYGON_BIT),
    (POLYGON_SMOOTH, POLYGON_BIT),
    (POLYGON_STIPPLE, POLYGON_BIT),
    (DEPTH_TEST, DEPTH_BUFFER_BIT),
    (FOG, FOG_BIT),
    (SCISSOR_TEST, SCISSOR_BIT),
    (STENCIL_TEST, STENCIL_BUFFER_BIT),
    (LINE_SMOOTH, LINE_BIT),
    (LINE_STIPPLE, LINE_BIT),
    (POINT_SMOOTH, POINT_BIT),
    (MULTISAMPLE, MULTISAMPLE_BIT),
    (SAMPLE_ALPHA_TO_COVERAGE, MULTISAMPLE_BIT),
    (SAMPLE_COVERAGE, MULTISAMPLE_BIT),
    (AUTO_NORMAL, EVAL_BIT),
    (MAP2_COLOR_4, EVAL_BIT),
    (MAP2_NORMAL, EVAL_BIT),
    (MAP2_TEXTURE_COORD_1, EVAL_BIT),
    (MAP2_TEXTURE_COORD_2, EVAL_BIT),
    (MAP2_TEXTURE_COORD_3, EVAL_BIT),
    (MAP2_TEXTURE_COORD_4, EVAL_BIT),
    (MAP2_VERTEX_3, EVAL_BIT),
    (MAP2_VERTEX_4, EVAL_BIT),
];

/// Switches from extensions, which a driver may refuse.
const EXTENDED: [(u32, u32); 5] = [
    (VERTEX_PROGRAM_ARB, ENABLE_BIT),
    (FRAGMENT_PROGRAM_ARB, ENABLE_BIT),
    (FRAGMENT_SHADER_ATI, ENABLE_BIT),
    (REGISTER_COMBINERS_NV, ENABLE_BIT),
    (TEXTURE_SHADER_NV, ENABLE_BIT),
];

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Enables(u64);

impl Enables {
    pub const ASSEMBLY_SHADERS: Self = Self::of(&[
        VERTEX_PROGRAM_ARB,
        FRAGMENT_PROGRAM_ARB,
        FRAGMENT_SHADER_ATI,
        REGISTER_COMBINERS_NV,
        TEXTURE_SHADER_NV,
    ]);
    /// The switches, other than the alpha test, that may leave pixels of a polygon undrawn.
    pub const PARTIAL_COVERAGE: Self =
        Self::of(&[POLYGON_SMOOTH, POLYGON_STIPPLE, SAMPLE_ALPHA_TO_COVERAGE, SAMPLE_COVERAGE]);

    const fn of(switches: &[u32]) -> Self {
        match switches {
            [] => Self(0),
            [first, rest @ ..] => Self(bit(*first) | Self::of(rest).0),
        }
    }

    #[inline]
    pub fn has(self, switch: u32) -> bool {
        self.0 & bit(switch) != 0
    }

    #[inline]
    pub fn any(self, switches: Self) -> bool {
        self.0 & switches.0 != 0
    }

    /// A bit for each light that is on.
    pub fn lights(self) -> u8 {
        self.0 as u8
    }

    pub(super) fn set(&mut self, switch: u32, on: bool) -> Accepted {
        let bit = bit(switch);
        self.0 = if on { self.0 | bit } else { self.0 & !bit };
        super::require((bit.trailing_zeros() as usize) < CORE.len())
    }

    pub(super) fn restore(&mut self, mask: u32, pushed: Self) {
        let rows = CORE.iter().chain(&EXTENDED).enumerate();
        let restored = rows.filter(|(_, row)| mask & (row.1 | ENABLE_BIT) != 0);
        let bits = restored.fold(0, |bits, (at, _)| bits | 1 << at);
        self.0 = self.0 & !bits | pushed.0 & bits;
    }
}

/// A switch's bit in [`Enables`], or zero for a switch that we do not track.
#[inline(always)]
const fn bit(switch: u32) -> u64 {
    let mut at = 0;
    while at < CORE.len() + EXTENDED.len() {
        if switch == if at < CORE.len() { CORE[at].0 } else { EXTENDED[at - CORE.len()].0 } {
            return 1 << at;
        }
        at += 1;
    }
    0
}
