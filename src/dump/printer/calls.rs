//! One call as text.

use std::fmt::{self, Write as _};

use super::names::{Short, takes_constant, write_argument, write_constant};
use crate::dump::decoder::ListedCall;
use crate::gl::client::ArraySlot;
use crate::gl::signature::Parameter;
use crate::gl::table::{Extent, Op, PlayedOp, Scalar};
use crate::record::{ArrayDraw, Command, called_names};

/// The most values of an array that are printed. A longer array ends in an ellipsis.
const MOST_VALUES: usize = 16;
const ARRAYS: [&str; 7] =
    ["position", "normal", "color", "secondary color", "fog", "index", "edge flag"];

pub fn write_call(out: &mut String, command: &Command) -> fmt::Result {
    let numbers = command.numbers();
    let parameters = command.op.signature().unwrap_or_default();
    let scalars = parameters.iter().zip(numbers.values).take_while(|it| !it.0.is_pointer());
    let values = scalars.map(|(parameter, value)| match parameter.kind.is_floating() {
        true => value.to_bits(),
        false => value as i64 as u64,
    });
    write_arguments(out, command.spec.name, parameters, values, |out, at| {
        write_memory(out, command, &numbers.values[at..numbers.count.max(at)])
    })
}

pub fn write_listed(out: &mut String, call: &ListedCall) -> fmt::Result {
    let name = &call.function.name;
    match call.function.op.and_then(Op::signature) {
        Some(parameters) if parameters.is_empty() || !call.arguments.is_empty() => {
            write_arguments(out, name, parameters, call.values(), |out, _| match call.memory {
                Some(memory) => write_listed_memory(out, call, memory),
                None => out.write_str("..."),
            })
        }
        _ if call.arguments.is_empty() => write!(out, "{name}(...)"),
        _ => {
            let values: Vec<_> = call.values().map(|bits| format!("{bits:#x}")).collect();
            write!(out, "{name}({})", values.join(", "))
        }
    }
}

fn write_listed_memory(out: &mut String, call: &ListedCall, memory: &[u32]) -> fmt::Result {
    use PlayedOp::*;
    let buffer = |&value: &u32| {
        let mut text = String::new();
        let _ =
            if value == 0 { text.write_str("GL_NONE") } else { write_constant(&mut text, value) };
        text
    };
    match call.function.op.and_then(|op| op.spec().played) {
        Some(DrawBuffers) => write_array(out, memory.iter().map(buffer)),
        Some(DeleteFramebuffers | DeleteRenderbuffers | DeletePrograms) => {
            write_array(out, memory.iter())
        }
        Some(ProgramEnvParameter | ProgramLocalParameter) => {
            write_array(out, call.vector().into_iter().flatten().map(|it| Short(it as f32)))
        }
        _ => write!(out, "<{} bytes>", size_of_val(memory)),
    }
}

/// Writes a draw that has no listed call, since it is in a display list that was compiled before
/// the dump began.
pub fn write_copied_draw(out: &mut String, draw: &ArrayDraw) -> fmt::Result {
    let count = draw.indices.map_or(draw.vertices, <[u32]>::len);
    let parameters = Op::named(b"glDrawElements").and_then(Op::signature).unwrap_or_default();
    let values = [draw.mode.into(), count as u64].into_iter();
    write_arguments(out, "glDrawElements", parameters, values, |out, _| out.write_str("..."))
}

/// Writes a call whose first arguments are `values`, as a dump lists them. `write_other` writes
/// each later argument, given its index.
fn write_arguments(
    out: &mut String,
    name: &str,
    parameters: &[Parameter],
    mut values: impl Iterator<Item = u64>,
    write_other: impl Fn(&mut String, usize) -> fmt::Result,
) -> fmt::Result {
    // The constant that the next argument holds is chosen by a `pname`, though it is passed as a number.
    let mut is_constant = false;
    write!(out, "{name}(")?;
    for (at, parameter) in parameters.iter().enumerate() {
        write!(out, "{}{} = ", if at > 0 { ", " } else { "" }, parameter.name)?;
        let value = values.next();
        match value {
            None => write_other(out, at),
            Some(bits) if !is_constant || parameter.is_pointer() => {
                write_argument(out, parameter, bits)
            }
            Some(bits) if parameter.kind.is_floating() => {
                write_constant(out, f64::from_bits(bits) as i64 as u32)
            }
            Some(bits) => write_constant(out, bits as u32),
        }?;
        is_constant =
            parameter.name == "pname" && value.is_some_and(|it| takes_constant(it as u32));
    }
    out.write_str(")")
}

fn write_memory(out: &mut String, command: &Command, values: &[f64]) -> fmt::Result {
    match command.spec.extent {
        Extent::Parameter { name } if takes_constant(command.numbers().uint(name.into())) => {
            write_constant(out, values.first().map_or(0, |&value| value as i64 as u32))
        }
        Extent::Fixed(_) | Extent::Parameter { .. } if command.element() == Scalar::F32 => {
            write_array(out, values.iter().map(|&value| Short(value as f32)))
        }
        Extent::Fixed(_) | Extent::Parameter { .. } => {
            write_array(out, values.iter().copied().map(Short))
        }
        Extent::ListNames => write_array(out, called_names(command)),
        _ if command.memory().is_empty() => out.write_str("NULL"),
        _ => write!(out, "<{} bytes>", command.memory().len()),
    }
}

fn write_array(out: &mut String, values: impl Iterator<Item = impl fmt::Display>) -> fmt::Result {
    out.write_str("{")?;
    for (at, value) in values.take(MOST_VALUES + 1).enumerate() {
        match at {
            0 => write!(out, "{value}"),
            MOST_VALUES => out.write_str(", ..."),
            _ => write!(out, ", {value}"),
        }?;
    }
    out.write_str("}")
}

/// The comment for a draw from arrays.
pub fn describe_vertices(draw: &ArrayDraw) -> String {
    let name = |slot: ArraySlot| {
        slot.unit().map_or_else(|| ARRAYS[slot.index()].into(), |unit| format!("texture {unit}"))
    };
    let arrays: Vec<_> = draw.arrays().map(|array| name(array.slot)).collect();
    format!("{} vertices: {}", draw.vertices, arrays.join(", "))
}
