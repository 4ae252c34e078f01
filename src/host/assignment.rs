//! One setting, and where it came from.

use std::path::Path;
use std::sync::Arc;
use std::{env, fmt};

use super::action::Action;
use crate::style::{self, SET_VARIABLE, STYLE_VARIABLE, value};

pub const LEGACY_VARIABLE: &str = "INKGL_LEGACY";
pub const HIDE_SHADERS_VARIABLE: &str = "INKGL_HIDE_SHADERS";

#[derive(Clone, Debug, PartialEq)]
pub struct Assignment {
    pub key: SettingKey,
    pub value: String,
    pub source: Source,
}

#[derive(Clone, Debug, PartialEq)]
pub enum SettingKey {
    Style,
    /// A key of the style, as the option table spells it.
    Set(String),
    Legacy,
    HideShaders,
    Output,
    /// The kind of file that the hotkey for clips makes.
    Clips,
    /// Switches all the hotkeys on or off.
    Hotkeys,
    /// The modifiers that are held down with the default keys.
    Modifiers,
    Hotkey(Action),
}

/// Where a setting came from, listed from the weakest source to the strongest.
#[derive(Clone, Debug, PartialEq)]
pub enum Source {
    Default,
    Profile,
    Config { file: Arc<Path>, line: usize, section: Option<String> },
    Variable(&'static str),
    Flag(&'static str),
    Hotkey,
    Command,
}

impl Assignment {
    /// Chooses a style. A relative path in `name` starts from `folder`.
    pub fn style(name: &str, folder: &Path, source: Source) -> Self {
        Self { key: SettingKey::Style, value: style::anchor_name(name, folder), source }
    }

    pub fn set((key, value): (&str, &str), folder: &Path, source: Source) -> Self {
        let value = style::anchor_value(key, value, folder);
        Self { key: SettingKey::Set(style::spelled(key)), value, source }
    }

    pub fn switch(&self) -> Option<bool> {
        value::switch(&self.value.trim().to_lowercase()).ok()
    }

    pub fn is_on(&self) -> bool {
        self.switch() == Some(true)
    }

    /// Whether this assignment wholly overrides an earlier one.
    pub fn overrides(&self, earlier: &Self) -> bool {
        match (&self.key, &earlier.key) {
            (SettingKey::Set(later), SettingKey::Set(earlier)) => style::overrides(later, earlier),
            (later, earlier) => later == earlier,
        }
    }

    pub fn is_from_config(&self) -> bool {
        matches!(self.source, Source::Config { .. })
    }

    /// Whether the assignment was made while the program ran.
    pub fn is_live(&self) -> bool {
        matches!(self.source, Source::Hotkey | Source::Command)
    }
}

impl Source {
    /// The program's name, for a section of the config file.
    pub fn section(&self) -> Option<&str> {
        match self {
            Self::Config { section, .. } => section.as_deref(),
            _ => None,
        }
    }
}

impl fmt::Display for Source {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Default => write!(out, "default"),
            Self::Profile => write!(out, "built-in profile"),
            Self::Config { line, section: None, .. } => write!(out, "config, line {line}"),
            Self::Config { line, section: Some(name), .. } => {
                write!(out, "config, program section {name}, line {line}")
            }
            Self::Variable(name) => write!(out, "variable {name}"),
            Self::Flag(name) => write!(out, "flag {name}"),
            Self::Hotkey => write!(out, "hotkey"),
            Self::Command => write!(out, "inkgl ctl"),
        }
    }
}

/// The name of the variable in which `inkgl run` repeats a flag's value that it passes in
/// `variable`. A value counts as a flag only while the two agree, so a program that changes
/// `variable` for its own children makes it a plain variable again.
pub fn flag_variable(variable: &str) -> String {
    format!("{variable}_FLAG")
}

pub fn from_environment() -> Vec<Assignment> {
    let read = |name: &str| env::var_os(name).unwrap_or_default().to_string_lossy().into_owned();
    from_variables(read, &env::current_dir().unwrap_or_default())
}

pub(super) fn from_variables(read: impl Fn(&str) -> String, folder: &Path) -> Vec<Assignment> {
    let whole = |variable, flag| {
        let value = read(variable);
        let is_flag = value == read(&flag_variable(variable));
        let source = if is_flag { Source::Flag(flag) } else { Source::Variable(variable) };
        (!value.trim().is_empty()).then_some((value, source))
    };
    let mut all = Vec::new();
    if let Some((name, source)) = whole(STYLE_VARIABLE, "--style") {
        all.push(Assignment::style(&name, folder, source));
    }
    if let Some((value, source)) = whole(LEGACY_VARIABLE, "--legacy") {
        all.push(Assignment { key: SettingKey::Legacy, value, source });
    }
    if let Some((value, source)) = whole(HIDE_SHADERS_VARIABLE, "--hide-shaders") {
        all.push(Assignment { key: SettingKey::HideShaders, value, source });
    }
    let lists = [read(SET_VARIABLE), read(&flag_variable(SET_VARIABLE))];
    let [settings, flags] = lists.each_ref().map(|list| Vec::from_iter(style::split(list)));
    let first_flag = settings.strip_suffix(&flags[..]).unwrap_or(&settings).len();
    for (at, &setting) in settings.iter().enumerate() {
        let source =
            if at < first_flag { Source::Variable(SET_VARIABLE) } else { Source::Flag("--set") };
        all.push(Assignment::set(setting, folder, source));
    }
    all
}
