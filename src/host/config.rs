//! The config file: general settings, and a section for each program that differs.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::action::Action;
use super::assignment::{Assignment, SettingKey, Source};
use super::profiles;
use crate::flat_toml::{self, Entry};
use crate::os::files::{self, FileStamp};
use crate::os::{folders, variables};
use crate::style::error::nearest;
use crate::style::{self, OPTIONS, StyleError};

/// The first words of the keys, which is also how the end of a program's name is found.
const WORDS: [&str; 8] =
    ["style", "set", "rules", "legacy", "hide_shaders", "output", "clips", "hotkeys"];

#[derive(Clone, Default)]
pub struct Config {
    /// `None` for a user with no home.
    pub file: Option<FileStamp>,
    /// The settings of every section.
    settings: Vec<Assignment>,
    /// What is wrong with the file or its keys. Values are checked later, when they are used.
    pub problems: Vec<String>,
}

impl Config {
    /// A file that is not there is an empty one.
    pub fn read(path: Option<PathBuf>) -> Self {
        let Some(path) = path else { return Self::default() };
        let mut config = Self { file: Some(FileStamp::of(&path)), ..Self::default() };
        let is_absent = |kind| matches!(kind, ErrorKind::NotFound | ErrorKind::NotADirectory);
        // A home that we may not look into, as after a change of user, holds no file of ours.
        let is_hidden = |kind| kind == ErrorKind::PermissionDenied;
        if !path.metadata().is_err_and(|error| is_absent(error.kind()) || is_hidden(error.kind())) {
            match files::text(&path) {
                Ok(text) => config.parse(&text, path.into()),
                Err(problem) => config.problems.push(problem),
            }
        }
        config
    }

    fn parse(&mut self, text: &str, file: Arc<Path>) {
        let location = |line| format!("{}:{line}", file.display());
        let (entries, mistakes) = flat_toml::entries_and_mistakes(text);
        let located = |(line, problem)| format!("{}: {problem}", location(line));
        self.problems.extend(mistakes.into_iter().map(located));
        let is_variable =
            |it: &Entry| variables::FILE_KEYS.iter().any(|key| variables::stands_for(it, key));
        for entry in entries.into_iter().filter(|entry| !is_variable(entry)) {
            match setting(&entry, &file) {
                Ok(assignment) => self.settings.push(assignment),
                Err(error) => self.problems.push(error.at(location(entry.line)).to_string()),
            }
        }
        // As in a style file, what is said of walls or models beats what is said of both.
        let is_scoped =
            |it: &Assignment| matches!(&it.key, SettingKey::Set(key) if style::is_scoped(key));
        self.settings.sort_by_key(is_scoped);
    }

    /// The settings for a program, weakest first: the general section, the section for its name
    /// with no suffix, and its own section.
    pub fn settings_for(&self, program: &str) -> Vec<Assignment> {
        let mut sections =
            vec![None, Some(profiles::family(program)), Some(program.to_lowercase())];
        sections.dedup();
        let of = |wanted: Option<String>| {
            self.settings
                .iter()
                .filter(move |it| it.source.section().map(str::to_lowercase) == wanted)
        };
        sections.into_iter().flat_map(of).cloned().collect()
    }

    /// The names of the programs that have a section.
    pub fn programs(&self) -> Vec<&str> {
        let mut names: Vec<_> = self.settings.iter().filter_map(|it| it.source.section()).collect();
        names.sort_unstable();
        names.dedup();
        names
    }
}

fn setting(entry: &Entry, file: &Arc<Path>) -> Result<Assignment, StyleError> {
    let (section, key) = split_section(&entry.key);
    let source = Source::Config { file: file.clone(), line: entry.line, section };
    let (folder, spelled) = (file.parent().unwrap_or(file), style::spelled(&key));
    let spelled = without_stray_heading(&spelled);
    let value = from_home(entry.value.trim());
    let unknown = || unknown_key(&entry.key, spelled);
    let (key, value) = match spelled.split_once('.').unwrap_or((spelled, "")) {
        ("style", "") => return Ok(Assignment::style(&value, folder, source)),
        ("set", key) if !key.is_empty() => {
            return Ok(Assignment::set((key, &value), folder, source));
        }
        ("rules", _) => return Ok(Assignment::set((spelled, &value), folder, source)),
        ("legacy", "") => (SettingKey::Legacy, value),
        ("hide_shaders", "") => (SettingKey::HideShaders, value),
        ("output", "") => (SettingKey::Output, files::locate(folder, &value).display().to_string()),
        ("clips", "") => (SettingKey::Clips, value),
        ("hotkeys", "") => (SettingKey::Hotkeys, value),
        ("hotkeys", "modifiers") => (SettingKey::Modifiers, value),
        ("hotkeys", name) => (SettingKey::Hotkey(Action::named(name).ok_or_else(unknown)?), value),
        _ => return Err(unknown()),
    };
    Ok(Assignment { key, value, source })
}

/// A line that is added to the end of the file lands under its last heading, so that `style` becomes
/// `hotkeys.style`. No key of a style, a rule or a hotkey starts with one of the [`WORDS`].
fn without_stray_heading(key: &str) -> &str {
    let rest = match key.split_once('.') {
        Some(("set" | "hotkeys", rest)) => rest,
        Some(("rules", rule)) => rule.split_once('.').map_or("", |(_, rest)| rest),
        _ => "",
    };
    if rest.split('.').next().is_some_and(|word| WORDS.contains(&word)) { rest } else { key }
}

/// Splits a key into the name of its program section, if any, and the rest. A program's name may
/// hold dots, with or without quotes round it.
fn split_section(key: &str) -> (Option<String>, String) {
    let words: Vec<_> = key.split('.').collect();
    if words.len() < 3 || !words[0].eq_ignore_ascii_case("programs") {
        return (None, key.into());
    }
    let is_key = |&at: &usize| WORDS.contains(&words[at].to_lowercase().as_str());
    let end = (2..words.len()).find(is_key).unwrap_or(2);
    (Some(words[1..end].join(".")), words[end..].join("."))
}

fn from_home(value: &str) -> String {
    let rest = value.strip_prefix("~/").or((value == "~").then_some(""));
    match rest.zip(folders::home()) {
        Some((rest, home)) => home.join(rest).display().to_string(),
        None => value.into(),
    }
}

fn unknown_key(whole: &str, key: &str) -> StyleError {
    if variables::FILE_KEYS.contains(&key) {
        return StyleError::plain(format!("{key} goes at the top, above the first [section]"));
    }
    let plain =
        ["style", "legacy", "hide_shaders", "output", "clips", "hotkeys", "hotkeys.modifiers"]
            .map(String::from);
    let hotkeys = Action::all().map(|action| format!("hotkeys.{}", action.name()));
    let of_style = OPTIONS.iter().map(|option| format!("set.{}", option.key));
    let valid: Vec<_> = plain.into_iter().chain(hotkeys).chain(of_style).collect();
    // A key under a wrong heading, such as `[quakespasm]` or `[program.quakespasm]`, gets the right
    // heading as its suggestion.
    let misplaced = key.rsplit_once('.').filter(|(_, last)| WORDS.contains(last));
    let nearest = match misplaced {
        Some((table, last)) => {
            table.rsplit('.').next().map(|name| format!("programs.{name}.{last}"))
        }
        None => nearest(key, valid),
    };
    StyleError::new(format!("unknown key {whole:?}"), nearest)
}
