//! Settings from every source, made into a style and hotkeys.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::assignment::{Assignment, SettingKey, Source};
use super::config::Config;
use super::hotkeys::Hotkeys;
use crate::os::folders;
use crate::style::{Style, StyleError, painting_presets};

#[derive(Clone)]
pub struct Setup {
    /// The settings that were right, with the weakest first.
    pub given: Vec<Assignment>,
    pub style: Arc<Style>,
    pub hotkeys: Hotkeys,
    /// What was wrong, and has been left out.
    pub problems: Vec<String>,
}

impl Setup {
    /// `stronger` beat the config file.
    pub fn new(config: &Config, program: &str, stronger: Vec<Assignment>) -> Self {
        let all = [config.settings_for(program), stronger].concat();
        let name = all
            .iter()
            .rfind(|it| it.key == SettingKey::Style)
            .cloned()
            .unwrap_or_else(default_name);
        let (style, errors) = Style::parse(&name.value, "");
        let of_style = errors.into_iter().map(|error| placed(error, &name.source));
        let problems = config.problems.iter().cloned().chain(of_style).collect();
        let mut setup =
            Self { given: Vec::new(), style: style.into(), hotkeys: Hotkeys::default(), problems };
        for given in all {
            let outcome = setup.add(given);
            setup.problems.extend(outcome.err());
        }
        setup
    }

    /// Puts a setting on top. It cannot choose another style.
    pub fn add(&mut self, given: Assignment) -> Result<(), String> {
        let outcome = match &given.key {
            SettingKey::Set(key) => {
                Arc::make_mut(&mut self.style).set(key, &given.value, Path::new(""))
            }
            SettingKey::Legacy if given.switch().is_none() => {
                let takes = match given.source {
                    Source::Variable(name) => format!("{name} takes 1 or 0"),
                    _ => "legacy takes true or false".into(),
                };
                Err(StyleError::plain(format!("{takes}, not {:.40?}", given.value)))
            }
            _ => self.hotkeys.apply(&given),
        };
        outcome.map_err(|error| placed(error, &given.source))?;
        self.given.retain(|earlier| !(earlier.is_live() && given.covers(earlier)));
        self.given.push(given);
        Ok(())
    }

    pub fn get(&self, key: &SettingKey) -> Option<&Assignment> {
        self.given.iter().rfind(|it| it.key == *key)
    }

    /// A preset, or the path of a file.
    pub fn name(&self) -> Assignment {
        self.get(&SettingKey::Style).cloned().unwrap_or_else(default_name)
    }

    pub fn output(&self) -> (PathBuf, Source) {
        match self.get(&SettingKey::Output) {
            Some(given) => (given.value.clone().into(), given.source.clone()),
            None => (folders::default_output(), Source::Default),
        }
    }

    /// The keys of the style that are set, but for those that a stronger setting hides.
    pub fn style_settings(&self) -> impl Iterator<Item = (&str, &Assignment)> {
        self.given.iter().enumerate().filter_map(|(at, given)| match &given.key {
            SettingKey::Set(key)
                if !self.given[at + 1..].iter().any(|later| later.covers(given)) =>
            {
                Some((key.as_str(), given))
            }
            _ => None,
        })
    }

    /// What to pass to [`Setup::new`] to make it again.
    pub fn stronger_than_config(&self) -> Vec<Assignment> {
        self.given.iter().filter(|it| !it.is_from_config()).cloned().collect()
    }
}

fn default_name() -> Assignment {
    let value = painting_presets().next().unwrap_or_default().into();
    Assignment { key: SettingKey::Style, value, source: Source::Default }
}

fn placed(error: StyleError, source: &Source) -> String {
    match source {
        Source::Config { file, line, .. } => error.at(format!("{}:{line}", file.display())),
        _ => error,
    }
    .to_string()
}
