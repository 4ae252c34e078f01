//! Texture units: what is bound and on, how it is combined, and generated coordinates.

use glam::{Mat4, Vec4};

use super::{Accepted, one_of, require};
use crate::gl::{self, client::UNITS, table::Family};
use crate::record::{Command, Numbers};

const SWITCHES: [u32; 9] = [
    gl::TEXTURE_2D,
    gl::TEXTURE_1D,
    gl::TEXTURE_3D,
    gl::TEXTURE_CUBE_MAP,
    gl::TEXTURE_RECTANGLE,
    gl::TEXTURE_GEN_S,
    gl::TEXTURE_GEN_T,
    gl::TEXTURE_GEN_R,
    gl::TEXTURE_GEN_Q,
];
/// The index in [`SWITCHES`] of the first switch for generated coordinates.
const FIRST_GENERATOR: usize = 5;

#[derive(Clone, Default)]
pub struct Texturing {
    pub active: usize,
    pub units: [Unit; UNITS],
}

#[derive(Clone, Copy)]
pub struct Unit {
    /// The name bound to `TEXTURE_2D`.
    pub bound: u32,
    pub mode: u32,
    pub color: Vec4,
    pub combiner: Combiner,
    pub alpha_combiner: Combiner,
    generators: [Generator; 4],
    switches: [bool; SWITCHES.len()],
}

/// The `COMBINE` state for colour or for alpha.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Combiner {
    pub function: u32,
    pub sources: [u32; 3],
    pub operands: [u32; 3],
    pub scale: u8,
}

/// The `glTexGen` state of one texture coordinate.
#[derive(Clone, Copy, Debug)]
pub struct Generator {
    pub mode: u32,
    pub object_plane: Vec4,
    pub eye_plane: Vec4,
}

impl Default for Unit {
    fn default() -> Self {
        let generator =
            |plane| Generator { mode: gl::EYE_LINEAR, object_plane: plane, eye_plane: plane };
        let combiner = |operand| Combiner {
            function: gl::MODULATE,
            sources: [gl::TEXTURE, gl::PREVIOUS, gl::CONSTANT],
            operands: [operand, operand, gl::SRC_ALPHA],
            scale: 1,
        };
        Self {
            bound: 0,
            mode: gl::MODULATE,
            color: Vec4::ZERO,
            combiner: combiner(gl::SRC_COLOR),
            alpha_combiner: combiner(gl::SRC_ALPHA),
            generators: [Vec4::X, Vec4::Y, Vec4::ZERO, Vec4::ZERO].map(generator),
            switches: [false; SWITCHES.len()],
        }
    }
}

impl Texturing {
    /// The active texture unit. `None` for a unit that only shaders can use.
    pub fn active_unit(&mut self) -> Option<&mut Unit> {
        self.units.get_mut(self.active)
    }

    pub(super) fn restore(&mut self, mask: u32, pushed: &Self) {
        if mask & gl::TEXTURE_BIT != 0 {
            self.clone_from(pushed);
        } else if mask & gl::ENABLE_BIT != 0 {
            self.units
                .iter_mut()
                .zip(&pushed.units)
                .for_each(|(unit, it)| unit.switches = it.switches);
        }
    }
}

impl Unit {
    pub fn is_on(&self) -> bool {
        self.switches[..FIRST_GENERATOR].contains(&true)
    }

    pub(super) fn has_2d_switch(&self) -> bool {
        self.switches[0]
    }

    /// Whether `TEXTURE_2D` is on and no target of higher priority is.
    pub fn is_2d(&self) -> bool {
        self.switches[0] && !self.switches[2..FIRST_GENERATOR].contains(&true)
    }

    /// The enabled target of highest priority.
    pub fn target(&self) -> Option<u32> {
        [3, 2, 4, 0, 1].into_iter().find(|&at| self.switches[at]).map(|at| SWITCHES[at])
    }

    /// Whether the texture's alpha plays no part in the result.
    pub fn passes_alpha(&self) -> bool {
        let Combiner { function, sources: [source, ..], .. } = self.alpha_combiner;
        let is_passed =
            function == gl::REPLACE && matches!(source, gl::PREVIOUS | gl::PRIMARY_COLOR);
        self.mode == gl::DECAL || (self.mode == gl::COMBINE && is_passed)
    }

    /// The generators of s, t, r and q, where they are enabled.
    pub fn generators(&self) -> [Option<Generator>; 4] {
        std::array::from_fn(|axis| {
            self.switches[FIRST_GENERATOR + axis].then_some(self.generators[axis])
        })
    }

    pub(super) fn switch(&mut self, switch: u32, on: bool) -> Accepted {
        self.switches[SWITCHES.iter().position(|&it| it == switch)?] = on;
        require(switch != gl::TEXTURE_RECTANGLE)
    }

    pub(super) fn apply(&mut self, command: &Command, modelview: Mat4) -> Accepted {
        let numbers = command.numbers();
        match command.family() {
            Family::TexGen => self.set_generator(&numbers, modelview),
            _ if numbers.uint(0) != gl::TEXTURE_ENV => None,
            _ => self.set_environment(&numbers, command.element().unit()),
        }
    }

    /// `full_color` is the number that stands for 1.0 in the command's colour components.
    fn set_environment(&mut self, numbers: &Numbers, full_color: f32) -> Accepted {
        use gl::*;
        let (name, value) = (numbers.uint(1), numbers.uint(2));
        let is_alpha = matches!(name, ALPHA_SCALE | COMBINE_ALPHA | SRC0_ALPHA..=SRC2_ALPHA | OPERAND0_ALPHA..=OPERAND2_ALPHA);
        let combiner = if is_alpha { &mut self.alpha_combiner } else { &mut self.combiner };
        // The three arguments' names are consecutive, and start at a multiple of four.
        let argument = name as usize % 4;
        match name {
            TEXTURE_ENV_MODE => {
                self.mode =
                    one_of(value, &[MODULATE, REPLACE, DECAL, BLEND, ADD, COMBINE, COMBINE4_NV])?;
                require(value != COMBINE4_NV)
            }
            TEXTURE_ENV_COLOR if numbers.count == 6 => {
                self.color = numbers.vec4(2) / full_color;
                Some(())
            }
            RGB_SCALE | ALPHA_SCALE => {
                combiner.scale =
                    [1, 2, 4].into_iter().find(|&it| f32::from(it) == numbers.float(2))?;
                Some(())
            }
            COMBINE_RGB | COMBINE_ALPHA => {
                combiner.function = value;
                require(
                    [REPLACE, MODULATE, ADD, ADD_SIGNED, INTERPOLATE, SUBTRACT].contains(&value),
                )
            }
            SRC0_RGB..=SRC2_RGB | SRC0_ALPHA..=SRC2_ALPHA => {
                combiner.sources[argument] = value;
                require([TEXTURE, CONSTANT, PRIMARY_COLOR, PREVIOUS].contains(&value))
            }
            OPERAND0_RGB..=OPERAND2_RGB | OPERAND0_ALPHA..=OPERAND2_ALPHA => {
                let first = if is_alpha { SRC_ALPHA } else { SRC_COLOR };
                combiner.operands[argument] =
                    Some(value).filter(|it| (first..=ONE_MINUS_SRC_ALPHA).contains(it))?;
                Some(())
            }
            _ => None,
        }
    }

    fn set_generator(&mut self, numbers: &Numbers, modelview: Mat4) -> Accepted {
        let axis = numbers.uint(0).wrapping_sub(gl::S) as usize;
        let generator = self.generators.get_mut(axis)?;
        match (numbers.uint(1), numbers.count) {
            (gl::TEXTURE_GEN_MODE, _) => {
                let modes = [
                    gl::OBJECT_LINEAR,
                    gl::EYE_LINEAR,
                    gl::NORMAL_MAP,
                    gl::REFLECTION_MAP,
                    gl::SPHERE_MAP,
                ];
                let allowed = [5, 5, 4, 2][axis];
                generator.mode = one_of(numbers.uint(2), &modes[..allowed])?;
            }
            (gl::OBJECT_PLANE, 6) => generator.object_plane = numbers.vec4(2),
            (gl::EYE_PLANE, 6) => {
                generator.eye_plane = plane_in_eye_space(numbers.vec4(2), modelview)
            }
            _ => return None,
        }
        Some(())
    }
}

pub(super) fn plane_in_eye_space(plane: Vec4, modelview: Mat4) -> Vec4 {
    modelview.inverse().transpose() * plane
}
