//! The lines of a frame. They are kept until it ends, since a call's vertices and its error come
//! later in the dump than the call.

use std::io::{self, Seek, SeekFrom, Write};

use super::names::write_constant;

/// A longer frame is written in parts.
const MOST_LINES: usize = 1 << 18;

#[derive(Default)]
struct Line {
    text: String,
    /// The call's number. A remark has the number of the call before it, to keep the lines sorted.
    number: u64,
    is_call: bool,
    comment: String,
    error: Option<u32>,
    /// The length of the line as it was last written, or zero.
    written_bytes: usize,
}

pub struct Lines<W> {
    out: W,
    kept: Vec<Line>,
    /// How many of the kept lines have been written, and have not changed since.
    written: usize,
    pub count: u64,
}

impl<W: Write> Lines<W> {
    pub fn new(out: W) -> Self {
        Self { out, kept: Vec::new(), written: 0, count: 0 }
    }

    /// Adds a call with its number, or else a remark.
    pub fn push(&mut self, text: String, call: Option<u64>) {
        let number = call.or(self.kept.last().map(|line| line.number)).unwrap_or(0);
        self.kept.push(Line { text, number, is_call: call.is_some(), ..Line::default() });
        self.count += 1;
    }

    pub fn is_full(&self) -> bool {
        self.kept.len() >= MOST_LINES
    }

    /// The line of a call, which is to be changed. `None` if it is not kept.
    fn edit(&mut self, number: u64) -> Option<&mut Line> {
        let at = self.kept.partition_point(|line| line.number < number);
        let line = self.kept.get_mut(at).filter(|line| line.is_call && line.number == number)?;
        self.written = self.written.min(at);
        Some(line)
    }

    /// Gives a call a comment, unless it has one.
    pub fn comment(&mut self, number: u64, comment: impl FnOnce() -> String) {
        if let Some(line) = self.edit(number).filter(|line| line.comment.is_empty()) {
            line.comment = comment() + "; ";
        }
    }

    /// Returns false if the call's line is not kept.
    pub fn mark(&mut self, number: u64, error: u32) -> bool {
        self.edit(number).map(|line| line.error.get_or_insert(error)).is_some()
    }

    /// Writes the lines for good. If any was written early, [`Self::write_early`] must come first.
    pub fn finish(&mut self) -> io::Result<()> {
        self.write()?;
        self.kept.clear();
        self.written = 0;
        Ok(())
    }

    fn write(&mut self) -> io::Result<()> {
        for line in &mut self.kept[self.written..] {
            let mut text = line.text.clone();
            if line.is_call {
                text += &format!(" // {}{}", line.comment, describe(line.number, line.error));
            }
            text.push('\n');
            line.written_bytes = text.len();
            self.out.write_all(text.as_bytes())?;
        }
        self.written = self.kept.len();
        self.out.flush()
    }
}

impl<W: Write + Seek> Lines<W> {
    /// Writes the lines and keeps them, so that a crash in mid-frame loses none. Those that have
    /// changed are written over, which works since a line only grows. A pipe has to wait.
    pub fn write_early(&mut self) -> io::Result<()> {
        let stale: usize = self.kept[self.written..].iter().map(|line| line.written_bytes).sum();
        match self.out.seek(SeekFrom::Current(-(stale as i64))) {
            Err(_) if stale == 0 => Ok(()),
            moved => moved.and_then(|_| self.write()),
        }
    }
}

/// A call's number, and any error that it raised.
pub fn describe(number: u64, error: Option<u32>) -> String {
    let mut text = format!("call {number}");
    if let Some(error) = error {
        text += " raised ";
        let _ = write_constant(&mut text, error);
    }
    text
}
