//! Reads TOML as a flat list of dotted keys and their values, as style and config files need it.

mod lenient;

use toml::de::{DeTable, DeValue};

pub use lenient::entries_and_mistakes;

/// A key of a file, with its value as text.
pub struct Entry {
    pub key: String,
    pub value: String,
    pub line: usize,
}

/// The keys of a file. An error is a line number and what is wrong there.
pub fn entries(text: &str) -> Result<Vec<Entry>, (usize, String)> {
    let line = |at: usize| {
        text.as_bytes()[..at.min(text.len())].iter().filter(|&&byte| byte == b'\n').count() + 1
    };
    let (_, errors) = DeTable::parse_recoverable(text);
    // TOML has `true` and `false` in lower case only.
    let mut mended = text.to_owned();
    for span in errors.iter().filter_map(toml::de::Error::span) {
        if let Some(word) = mended.get_mut(span)
            && ["true", "false"].iter().any(|it| word.eq_ignore_ascii_case(it))
        {
            word.make_ascii_lowercase();
        }
    }
    let table = DeTable::parse(&mended).map_err(|error| {
        let line = line(error.span().map_or(0, |span| span.start));
        let source = text.lines().nth(line - 1).unwrap_or_default().trim();
        let hint = if source.replace(' ', "").contains("=#") {
            "; a colour needs quotes, as in \"#ff8800\""
        } else {
            ""
        };
        (line, format!("in {source:.80?}: {}{hint}", error.message()))
    })?;
    let mut entries = Vec::new();
    flatten(table.get_ref(), "", &mut |key, value, at| {
        entries.push(Entry { key, value, line: line(at) })
    });
    Ok(entries)
}

fn flatten(table: &DeTable, prefix: &str, emit: &mut impl FnMut(String, String, usize)) {
    for (name, value) in table {
        let key = format!("{prefix}{}", name.get_ref());
        match value.get_ref() {
            DeValue::Table(inner) => flatten(inner, &format!("{key}."), emit),
            value => emit(key, as_text(value), name.span().start),
        }
    }
}

fn as_text(value: &DeValue) -> String {
    match value {
        DeValue::String(text) => text.to_string(),
        DeValue::Integer(number) => number.to_string(),
        DeValue::Float(number) => number.to_string(),
        DeValue::Boolean(flag) => flag.to_string(),
        DeValue::Array(items) if items.is_empty() => "none".into(),
        DeValue::Array(items) => {
            items.iter().map(|item| as_text(item.get_ref())).collect::<Vec<_>>().join(" ")
        }
        other => format!("a {}", other.type_str()),
    }
}
