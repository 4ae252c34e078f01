//! The settings in force, and the ways to change them. A change that is wrong changes nothing.

use std::mem;
use std::path::Path;
use std::sync::{Arc, LazyLock};

use parking_lot::Mutex;

use super::mailbox::{self, DesiredState, StyleResult};
use super::screen::OnScreenDisplay;
use super::watch::Watch;
use crate::host::assignment::{Assignment, SettingKey, Source};
use crate::host::config::Config;
use crate::host::setup::Setup;
use crate::host::{PROGRAM, START, advice};
use crate::style::{Style, painting_presets};

static SESSION: LazyLock<Mutex<Session>> = LazyLock::new(|| Mutex::new(Session::new()));
static OFF: LazyLock<Arc<Style>> = LazyLock::new(|| Style::parse("off", "").0.into());

pub struct Session {
    pub config: Config,
    pub setup: Setup,
    /// The settings to go back to, while the driver has yet to accept the GLSL of the style in
    /// force.
    fallback: Option<(Config, Setup)>,
    /// Why the driver would not paint the last style that it was given.
    pub refusal: Option<String>,
    /// False while the style is switched off, and remembered.
    pub is_on: bool,
    is_tuned: bool,
    /// How many times the style has changed.
    pub restyles: u64,
    /// The last style file that was chosen, which then takes its turn among the presets.
    own_file: Option<String>,
    pub watch: Watch,
    pub screen: OnScreenDisplay,
    /// The state that was last posted to the mailbox.
    posted: DesiredState,
}

/// Runs `work` on the session, and posts any change to the mailbox. The drawing thread must not
/// call this, since `work` may read files.
pub fn with<T>(work: impl FnOnce(&mut Session) -> T) -> T {
    let mut session = SESSION.lock();
    session.take_style_result();
    let result = work(&mut session);
    session.post();
    result
}

impl Session {
    fn new() -> Self {
        let (config, setup) = (START.config.clone(), START.setup.clone());
        Self {
            fallback: None,
            refusal: None,
            is_on: true,
            is_tuned: false,
            restyles: 0,
            own_file: file_name(&setup),
            watch: Watch::new(&config, &setup.style),
            screen: OnScreenDisplay::default(),
            posted: DesiredState { style: setup.style.clone(), contents: Default::default() },
            config,
            setup,
        }
    }

    pub fn tick(&mut self) {
        if self.watch.has_stable_change() {
            self.reload();
        }
        advice::warn_if_due();
        self.screen.tick(self.paints());
    }

    /// Says that we are loaded, for a program that no launcher has started.
    #[cfg(windows)]
    pub fn announce_start(&mut self) {
        let switch = crate::os::variables::read("INKGL_START_LABEL").unwrap_or_default();
        if self.paints()
            && !["0", "false", "off", "no"].iter().any(|it| switch.eq_ignore_ascii_case(it))
        {
            self.screen.announce_start(&self.setup);
        }
    }

    pub fn paints(&self) -> bool {
        self.is_on && self.setup.style.paints()
    }

    /// False while the driver may yet refuse the style.
    pub fn is_settled(&self) -> bool {
        self.fallback.is_none() || !self.is_on
    }

    fn post(&mut self) {
        let style = if self.is_on { &self.setup.style } else { &OFF };
        let contents = self.screen.contents(&self.setup, self.is_on);
        if !Arc::ptr_eq(style, &self.posted.style) || contents != self.posted.contents {
            advice::note_style(style.paints());
            self.posted = DesiredState { style: style.clone(), contents };
            self.screen.note_posted(mailbox::post(self.posted.clone()));
        }
    }

    /// Puts new settings in force, unless they have a problem that the current settings do not
    /// have.
    pub fn adopt(&mut self, config: Config, mut setup: Setup) -> Result<(), String> {
        let is_new = |problem: &&String| !self.setup.problems.contains(problem);
        let problems: Vec<_> = setup.problems.iter().filter(is_new).cloned().collect();
        if !problems.is_empty() {
            return Err(problems.join("; "));
        }
        if self.is_tuned {
            Arc::make_mut(&mut setup.style).is_tuned = true;
        }
        self.watch.add(setup.style.files());
        self.own_file = file_name(&setup).or(self.own_file.take());
        let old = (mem::replace(&mut self.config, config), mem::replace(&mut self.setup, setup));
        self.fallback = self.setup.style.is_custom().then(|| self.fallback.take().unwrap_or(old));
        self.refusal = None;
        self.restyles += 1;
        Ok(())
    }

    fn take_style_result(&mut self) {
        let is_current = |result: &StyleResult| Arc::ptr_eq(&result.style, &self.setup.style);
        let Some(result) = mailbox::take_style_result().filter(is_current) else { return };
        let fallback = self.fallback.take();
        let Err(problem) = result.outcome else { return };
        if let Some(fallback) = fallback {
            (self.config, self.setup) = fallback;
            self.restyles += 1;
            self.keep_last_good(&problem);
        }
        self.refusal = Some(problem);
    }

    /// Reads the config file and the style again.
    fn reload(&mut self) {
        let config = Config::read(self.config.file.as_ref().map(|file| file.path.clone()));
        let setup = Setup::new(&config, &PROGRAM, self.surviving_assignments(&config));
        let was_broken = self.watch.problem.is_some() || self.refusal.is_some();
        let has_changed = was_broken
            || setup.style != self.setup.style
            || setup.assignments != self.setup.assignments;
        self.watch = Watch::new(&config, &setup.style);
        match self.adopt(config, setup) {
            Ok(()) if has_changed => {
                self.screen.announce_style("Reloaded: ", &self.setup, self.is_on)
            }
            Ok(()) => {}
            Err(problem) => {
                // A broken config file need not hold up a good edit of the style.
                let setup = Setup::new(&self.config, &PROGRAM, self.setup.stronger_than_config());
                self.watch.add(setup.style.files());
                let _ = self.adopt(self.config.clone(), setup);
                self.keep_last_good(&problem);
                self.watch.problem = Some(problem);
            }
        }
    }

    /// The settings that beat the config file, less any live setting whose key an edit of the file
    /// has just changed.
    fn surviving_assignments(&self, config: &Config) -> Vec<Assignment> {
        let mut stronger = self.setup.stronger_than_config();
        let lasting: Vec<_> = stronger.iter().filter(|it| !it.is_live()).cloned().collect();
        let [old, new] =
            [&self.config, config].map(|it| [it.settings_for(&PROGRAM), lasting.clone()].concat());
        let underlying = |all: &[Assignment], live: &Assignment| {
            all.iter().rfind(|it| it.overrides(live)).map(|it| it.value.clone())
        };
        stronger.retain(|it| !it.is_live() || underlying(&old, it) == underlying(&new, it));
        stronger
    }

    fn keep_last_good(&mut self, problem: &str) {
        log!(Warn, "{problem}; keeping the last good settings");
        self.screen.show_error("Keeping the last good settings", problem);
    }

    fn rebuild(&mut self, stronger: Vec<Assignment>) -> Result<(), String> {
        self.adopt(self.config.clone(), Setup::new(&self.config, &PROGRAM, stronger))
    }

    pub fn choose(&mut self, name: &str, source: Source) -> Result<(), String> {
        let mut stronger = self.setup.stronger_than_config();
        stronger.push(Assignment::style(name, Path::new(""), source));
        self.rebuild(stronger)?;
        self.is_on = true;
        Ok(())
    }

    /// Changes to the next or the previous style that paints and can be read.
    pub fn step(&mut self, is_forward: bool, source: Source) -> Result<(), String> {
        let presets = painting_presets().map(String::from);
        let mut names: Vec<_> = presets.chain(self.own_file.clone()).collect();
        if !is_forward {
            names.reverse();
        }
        let current = self.setup.name().value;
        let first = names.iter().position(|name| *name == current).map_or(0, |at| at + 1);
        names.rotate_left(first);
        self.choose(&names[0], source.clone()).or_else(|_| self.choose(&names[1], source))
    }

    /// Switches the style on or off. A program that started in `off` gets the style that it would
    /// have had otherwise.
    pub fn toggle(&mut self, source: Source) -> Result<(), String> {
        if self.setup.style.paints() {
            self.is_on = !self.is_on;
            return Ok(());
        }
        let weaker = self.setup.assignments.iter().rev().filter(|it| it.key == SettingKey::Style);
        let mut names =
            weaker.map(|it| it.value.clone()).chain(painting_presets().map(String::from));
        let name = names.find(|name| Style::parse(name, "").0.paints()).unwrap_or_default();
        self.choose(&name, source)
    }

    pub fn set(&mut self, settings: &[(String, String)]) -> Result<(), String> {
        let mut setup = self.setup.clone();
        for (key, value) in settings {
            setup.add(Assignment::set((key, value), Path::new(""), Source::Command))?;
        }
        self.adopt(self.config.clone(), setup)
    }

    /// From now on, a change of a number or a colour needs no new shaders.
    pub fn start_tuning(&mut self) -> Result<(), String> {
        match mem::replace(&mut self.is_tuned, true) {
            true => Ok(()),
            false => self.adopt(self.config.clone(), self.setup.clone()),
        }
    }

    /// Forgets what [`Self::set`] has set.
    pub fn reset(&mut self) -> Result<(), String> {
        let mut stronger = self.setup.stronger_than_config();
        stronger.retain(|it| !it.is_live() || it.key == SettingKey::Style);
        self.rebuild(stronger)
    }
}

fn file_name(setup: &Setup) -> Option<String> {
    Some(setup.name().value).filter(|name| Path::new(name).is_absolute())
}
