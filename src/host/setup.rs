//! Settings from every source, made into a style and hotkeys.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::assignment::{Assignment, SettingKey, Source};
use super::config::Config;
use super::hotkeys::Hotkeys;
use crate::os::folders;
use crate::style::{Style, StyleError, painting_presets};
use crate::video::Container;

#[derive(Clone)]
pub struct Setup {
    /// The valid settings, with the weakest first.
    pub assignments: Vec<Assignment>,
    pub style: Arc<Style>,
    pub hotkeys: Hotkeys,
    pub clips: Container,
    /// What was wrong, and has been left out.
    pub problems: Vec<String>,
}

impl Setup {
    /// The assignments in `stronger` override the config file.
    pub fn new(config: &Config, program: &str, stronger: Vec<Assignment>) -> Self {
        let all = [config.settings_for(program), stronger].concat();
        let name = all
            .iter()
            .rfind(|it| it.key == SettingKey::Style)
            .cloned()
            .unwrap_or_else(default_name);
        let (style, errors) = Style::parse(&name.value, "");
        let of_style = errors.into_iter().map(|error| with_location(error, &name.source));
        let problems = config.problems.iter().cloned().chain(of_style).collect();
        let mut setup = Self {
            assignments: Vec::new(),
            style: style.into(),
            hotkeys: Hotkeys::default(),
            clips: Container::Mp4,
            problems,
        };
        for assignment in all {
            let outcome = setup.add(assignment);
            setup.problems.extend(outcome.err());
        }
        setup
    }

    /// Applies a setting over all the others. It cannot choose another style.
    pub fn add(&mut self, assignment: Assignment) -> Result<(), String> {
        let outcome = match &assignment.key {
            SettingKey::Set(key) => {
                Arc::make_mut(&mut self.style).set(key, &assignment.value, Path::new(""))
            }
            key @ (SettingKey::Legacy | SettingKey::HideShaders)
                if assignment.switch().is_none() =>
            {
                let takes = match assignment.source {
                    Source::Variable(name) => format!("{name} takes 1 or 0"),
                    _ if *key == SettingKey::Legacy => "legacy takes true or false".into(),
                    _ => "hide_shaders takes true or false".into(),
                };
                Err(StyleError::plain(format!("{takes}, not {:.40?}", assignment.value)))
            }
            SettingKey::Clips => {
                Container::named(&assignment.value).map(|it| self.clips = it).ok_or_else(|| {
                    StyleError::plain(format!(
                        "clips takes mp4, webm or gif, not {:.40?}",
                        assignment.value
                    ))
                })
            }
            _ => self.hotkeys.apply(&assignment),
        };
        outcome.map_err(|error| with_location(error, &assignment.source))?;
        self.assignments.retain(|earlier| !(earlier.is_live() && assignment.overrides(earlier)));
        self.assignments.push(assignment);
        Ok(())
    }

    pub fn get(&self, key: &SettingKey) -> Option<&Assignment> {
        self.assignments.iter().rfind(|it| it.key == *key)
    }

    /// The assignment that names the style: a preset, or the path of a file.
    pub fn name(&self) -> Assignment {
        self.get(&SettingKey::Style).cloned().unwrap_or_else(default_name)
    }

    pub fn output(&self) -> (PathBuf, Source) {
        match self.get(&SettingKey::Output) {
            Some(assignment) => (assignment.value.clone().into(), assignment.source.clone()),
            None => (folders::default_output(), Source::Default),
        }
    }

    /// The keys of the style that are set, but for those that a stronger setting hides.
    pub fn style_settings(&self) -> impl Iterator<Item = (&str, &Assignment)> {
        self.assignments.iter().enumerate().filter_map(|(at, assignment)| match &assignment.key {
            SettingKey::Set(key)
                if !self.assignments[at + 1..].iter().any(|later| later.overrides(assignment)) =>
            {
                Some((key.as_str(), assignment))
            }
            _ => None,
        })
    }

    /// The assignments that are not from the config file, which [`Setup::new`] needs to make this
    /// setup again.
    pub fn stronger_than_config(&self) -> Vec<Assignment> {
        self.assignments.iter().filter(|it| !it.is_from_config()).cloned().collect()
    }
}

fn default_name() -> Assignment {
    let value = painting_presets().next().unwrap_or_default().into();
    Assignment { key: SettingKey::Style, value, source: Source::Default }
}

fn with_location(error: StyleError, source: &Source) -> String {
    match source {
        Source::Config { file, line, .. } => error.at(format!("{}:{line}", file.display())),
        _ => error,
    }
    .to_string()
}
