//! Reads a file as people type it. A slip with one meaning is taken, and any other costs only its line.

use std::borrow::Cow;
use std::collections::HashMap;

use super::{Entry, entries};

/// A line's number, and what is wrong there.
type Mistake = (usize, String);

/// A file with more mistakes than this is not meant for us, and is read no further.
const MOST_MISTAKES: usize = 50;
/// In a file that has a mistake, a value may span this many lines.
const LONGEST_VALUE: usize = 1000;
const QUOTES: [&[char]; 2] = [&['"', '“', '”', '„'], &['\'', '‘', '’', '‚']];

/// The keys that can be read, and the mistakes in the rest.
pub fn entries_and_mistakes(text: &str) -> (Vec<Entry>, Vec<Mistake>) {
    let lines: Vec<_> = text.lines().map(with_literal_drive_path).collect();
    let (mut found, mut mistakes) =
        entries(&lines.join("\n")).map_or_else(|_| by_line(&lines), |all| (all, Vec::new()));
    for Entry { key, value, line } in found.extract_if(.., |entry| is_garbled_path(entry)) {
        let cure = "write a path with / or in single quotes";
        mistakes.push((line, format!("in {key} = {value:.80?}, a backslash is an escape; {cure}")));
    }
    mistakes.sort();
    (found, mistakes)
}

/// Doubles the backslashes of a value such as `"C:\temp\new"`, where TOML would see a tab and a
/// line break.
fn with_literal_drive_path(line: &str) -> Cow<'_, str> {
    let Some((key, value)) = line.split_once('=') else { return line.into() };
    match value.trim().as_bytes() {
        [b'"', drive, b':', b'\\', next, ..] if drive.is_ascii_alphabetic() && *next != b'\\' => {
            format!("{key}={}", value.replace('\\', r"\\")).into()
        }
        _ => line.into(),
    }
}

/// Whether an escape has put a control character in a path, as in `"shots\new"`.
fn is_garbled_path(Entry { key, value, .. }: &Entry) -> bool {
    let is_extension = |end: &str| end.len() >= 3 && end.chars().all(char::is_alphabetic);
    let is_path = key.to_lowercase().ends_with("output")
        || value.rsplit_once('.').is_some_and(|(_, end)| is_extension(end) && !value.contains('{'));
    is_path && value.trim_end().contains(char::is_control)
}

fn by_line(lines: &[Cow<str>]) -> (Vec<Entry>, Vec<Mistake>) {
    let (mut found, mut mistakes, mut first_lines) = (Vec::new(), Vec::new(), HashMap::new());
    // The start of the keys under the last heading. `None` if that could not be read.
    let (mut section, mut at) = (Some(String::new()), 0);
    while at < lines.len() && mistakes.len() < MOST_MISTAKES {
        let (number, plain) = (at + 1, plain_spaces(&lines[at]));
        let (length, read) = match plain.trim_start().chars().next() {
            None | Some('#') => (1, Ok(Vec::new())),
            Some('[') => {
                let read = heading(&plain);
                section = read.clone().ok();
                (1, read.map(|_| Vec::new()))
            }
            _ => statement(&lines[at..]),
        };
        at += length;
        match (read, &section) {
            (Err(problem), _) => mistakes.push((number, problem)),
            (Ok(_), None) => {}
            (Ok(read), Some(section)) => {
                for Entry { key, value, line } in read {
                    let (key, line) = (format!("{section}{key}"), number + line - 1);
                    match first_lines.get(&key) {
                        Some(first) => mistakes.push((line, set_twice(&key, *first))),
                        None => {
                            first_lines.insert(key.clone(), line);
                            found.push(Entry { key, value, line });
                        }
                    }
                }
            }
        }
    }
    (found, mistakes)
}

fn set_twice(key: &str, first: usize) -> String {
    let hint = match key.starts_with("programs.") {
        true => "; a key for every program goes above the first [section]",
        false => "",
    };
    format!("{key:.80?} is set on line {first} already{hint}")
}

/// Web pages and word processors leave spaces that TOML does not know, and some of no width.
fn plain_spaces(text: &str) -> String {
    let visible = text.chars().filter(|it| !['\u{200b}', '\u{feff}'].contains(it));
    visible.map(|it| if it.is_whitespace() { ' ' } else { it }).collect()
}

/// The start of the keys under a heading, with its last dot.
fn heading(line: &str) -> Result<String, String> {
    let left_out = |problem| format!("{problem}, so the keys under it cannot be placed");
    let probe = entries(&format!("{line}\n_ = 0")).map_err(|(_, problem)| left_out(problem))?;
    let section = probe.first().and_then(|entry| entry.key.strip_suffix('_'));
    section.map(Into::into).ok_or_else(|| left_out(format!("{line:.80?} has double brackets")))
}

/// Reads the `key = value` that `lines` start with, and says how many lines it takes.
fn statement(lines: &[Cow<str>]) -> (usize, Result<Vec<Entry>, String>) {
    let problem = match entries(&lines[0]) {
        Ok(read) => return (1, Ok(read)),
        Err((_, problem)) => problem,
    };
    let Some((key, value)) = lines[0].split_once('=') else { return (1, Err(problem)) };
    let (key, value) = (plain_spaces(key), value.trim());
    let brackets = [("\"\"\"", "\"\"\""), ("'''", "'''"), ("[", "]"), ("{", "}")];
    let Some((_, closer)) = brackets.into_iter().find(|(opener, _)| value.starts_with(opener))
    else {
        return (1, mended(&key, value).ok_or(problem));
    };
    let lasts = (0..lines.len().min(LONGEST_VALUE)).filter(|&last| lines[last].contains(closer));
    let whole = lasts.take(16).find_map(|last| {
        let text = lines[..=last].join("\n");
        let spaced = || entries(&Vec::from_iter(text.lines().map(plain_spaces)).join("\n"));
        Some((last + 1, Ok(entries(&text).or_else(|_| spaced()).ok()?)))
    });
    whole.unwrap_or((1, Err(problem)))
}

/// Takes a value with no quotes, with curly ones, or with backslashes that are no escapes.
fn mended(key: &str, value: &str) -> Option<Vec<Entry>> {
    let literal = match QUOTES.into_iter().find(|&quotes| value.starts_with(quotes)) {
        Some(quotes) => {
            let (inner, rest) = value.strip_prefix(quotes)?.split_once(quotes)?;
            plain_spaces(rest).trim().chars().next().is_none_or(|it| it == '#').then_some(())?;
            if let Ok(read) = entries(&format!("{key}= {}", &value[..value.len() - rest.len()])) {
                return Some(read);
            }
            inner.into()
        }
        None => unquoted(&plain_spaces(value))?.to_owned(),
    };
    let entry = entries(&format!("{key}= 0")).ok()?.pop()?;
    Some(vec![Entry { value: literal, ..entry }])
}

fn unquoted(value: &str) -> Option<&str> {
    let value = value.split(" #").next()?.trim();
    let is_color = |digits: &str| {
        [3, 6].contains(&digits.len()) && digits.bytes().all(|it| it.is_ascii_hexdigit())
    };
    let is_comment = value.strip_prefix('#').is_some_and(|rest| !is_color(rest));
    Some(value).filter(|_| !(value.is_empty() || is_comment || value.contains(['"', '='])))
}
