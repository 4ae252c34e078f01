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
    pub const ASSEMBLY_SHADERS: &[u32] = &[
        VERTEX_PROGRAM_ARB,
        FRAGMENT_PROGRAM_ARB,
        FRAGMENT_SHADER_ATI,
        REGISTER_COMBINERS_NV,
        TEXTURE_SHADER_NV,
    ];
    /// The switches that may leave pixels of a polygon undrawn.
    pub const PARTIAL_COVERAGE: &[u32] =
        &[ALPHA_TEST, POLYGON_SMOOTH, POLYGON_STIPPLE, SAMPLE_ALPHA_TO_COVERAGE, SAMPLE_COVERAGE];

    #[inline]
    pub fn has(self, switch: u32) -> bool {
        self.0 & bit(switch) != 0
    }

    #[inline]
    pub fn any(self, switches: &[u32]) -> bool {
        switches.iter().any(|&switch| self.has(switch))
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
        for &(switch, group) in CORE.iter().chain(&EXTENDED) {
            if mask & (group | ENABLE_BIT) != 0 {
                self.set(switch, pushed.has(switch));
            }
        }
    }
}

/// A switch's bit in [`Enables`], or zero for a switch that we do not track.
#[inline]
fn bit(switch: u32) -> u64 {
    CORE.iter().chain(&EXTENDED).position(|row| row.0 == switch).map_or(0, |row| 1 << row)
}
