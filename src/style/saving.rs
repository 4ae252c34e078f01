//! A style as the text of a style file.

use std::fmt::Write;
use std::path::{self, Path};

use super::rules::{FIELDS, PREFIX, Rule};
use super::scale::given_bit;
use super::{Kind, OPTIONS, SCOPES, Style, StyleOption, SurfaceClass};

impl Style {
    /// The text of a file that gives this style when it is saved in `folder`. It extends a preset
    /// and no other file, so it may replace any file that the style was read from.
    pub fn file_text(&self, folder: &Path) -> String {
        let mut text = String::new();
        if let Some(description) = &self.origin.description {
            let _ = writeln!(text, "description = {}", quoted(description));
        }
        let _ = writeln!(text, "extends = {}", quoted(self.origin.preset));

        // Giving GLSL chooses a technique, so it goes first.
        let mut options: Vec<_> = OPTIONS.iter().collect();
        options.sort_by_key(|option| option.kind() != Kind::Glsl);
        let mut so_far = Self::parse(self.origin.preset, "").0;
        let both = [SurfaceClass::Model, SurfaceClass::Wall];
        let sections = SCOPES.iter().map(|(prefix, class)| (*prefix, std::slice::from_ref(class)));
        for (prefix, classes) in [("", &both[..])].into_iter().chain(sections) {
            let mut lines = String::new();
            for &option in &options {
                let value = self.value_of(classes[0], option);
                let is_fixed =
                    |style: &Self, class| style.look(class).given & given_bit(option.key) != 0;
                let is_like_first = |style: &Self, class| {
                    style.value_of(class, option) == value
                        && is_fixed(style, class) == is_fixed(self, classes[0])
                };
                let is_all = |style: &Self| classes.iter().all(|&it| is_like_first(style, it));
                if is_all(self) && !is_all(&so_far) {
                    // A file that has gone since it was read is reported when this is loaded.
                    let _ = so_far.set(&format!("{prefix}{}", option.key), &value, Path::new(""));
                    let _ = writeln!(lines, "{} = {}", option.key, toml(option, &value, folder));
                }
            }
            match prefix.strip_suffix('.') {
                _ if lines.is_empty() => {}
                Some(table) => text += &format!("\n[{table}]\n{lines}"),
                None => text += &format!("\n{lines}"),
            }
        }
        for (id, rule) in &self.rules {
            let _ = writeln!(text, "\n[{PREFIX}{id}]");
            for field in FIELDS.into_iter().filter(|it| rule.value(it) != Rule::default().value(it))
            {
                let value = rule.value(field);
                let _ = writeln!(
                    text,
                    "{field} = {}",
                    if field == "hide" { value } else { quoted(&value) }
                );
            }
        }
        text
    }
}

fn toml(option: &StyleOption, value: &str, folder: &Path) -> String {
    let absolute = |path: &Path| path::absolute(path).unwrap_or_else(|_| path.into());
    match option.kind() {
        Kind::Number(_) | Kind::Count(_) | Kind::Switch => value.into(),
        _ if option.takes_as_path(value) => {
            let path = absolute(value.as_ref());
            let folder = absolute(&Path::new(".").join(folder));
            quoted(&path.strip_prefix(folder).unwrap_or(&path).to_string_lossy())
        }
        _ => quoted(value),
    }
}

/// Quotes text as a TOML string. Every JSON escape is valid in TOML, which also needs DEL escaped.
fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string().replace('\u{7f}', "\\u007f")
}
