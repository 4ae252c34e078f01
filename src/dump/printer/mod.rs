//! Calls as text: one a line, after the number of its frame.

mod names;

use std::fmt::{self, Write as _};
use std::io::{self, Read, Write};

use super::event::words_to_text;
use super::{DumpReader, Error, Event, Frames, Item, Window};
use crate::gl::client::ArraySlot;
use crate::gl::table::{Extent, Scalar};
use crate::record::{ArrayDraw, Command, called_names};
pub use names::is_extension;
pub(super) use names::signature;
use names::{Short, takes_constant, write_constant};

/// The most values of an array that are printed. A longer array ends in an ellipsis.
const MOST_VALUES: usize = 16;
const ARRAYS: [&str; 7] =
    ["position", "normal", "color", "secondary color", "fog", "index", "edge flag"];

#[derive(Default)]
pub struct Filter {
    pub frames: Frames,
    /// Patterns for function names, in which `*` is any text. With no pattern, every call passes,
    /// and so do remarks.
    pub functions: Vec<String>,
}

impl Filter {
    fn passes(&self, function: &str) -> bool {
        self.functions.is_empty() || self.functions.iter().any(|pattern| matches(pattern, function))
    }
}

fn matches(pattern: &str, name: &str) -> bool {
    let Some((head, tail)) = pattern.split_once('*') else {
        return pattern.eq_ignore_ascii_case(name);
    };
    let (start, rest) = name.split_at(head.len().min(name.len()));
    start.eq_ignore_ascii_case(head)
        && (0..=rest.len()).any(|skipped| matches(tail, &rest[skipped..]))
}

/// Prints a dump. Returns the number of lines, and whether the dump was read to its end.
pub fn print(
    reader: &mut DumpReader<impl Read>,
    filter: Filter,
    out: impl Write,
) -> Result<(u64, bool), Error> {
    let last = filter.frames.last;
    let mut printer = Printer::new(out, filter);
    let outcome = loop {
        match reader.next() {
            Ok(Some((frame, item))) if frame <= last => {
                printer.print(frame, &item)?;
                // The dump may be coming from a running program.
                if let Item::Event(Event::Frame { .. }) = item {
                    printer.flush()?;
                }
            }
            other => break other.map(|item| item.is_none()),
        }
    };
    printer.flush()?;
    Ok((printer.lines, outcome?))
}

pub struct Printer<W> {
    out: W,
    filter: Filter,
    /// The last line, which is held back because the vertices of a draw follow its call.
    line: String,
    lines: u64,
    /// `Some` if the last item was a listed draw, with whether that draw passed the filter.
    awaits_vertices: Option<bool>,
    is_restoring: bool,
}

impl<W: Write> Printer<W> {
    pub fn new(out: W, filter: Filter) -> Self {
        Self {
            out,
            filter,
            line: String::new(),
            lines: 0,
            awaits_vertices: None,
            is_restoring: false,
        }
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.end_line()?;
        self.out.flush()
    }

    fn end_line(&mut self) -> io::Result<()> {
        if !self.line.is_empty() {
            self.lines += 1;
            self.line.push('\n');
            self.out.write_all(self.line.as_bytes())?;
            self.line.clear();
        }
        Ok(())
    }

    pub fn print(&mut self, frame: u32, item: &Item) -> io::Result<()> {
        let draw =
            if let Item::Call(command) = item { ArrayDraw::from_command(command) } else { None };
        if let Some((draw, has_passed)) = draw.as_ref().zip(self.awaits_vertices) {
            let is_wanted = has_passed && !self.line.is_empty() && !self.line.contains("//");
            return if is_wanted {
                write_vertices(&mut self.line, draw).map_err(io::Error::other)
            } else {
                Ok(())
            };
        }
        let name = match item {
            Item::Nothing => return Ok(()),
            Item::Call(_) if draw.is_some() => "glDrawElements",
            Item::Call(command) => command.spec.name,
            Item::Listed { function, .. } => &function.name,
            Item::Event(Event::Restoring(is_on)) => {
                self.is_restoring = *is_on;
                ""
            }
            Item::Event(_) => "",
        };
        let passes = self.filter.frames.contains(frame)
            && if name.is_empty() {
                self.filter.functions.is_empty()
            } else {
                self.filter.passes(name)
            };
        if !matches!(item, Item::Event(Event::Hidden(_) | Event::Gap(_))) {
            self.awaits_vertices =
                (matches!(item, Item::Listed { .. }) && name.contains("Draw")).then_some(passes);
        }
        if !passes {
            return Ok(());
        }
        let mut text = String::new();
        match (item, draw) {
            (_, Some(draw)) => write_copied_draw(&mut text, &draw),
            (Item::Call(command), _) => write_call(&mut text, command),
            (Item::Listed { arguments, .. }, _) => write_listed(&mut text, name, arguments),
            (Item::Event(event), _) => write_remark(&mut text, event),
            (Item::Nothing, _) => Ok(()),
        }
        .map_err(io::Error::other)?;
        if !text.is_empty() {
            self.end_line()?;
            self.line = format!("{} {text}", if self.is_restoring { 0 } else { frame });
        }
        Ok(())
    }
}

fn write_call(out: &mut String, command: &Command) -> fmt::Result {
    let (name, numbers) = (command.spec.name, command.numbers());
    let mut is_constant = false;
    write!(out, "{name}(")?;
    for (at, parameter) in signature(name).unwrap_or_default().iter().enumerate() {
        write!(out, "{}{} = ", if at > 0 { ", " } else { "" }, parameter.name)?;
        if is_constant {
            write_constant(out, numbers.uint(at))?;
        } else if parameter.is_pointer() {
            write_memory(out, command, &numbers.values[at..numbers.count.max(at)])?;
        } else {
            parameter.write(out, numbers.values[at])?;
        }
        is_constant = parameter.name == "pname" && takes_constant(numbers.uint(at));
    }
    out.write_str(")")
}

fn write_memory(out: &mut String, command: &Command, values: &[f64]) -> fmt::Result {
    match command.spec.extent {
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

fn write_listed(out: &mut String, name: &str, arguments: &[u32]) -> fmt::Result {
    let Some(parameters) = signature(name) else { return write!(out, "{name}(...)") };
    let mut values =
        arguments.chunks_exact(2).map(|pair| u64::from(pair[1]) << 32 | u64::from(pair[0]));
    write!(out, "{name}(")?;
    for (at, parameter) in parameters.iter().enumerate() {
        write!(out, "{}{} = ", if at > 0 { ", " } else { "" }, parameter.name)?;
        match values.next() {
            None => out.write_str("..."),
            Some(0) if parameter.is_pointer() => out.write_str("NULL"),
            Some(address) if parameter.is_pointer() => write!(out, "{address:#x}"),
            Some(bits) => parameter.write(out, parameter.value_of(bits)),
        }?;
    }
    out.write_str(")")
}

/// Writes a draw that has no listed call, since it is in a display list that was compiled before
/// the dump began.
fn write_copied_draw(out: &mut String, draw: &ArrayDraw) -> fmt::Result {
    let count = draw.indices.map_or(draw.vertices, <[u32]>::len);
    write_listed(out, "glDrawElements", &[draw.mode, 0, count as u32, 0])?;
    write_vertices(out, draw)
}

fn write_vertices(out: &mut String, draw: &ArrayDraw) -> fmt::Result {
    let name = |slot: ArraySlot| {
        slot.unit().map_or_else(|| ARRAYS[slot.index()].into(), |unit| format!("texture {unit}"))
    };
    let arrays: Vec<_> = draw.arrays().map(|array| name(array.slot)).collect();
    write!(out, " // {} vertices: {}", draw.vertices, arrays.join(", "))
}

fn write_remark(out: &mut String, event: &Event) -> fmt::Result {
    match *event {
        Event::Start { program, .. } => write!(out, "// a dump of {}", words_to_text(program)),
        Event::Switch(context) => write!(out, "// context {context}"),
        Event::Window(Window { size: [width, height], .. }) => {
            write!(out, "// the window is {width}x{height}")
        }
        Event::Restoring(true) => out.write_str("// what the context held when the dump began"),
        Event::Gap(gap) => write!(out, "// {}", gap.explain()),
        _ => Ok(()),
    }
}
