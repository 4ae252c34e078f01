//! The choice of style: flags merged with inherited variables, and the lists of what is valid.

use std::env;

use inkgl_core::control::{configured_style, flag_variable};
use inkgl_core::style::{OPTIONS, SET_VARIABLE, STYLE_VARIABLE, Style, anchor_paths, presets};

use crate::report::{self, BAD_USAGE, Failure};

#[derive(clap::Args)]
pub struct Styling {
    /// A preset from `inkgl styles`, or a style file [default: INKGL_STYLE, the config file, or cartoon]
    #[arg(long, value_name = "NAME|FILE")]
    style: Option<String>,
    /// Change one key of the style, after those in INKGL_SET; may be repeated
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<String>,
}

impl Styling {
    /// The environment variables that give the shim this style, or every mistake in the style.
    pub fn variables(&self) -> Result<Vec<(String, String)>, Failure> {
        let (name, settings) = self.checked()?;
        let mut variables = Vec::new();
        if self.style.is_some() {
            variables.push((flag_variable(STYLE_VARIABLE), name.clone()));
        }
        if !self.set.is_empty() {
            variables.push((flag_variable(SET_VARIABLE), anchored("", &self.set.join(",")).1));
        }
        variables.extend([(STYLE_VARIABLE.into(), name), (SET_VARIABLE.into(), settings)]);
        variables.retain(|(variable, value)| *value != inherited(variable));
        Ok(variables)
    }

    /// The style that `program` would get, for a command that paints in its own process.
    pub fn style(&self, program: &str) -> Result<Style, Failure> {
        let (name, settings) = self.checked()?;
        let (style, problems) = configured_style(program, &name, &settings);
        problems.iter().for_each(|it| report::say(format_args!("{it}; going on without it")));
        Ok(style)
    }

    /// The style's name and its comma-separated settings, checked and with their paths made
    /// absolute.
    fn checked(&self) -> Result<(String, String), Failure> {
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
        Ok(anchored(&name, &settings.join(",")))
    }
}

fn anchored(name: &str, settings: &str) -> (String, String) {
    anchor_paths(name, settings, &env::current_dir().unwrap_or_default())
}

fn inherited(variable: &str) -> String {
    env::var_os(variable).unwrap_or_default().to_string_lossy().into_owned()
}

fn mistakes(source: &str, name: &str, settings: &str) -> impl Iterator<Item = String> {
    Style::parse(name, settings).1.into_iter().map(move |error| format!("{source}: {error}"))
}

pub fn preset_list() -> String {
    let width = presets().map(|(name, _)| name.len()).max().unwrap_or(0);
    presets().map(|(name, description)| format!("{name:width$}  {description}\n")).collect()
}

pub fn key_list() -> String {
    let mut list = String::from(
        "Keys, with their defaults. Put walls. or models. in front to set those alone:\n",
    );
    for option in OPTIONS {
        let setting = format!("{}={}", option.key, option.default);
        list += &format!("  {setting:26} {}\n  {:26} ({})\n", option.help, "", option.accepts());
    }
    list
}
