//! What the text formats have in common: encodings, words and numbers.

use std::borrow::Cow;
use std::str::{Lines, SplitWhitespace};

use anyhow::{Context, Result};

/// Decodes UTF-8, UTF-16 or else Latin-1, so that [`str::lines`] finds every line. Plain text is not
/// copied, since it may take hundreds of megabytes.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let utf16 = |unit: fn([u8; 2]) -> u16| {
        String::from_utf16_lossy(&Vec::from_iter(bytes.as_chunks().0.iter().copied().map(unit)))
    };
    let mut text = match bytes {
        [0xff, 0xfe, ..] | [1..=127, 0, ..] => utf16(u16::from_le_bytes).into(),
        [0xfe, 0xff, ..] | [0, 1..=127, ..] => utf16(u16::from_be_bytes).into(),
        [0xef, 0xbb, 0xbf, rest @ ..] => String::from_utf8_lossy(rest),
        _ => str::from_utf8(bytes)
            .map_or_else(|_| bytes.iter().copied().map(char::from).collect(), Cow::from),
    };
    // Files that were concatenated have byte order marks in the middle too.
    if text.contains('\u{feff}') {
        text = text.replace('\u{feff}', "").into();
    }
    if text.split('\r').skip(1).any(|rest| !rest.starts_with('\n')) {
        text = text.replace("\r\n", "\n").replace('\r', "\n").into();
    }
    text
}

/// The words of a text, without its `#` comments.
#[derive(Clone)]
pub struct Words<'a> {
    lines: Lines<'a>,
    rest_of_line: SplitWhitespace<'a>,
    /// The number of the line that the last word was on.
    pub line: usize,
}

impl<'a> Words<'a> {
    /// `lines_before` is the number of the file's lines that precede `text`.
    pub fn new(text: &'a str, lines_before: usize) -> Self {
        // Old tools pad the end of a file with these.
        let lines = text.trim_end_matches(['\0', '\x1a']).lines();
        Self { lines, rest_of_line: "".split_whitespace(), line: lines_before }
    }

    pub fn next_on_line(&mut self) -> Option<&'a str> {
        self.rest_of_line.next()
    }

    pub fn skip_line(&mut self) {
        self.rest_of_line = "".split_whitespace();
    }
}

impl<'a> Iterator for Words<'a> {
    type Item = &'a str;

    fn next(&mut self) -> Option<&'a str> {
        loop {
            if let Some(word) = self.next_on_line() {
                return Some(word);
            }
            self.rest_of_line = words(self.lines.next()?);
            self.line += 1;
        }
    }
}

/// The words of a line, up to any `#` comment.
pub fn words(line: &str) -> SplitWhitespace<'_> {
    line.split('#').next().unwrap_or_default().split_whitespace()
}

/// Some exporters follow their locale and write a decimal comma. Microsoft's C library writes NaN
/// as `-nan(ind)`.
pub fn number(word: &str) -> Result<f64> {
    let parsed = word.parse().or_else(|_| word.trim_end_matches(',').replace(',', ".").parse());
    let nan = || word.contains("nan(").then_some(f64::NAN);
    parsed.ok().or_else(nan).with_context(|| format!("{:?} is not a number", excerpt(word)))
}

pub fn finite_number(word: &str) -> Result<f64> {
    let finite = number(word).ok().filter(|number| number.is_finite());
    finite.with_context(|| format!("{:?} is not a finite number", excerpt(word)))
}

pub fn excerpt(word: &str) -> String {
    word.chars().take(40).collect()
}
