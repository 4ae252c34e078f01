//! Calls as text: one a line, after the number of its frame.

mod calls;
mod lines;
mod names;
mod numbering;

use std::io::{self, Read, Seek, Write};

use super::event::words_to_text;
use super::{DumpReader, Error, Event, Frames, Item, Window};
use crate::record::ArrayDraw;
use calls::{describe_vertices, write_call, write_copied_draw, write_listed};
use lines::{Lines, describe};
use numbering::Numbering;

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
                if printer.is_due(&item) {
                    printer.finish_lines()?;
                }
            }
            other => break other.map(|item| item.is_none()),
        }
    };
    printer.finish_lines()?;
    Ok((printer.lines.count, outcome?))
}

pub struct Printer<W> {
    lines: Lines<W>,
    filter: Filter,
    numbering: Numbering,
    /// The number of the last call, if it is a listed draw.
    awaits_vertices: Option<u64>,
    is_restoring: bool,
}

impl<W: Write> Printer<W> {
    pub fn new(out: W, filter: Filter) -> Self {
        Self {
            lines: Lines::new(out),
            filter,
            numbering: Numbering::default(),
            awaits_vertices: None,
            is_restoring: false,
        }
    }

    /// Whether the lines up to this item, which has been printed, should be finished. A context's
    /// errors have all been found by the end of its frame.
    pub fn is_due(&self, item: &Item) -> bool {
        matches!(item, Item::Event(Event::Frame { .. })) || self.lines.is_full()
    }

    pub fn finish_lines(&mut self) -> io::Result<()> {
        self.lines.finish()
    }

    pub fn print(&mut self, frame: u32, item: &Item) -> io::Result<()> {
        let draw =
            if let Item::Call(command) = item { ArrayDraw::from_command(command) } else { None };
        if let Some((draw, number)) = draw.as_ref().zip(self.awaits_vertices) {
            self.lines.comment(number, || describe_vertices(draw));
            return Ok(());
        }
        let name = match item {
            Item::Nothing => return Ok(()),
            Item::Event(event) => {
                self.note_event(frame, event);
                return Ok(());
            }
            Item::Call(_) if draw.is_some() => "glDrawElements",
            Item::Call(command) => command.spec.name,
            Item::Listed(call) => &call.function.name,
        };
        let number = self.numbering.count();
        self.awaits_vertices =
            (matches!(item, Item::Listed(_)) && name.contains("Draw")).then_some(number);
        if !(self.filter.frames.contains(frame) && self.filter.passes(name)) {
            return Ok(());
        }
        let mut text = self.start_line(frame);
        match (item, &draw) {
            (_, Some(draw)) => write_copied_draw(&mut text, draw),
            (Item::Call(command), _) => write_call(&mut text, command),
            (Item::Listed(call), _) => write_listed(&mut text, call),
            _ => Ok(()),
        }
        .map_err(io::Error::other)?;
        self.lines.push(text, Some(number));
        draw.inspect(|draw| self.lines.comment(number, || describe_vertices(draw)));
        Ok(())
    }

    fn start_line(&self, frame: u32) -> String {
        format!("{} ", if self.is_restoring { 0 } else { frame })
    }

    fn note_event(&mut self, frame: u32, event: &Event) {
        if !matches!(event, Event::Hidden(_) | Event::Gap(_) | Event::Error { .. }) {
            self.awaits_vertices = None;
        }
        let remark = match *event {
            Event::Start { program, .. } => format!("a dump of {}", words_to_text(program)),
            Event::Switch(context) => {
                self.numbering.switch(context);
                format!("context {context}")
            }
            Event::Window(Window { size: [width, height], .. }) => {
                format!("the window is {width}x{height}")
            }
            Event::Restoring(false) => return self.is_restoring = false,
            Event::Restoring(true) => {
                self.is_restoring = true;
                "what the context held when the dump began".into()
            }
            Event::Gap(gap) => gap.explain().into(),
            Event::Error { code, later_calls } => match self.numbering.look_back(later_calls) {
                Some(number) if !self.lines.mark(number, code) => describe(number, Some(code)),
                _ => return,
            },
            _ => return,
        };
        if self.filter.frames.contains(frame) && self.filter.functions.is_empty() {
            self.lines.push(format!("{}// {remark}", self.start_line(frame)), None);
        }
    }
}

impl<W: Write + Seek> Printer<W> {
    /// Writes the lines of a frame that has not ended.
    pub fn write_early(&mut self) -> io::Result<()> {
        self.lines.write_early()
    }
}
