//! Arguments as the OpenGL headers spell them.

use std::fmt::{self, Write};
use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use crate::dump::decoder::DumpFunction;
use crate::gl::{self, table::Effect};

static CONSTANTS: LazyLock<FxHashMap<u32, &str>> = LazyLock::new(|| {
    let pairs = include_str!(concat!(env!("OUT_DIR"), "/constants.txt"))
        .lines()
        .filter_map(|line| line.split_once(' '));
    pairs.filter_map(|(value, name)| Some((u32::from_str_radix(value, 16).ok()?, name))).collect()
});

static SIGNATURES: LazyLock<FxHashMap<&str, Vec<Parameter>>> = LazyLock::new(|| {
    let parameter =
        |word: &'static str| word.split_once(':').map(|(name, kind)| Parameter { name, kind });
    let lines = include_str!(concat!(env!("OUT_DIR"), "/signatures.txt"))
        .lines()
        .map(|line| line.split(' '));
    lines
        .filter_map(|mut words| Some((words.next()?, words.filter_map(parameter).collect())))
        .collect()
});

const PRIMITIVES: &str = "POINTS LINES LINE_LOOP LINE_STRIP TRIANGLES TRIANGLE_STRIP TRIANGLE_FAN QUADS QUAD_STRIP POLYGON";
/// The names of the attribute groups, from the lowest bit up.
const GROUPS: &str = "CURRENT POINT LINE POLYGON POLYGON_STIPPLE PIXEL_MODE LIGHTING FOG DEPTH_BUFFER \
    ACCUM_BUFFER STENCIL_BUFFER VIEWPORT TRANSFORM ENABLE COLOR_BUFFER HINT EVAL LIST TEXTURE SCISSOR";
const CLIENT_GROUPS: &str = "CLIENT_PIXEL_STORE CLIENT_VERTEX_ARRAY";

pub struct Parameter {
    pub name: &'static str,
    kind: &'static str,
}

/// `None` for a function whose arguments no dump holds.
pub fn signature(function: &str) -> Option<&'static [Parameter]> {
    SIGNATURES.get(function).map(Vec::as_slice)
}

/// Whether a listed call is past OpenGL 1.5, and may have changed the picture in a way that the dump
/// lacks. A draw that is listed with its arguments is followed by its vertices, or by a gap.
pub fn is_extension(function: &DumpFunction, arguments: &[u32]) -> bool {
    let is_gl = function.name.starts_with("gl") && !function.name.starts_with("glX");
    is_gl
        && match function.op.map_or(Effect::Unknown, |op| op.spec().effect) {
            Effect::Attaches => true,
            Effect::Draws => arguments.is_empty(),
            Effect::Unknown | Effect::EndsView => signature(&function.name).is_none(),
            _ => false,
        }
}

impl Parameter {
    pub fn is_pointer(&self) -> bool {
        self.kind == "pointer"
    }

    /// The value of a listed call's argument.
    pub fn value_of(&self, bits: u64) -> f64 {
        if matches!(self.kind, "float" | "double") {
            f64::from_bits(bits)
        } else {
            bits as i64 as f64
        }
    }

    pub fn write(&self, out: &mut String, value: f64) -> fmt::Result {
        let number = value as i64 as u32;
        match (self.kind, number) {
            ("primitive", ..=gl::POLYGON) => {
                write!(out, "GL_{}", PRIMITIVES.split(' ').nth(number as usize).unwrap_or_default())
            }
            ("boolean", 0) => out.write_str("GL_FALSE"),
            ("boolean", 1) => out.write_str("GL_TRUE"),
            ("factor", 0) => out.write_str("GL_ZERO"),
            ("factor", 1) => out.write_str("GL_ONE"),
            ("enum", 0) => out.write_str("GL_NONE"),
            ("enum" | "factor" | "primitive", _) => write_constant(out, number),
            ("mask", 0xfffff | u32::MAX) => out.write_str("GL_ALL_ATTRIB_BITS"),
            ("client-mask", u32::MAX) => out.write_str("GL_CLIENT_ALL_ATTRIB_BITS"),
            ("mask", _) => write_bits(out, number, GROUPS),
            ("client-mask", _) => write_bits(out, number, CLIENT_GROUPS),
            ("float", _) => write!(out, "{}", Short(value as f32)),
            _ => write!(out, "{}", Short(value)),
        }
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
    match CONSTANTS.get(&value) {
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
