//! The text syntax that Wavefront's OBJ and MTL files have in common.

use std::borrow::Cow;

use anyhow::{Context, Result};

/// Each statement with the number of its first line. A backslash continues a line.
pub fn statements(text: &str) -> impl Iterator<Item = (usize, Cow<'_, str>)> {
    let mut lines =
        (1..).zip(text.lines().map(|line| line.trim_end_matches(['\0', '\x1a']).trim()));
    std::iter::from_fn(move || {
        let (number, first) = lines.find(|(_, line)| !line.is_empty() && !line.starts_with('#'))?;
        let mut statement = Cow::from(first);
        while statement.ends_with('\\') {
            let joined = statement.to_mut();
            joined.pop();
            joined.push(' ');
            joined.push_str(lines.next().map_or("", |(_, line)| line));
        }
        Some((number, statement))
    })
}

/// Splits a statement into its first word and the rest.
pub fn keyword(statement: &str) -> (&str, &str) {
    let (keyword, rest) = statement.split_once(char::is_whitespace).unwrap_or((statement, ""));
    (keyword, rest.trim())
}

/// Splits numeric arguments into words, up to any `#` comment. Names are not split here, since they
/// may hold a `#`.
pub fn words(arguments: &str) -> impl Iterator<Item = &str> {
    arguments.split('#').next().unwrap_or_default().split_whitespace()
}

/// Parses numeric arguments. Some exporters follow their locale and write a decimal comma.
pub fn numbers(arguments: &str) -> Result<Vec<f64>> {
    let number = |word: &str| {
        let parsed = word.parse().or_else(|_| word.trim_end_matches(',').replace(',', ".").parse());
        let finite = parsed.ok().filter(|number: &f64| number.is_finite());
        finite.with_context(|| format!("{:?} is not a finite number", excerpt(word)))
    };
    words(arguments).map(number).collect()
}

pub fn excerpt(word: &str) -> String {
    word.chars().take(40).collect()
}
