//! The choice of style: flags merged with inherited variables, and the lists of what is valid.

use std::env;

use inkgl_core::style::{OPTIONS, PRESETS, SET_VARIABLE, STYLE_VARIABLE, Style};

use crate::report::{BAD_USAGE, Failure};

#[derive(clap::Args)]
pub struct Styling {
    /// A preset from `inkgl styles` [default: INKGL_STYLE, or cartoon]
    #[arg(long, value_name = "NAME")]
    style: Option<String>,
    /// Change one key of the style, after those in INKGL_SET; may be repeated
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<String>,
}

impl Styling {
    /// The variables that tell the shim this style, or every mistake in it.
    pub fn variables(&self) -> Result<Vec<(&'static str, String)>, Failure> {
        let (name, name_source) = match &self.style {
            Some(name) => (name.clone(), "--style"),
            None => (inherited(STYLE_VARIABLE), STYLE_VARIABLE),
        };
        let mut settings = [inherited(SET_VARIABLE), self.set.join(",")].to_vec();

        let messages: Vec<_> = mistakes(name_source, &name, "")
            .chain(mistakes(SET_VARIABLE, "", &settings[0]))
            .chain(mistakes("--set", "", &settings[1]))
            .collect();
        if !messages.is_empty() {
            return Err(Failure { status: BAD_USAGE, messages });
        }

        settings.retain(|list| !list.is_empty());
        let style = self.style.is_some().then_some((STYLE_VARIABLE, name));
        let set = (!self.set.is_empty()).then(|| (SET_VARIABLE, settings.join(",")));
        Ok(style.into_iter().chain(set).collect())
    }
}

fn inherited(variable: &str) -> String {
    env::var_os(variable).unwrap_or_default().to_string_lossy().into_owned()
}

fn mistakes(source: &str, name: &str, settings: &str) -> impl Iterator<Item = String> {
    Style::parse(name, settings).1.into_iter().map(move |error| format!("{source}: {error}"))
}

pub fn preset_list() -> String {
    let width = PRESETS.iter().map(|preset| preset.name.len()).max().unwrap_or(0);
    PRESETS
        .iter()
        .map(|preset| format!("{:width$}  {}\n", preset.name, preset.description))
        .collect()
}

pub fn key_list() -> String {
    let mut list = String::from("Keys, with their defaults:\n");
    for option in OPTIONS {
        let setting = format!("{}={}", option.key, option.default_value());
        list += &format!("  {setting:26} {}\n  {:26} ({})\n", option.help, "", option.accepts());
    }
    list
}
