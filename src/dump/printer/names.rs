//! Arguments as the OpenGL headers spell them.

use std::fmt::{self, Write};
use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use crate::gl;
use crate::gl::signature::{Parameter, Type};

/// The name of each value, by the prefix of its API.
static CONSTANTS: LazyLock<FxHashMap<(&str, u32), &str>> = LazyLock::new(|| {
    let own = include_str!(concat!(env!("OUT_DIR"), "/constants.txt"));
    let window_systems = include_str!(concat!(env!("OUT_DIR"), "/window_constants.txt"));
    let entry = |line: &'static str| {
        let (value, name) = line.split_once(' ')?;
        Some(((name.split_once('_')?.0, u32::from_str_radix(value, 16).ok()?), name))
    };
    own.lines().chain(window_systems.lines()).filter_map(entry).collect()
});

const PRIMITIVES: &str = "POINTS LINES LINE_LOOP LINE_STRIP TRIANGLES TRIANGLE_STRIP TRIANGLE_FAN QUADS QUAD_STRIP POLYGON";
/// The names of the attribute groups, from the lowest bit up.
const GROUPS: &str = "CURRENT POINT LINE POLYGON POLYGON_STIPPLE PIXEL_MODE LIGHTING FOG DEPTH_BUFFER \
    ACCUM_BUFFER STENCIL_BUFFER VIEWPORT TRANSFORM ENABLE COLOR_BUFFER HINT EVAL LIST TEXTURE SCISSOR";
const CLIENT_GROUPS: &str = "CLIENT_PIXEL_STORE CLIENT_VERTEX_ARRAY";

/// Writes an argument that is given as a dump lists it.
pub fn write_argument(out: &mut String, parameter: &Parameter, bits: u64) -> fmt::Result {
    let number = bits as u32;
    match (parameter.kind, parameter.notation, number) {
        (Type::Pointer, ..) if bits == 0 => out.write_str("NULL"),
        (Type::Pointer, ..) => write!(out, "{bits:#x}"),
        (Type::Float, ..) => write!(out, "{}", Short(f64::from_bits(bits) as f32)),
        (Type::Double, ..) => write!(out, "{}", Short(f64::from_bits(bits))),
        (_, "primitive", ..=gl::POLYGON) => {
            write!(out, "GL_{}", PRIMITIVES.split(' ').nth(number as usize).unwrap_or_default())
        }
        (_, "boolean", 0) => out.write_str("GL_FALSE"),
        (_, "boolean", 1) => out.write_str("GL_TRUE"),
        (_, "factor", 0) => out.write_str("GL_ZERO"),
        (_, "factor", 1) => out.write_str("GL_ONE"),
        (_, "enum", 0) => out.write_str("GL_NONE"),
        (_, "enum" | "factor" | "primitive", _) => write_constant(out, number),
        (_, "glx", _) => write_constant_of(out, "GLX", number),
        (_, "egl", _) => write_constant_of(out, "EGL", number),
        (_, "mask", 0xfffff | u32::MAX) => out.write_str("GL_ALL_ATTRIB_BITS"),
        (_, "client-mask", u32::MAX) => out.write_str("GL_CLIENT_ALL_ATTRIB_BITS"),
        (_, "mask", _) => write_bits(out, number, GROUPS),
        (_, "client-mask", _) => write_bits(out, number, CLIENT_GROUPS),
        (_, "bits", _) => write!(out, "{number:#x}"),
        (Type::Unsigned(_), ..) => write!(out, "{bits}"),
        (Type::Signed(_), ..) => write!(out, "{}", bits as i64),
    }
}

/// A number that is printed with an exponent if it would otherwise be long.
pub struct Short<T>(pub T);

impl<T: Copy + Into<f64> + fmt::Display + fmt::LowerExp> fmt::Display for Short<T> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let size = self.0.into().abs();
        if size == 0.0 || (1e-6..1e15).contains(&size) {
            write!(out, "{}", self.0)
        } else {
            write!(out, "{:e}", self.0)
        }
    }
}

pub fn write_constant(out: &mut String, value: u32) -> fmt::Result {
    write_constant_of(out, "GL", value)
}

fn write_constant_of(out: &mut String, api: &'static str, value: u32) -> fmt::Result {
    match CONSTANTS.get(&(api, value)) {
        // Small values have many names, and old programs give formats as numbers.
        _ if value < gl::ACCUM => write!(out, "{value}"),
        Some(name) => out.write_str(name),
        None => write!(out, "{value:#x}"),
    }
}

/// Whether a parameter's values are constants, though they are passed as numbers.
#[rustfmt::skip]
pub fn takes_constant(parameter: u32) -> bool {
    use gl::*;
    matches!(parameter, TEXTURE_MAG_FILTER..=TEXTURE_WRAP_T | TEXTURE_WRAP_R | TEXTURE_ENV_MODE
        | TEXTURE_GEN_MODE | COMBINE_RGB | COMBINE_ALPHA | SRC0_RGB..=OPERAND2_ALPHA | FOG_MODE
        | FOG_COORD_SRC | LIGHT_MODEL_COLOR_CONTROL | DEPTH_TEXTURE_MODE..=TEXTURE_COMPARE_FUNC)
}

fn write_bits(out: &mut String, mask: u32, names: &str) -> fmt::Result {
    let mut parts = Vec::new();
    let mut rest = mask;
    for (bit, name) in names.split(' ').enumerate().filter(|(bit, _)| mask >> bit & 1 != 0) {
        parts.push(format!("GL_{name}_BIT"));
        rest &= !(1 << bit);
    }
    parts.extend((rest != 0 || mask == 0).then(|| format!("{rest:#x}")));
    parts.reverse();
    out.write_str(&parts.join(" | "))
}
