//! The text syntax that Wavefront's OBJ and MTL files have in common.

use std::borrow::Cow;

use anyhow::Result;

use super::text::{finite_number, words};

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

/// Parses numeric arguments. Names are not split this way, since they may hold a `#`.
pub fn numbers(arguments: &str) -> Result<Vec<f64>> {
    words(arguments).map(finite_number).collect()
}
