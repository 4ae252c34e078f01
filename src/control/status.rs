//! A running program's settings, and where each came from.

use std::fmt;

use super::session::Session;
use super::{clip, keyboard, mailbox};
use crate::dump;
use crate::explain::Explanation;
use crate::host::assignment::Source;
use crate::host::{PROGRAM, START, advice};
use crate::style::Style;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Setting {
    pub key: String,
    pub value: String,
    pub source: String,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Status {
    /// A preset, or the path of a file.
    pub style: Setting,
    /// False while the style is switched off, and remembered.
    pub is_on: bool,
    /// The style's keys that are set, in the order that they apply.
    pub settings: Vec<Setting>,
    /// The settings that are not the style's.
    pub others: Vec<Setting>,
    /// What is going on, by subject.
    pub facts: Vec<(String, String)>,
    /// A number that changes whenever the style does.
    pub revision: u64,
    /// False while the driver has yet to judge the style's own GLSL.
    pub is_settled: bool,
    /// Why the driver refused the last change.
    pub refusal: Option<String>,
    /// Only the answer to [`super::Request::Explain`] has one.
    pub explanation: Option<Explanation>,
    /// What the file that was asked for lacks.
    pub warning: Option<String>,
}

impl Setting {
    fn new(key: &str, value: impl ToString, source: &Source) -> Self {
        Self { key: key.into(), value: value.to_string(), source: source.to_string() }
    }
}

impl Status {
    pub(super) fn of(session: &mut Session) -> Self {
        let (setup, legacy) = (&session.setup, &START.legacy);
        let (name, output) = (setup.name(), setup.output());
        let mut others = vec![
            Setting::new("legacy", legacy.is_on(), &legacy.source),
            Setting::new("hide_shaders", START.hide_shaders.is_on(), &START.hide_shaders.source),
            Setting::new("output", output.0.display(), &output.1),
        ];
        others.extend(setup.hotkeys.bindings.iter().map(|it| {
            let keys = it.chord.map_or("none".into(), |chord| chord.to_string());
            Setting::new(&format!("hotkeys.{}", it.action.name()), keys, &it.source)
        }));
        let settings =
            setup.style_settings().map(|(key, it)| Setting::new(key, &it.value, &it.source));
        Self {
            style: Setting::new("style", name.value, &name.source),
            is_on: session.is_on,
            settings: settings.collect(),
            others,
            facts: facts(session).into_iter().map(|(subject, it)| (subject.into(), it)).collect(),
            revision: session.restyles,
            is_settled: session.is_settled(),
            refusal: session.refusal.clone(),
            explanation: None,
            warning: None,
        }
    }

    /// The chosen style with its settings, also while it is switched off.
    pub fn to_style(&self) -> Style {
        let settings = self.settings.iter().map(|it| (it.key.as_str(), it.value.as_str()));
        Style::build(&self.style.value, settings).0
    }
}

fn facts(session: &Session) -> Vec<(&'static str, String)> {
    let config = session.config.file.as_ref().map_or("none".into(), |file| {
        format!("{}{}", file.path.display(), if file.path.exists() { "" } else { " (absent)" })
    });
    let on_or_off = |is_on| if is_on { "on" } else { "off" }.to_owned();
    let dump =
        dump::status().map_or("none".into(), |dump::DumpStatus { path, frames, outcome }| {
            let state =
                outcome.map_or("running".into(), |it| it.err().unwrap_or("complete".into()));
            format!("{}, {frames} frames, {state}", path.display())
        });
    let mut facts = vec![
        ("program", PROGRAM.clone()),
        ("config", config),
        ("frames", dump::frames_shown().to_string()),
        ("styling", on_or_off(session.paints())),
        ("split", on_or_off(session.screen.is_split)),
        ("keyboard", keyboard::state()),
        ("dump", dump),
        ("clip", clip::running().map_or("none".into(), |path| path.display().to_string())),
    ];
    let problems = session.setup.problems.iter().cloned();
    let problems = problems
        .chain([&session.watch.problem, &session.refusal].into_iter().flatten().cloned())
        .chain(advice::current().filter(|_| session.paints()))
        .chain((!mailbox::is_served()).then(|| mailbox::UNSERVED.into()));
    facts.extend(problems.map(|problem| ("problem", problem)));
    facts
}

impl fmt::Display for Status {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.facts.iter().try_for_each(|(subject, fact)| writeln!(out, "{subject:9} {fact}"))?;
        let row = |prefix: &str, it: &Setting| {
            (format!("{prefix}{} = {}", it.key, it.value.replace('\n', " ")), it.source.clone())
        };
        let mut rows = vec![row("", &self.style)];
        rows.extend(self.settings.iter().map(|it| row("set.", it)));
        rows.extend(self.others.iter().map(|it| row("", it)));
        let width = rows.iter().map(|row| row.0.chars().count()).filter(|&it| it <= 48).max();
        let width = width.unwrap_or(0);
        writeln!(out)?;
        rows.iter().try_for_each(|(setting, source)| writeln!(out, "{setting:width$}  ({source})"))
    }
}
