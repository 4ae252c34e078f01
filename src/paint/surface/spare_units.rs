//! The texture units that the fixed-function pipeline cannot use, borrowed for our samplers.

use std::ffi::CStr;
use std::ops::Range;

use crate::gl::client::UNITS;
use crate::gl::{self, Gl, Variable, var};
use crate::paint::textures::{Cells, UNITS_FOR_CELLS};
use crate::scene::MOST_SIMPLIFIED;

pub const FIRST_SPARE: u32 = gl::TEXTURE0 + UNITS as u32;

pub const SPARE_UNITS: Range<u32> = UNITS as u32..(UNITS + SAMPLER_NAMES.len()) as u32;

#[derive(Clone, Copy, PartialEq)]
pub enum Sampler {
    Ramp,
    Base,
    Lightmap,
    Glow,
    Shadow,
    Light,
    Detail,
    Noise,
    /// These four are only for captured drawing, in a context that has this many units.
    CapturedLight,
    CapturedDepths,
    CapturedColors,
    CapturedDetails,
    /// The cells of the base texture, if the context has units for them.
    BorderCells,
    LineCells,
}

/// The samplers' names in GLSL, in the order of [`Sampler`].
pub const SAMPLER_NAMES: [&CStr; 14] = [
    c"ramp",
    c"base_texture",
    c"lightmap",
    c"glow_texture",
    c"shadow_texture",
    c"light_texture",
    c"detail_texture",
    c"noise_texture",
    c"image_light",
    c"image_light_depths",
    c"image_raw_colors",
    c"image_details",
    c"texture_border_cells",
    c"texture_line_cells",
];

const _: () = assert!(SPARE_UNITS.end == UNITS_FOR_CELLS);

/// The samplers that a direct draw uses for its simplified textures.
pub const SIMPLIFIED_SAMPLERS: [Sampler; MOST_SIMPLIFIED] =
    [Sampler::Base, Sampler::Lightmap, Sampler::Glow];

impl Sampler {
    pub fn name(self) -> &'static CStr {
        SAMPLER_NAMES[self as usize]
    }
}

/// The texture that the program had bound on each spare unit that we have used.
#[derive(Default)]
pub struct SpareUnits([Option<u32>; SAMPLER_NAMES.len()]);

fn target(gl: Gl, unit: usize) -> (u32, Variable) {
    match unit == Sampler::Ramp as usize {
        true => gl.row_target(),
        false => (gl::TEXTURE_2D, var::TEXTURE_BINDING_2D),
    }
}

impl SpareUnits {
    /// Makes the sampler's unit the active unit, and saves the program's binding there.
    pub fn activate(&mut self, gl: Gl, sampler: Sampler) {
        gl.ActiveTexture(FIRST_SPARE + sampler as u32);
        self.0[sampler as usize].get_or_insert_with(|| gl.get(target(gl, sampler as usize).1));
    }

    pub fn bind_cells(&mut self, gl: Gl, cells: Cells) {
        let all = [(Sampler::BorderCells, cells.borders), (Sampler::LineCells, cells.lines)];
        for (sampler, name) in all.into_iter().filter(|&(_, name)| name != 0) {
            self.activate(gl, sampler);
            gl.BindTexture(gl::TEXTURE_2D, name);
        }
    }

    pub fn restore(&mut self, gl: Gl) {
        let _active = ActiveUnit::save(gl);
        for (unit, name) in self.0.iter_mut().enumerate() {
            if let Some(name) = name.take() {
                gl.ActiveTexture(FIRST_SPARE + unit as u32);
                gl.BindTexture(target(gl, unit).0, name);
            }
        }
    }
}

/// Puts the program's active texture unit back when dropped.
pub struct ActiveUnit {
    gl: Gl,
    pub unit: u32,
}

impl ActiveUnit {
    pub fn save(gl: Gl) -> Self {
        Self { gl, unit: gl.get(var::ACTIVE_TEXTURE) }
    }
}

impl Drop for ActiveUnit {
    fn drop(&mut self) {
        self.gl.ActiveTexture(self.unit);
    }
}
