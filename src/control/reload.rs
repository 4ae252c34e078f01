//! Reading the config file and the style again when any of their files is saved.
//!
//! Files are polled: that follows links, renames and folders that do not exist yet, on any system.

use super::session::Session;
use crate::host::PROGRAM;
use crate::host::assignment::Assignment;
use crate::host::config::Config;
use crate::host::setup::Setup;
use crate::os::files::Stamp;
use crate::style::Style;

pub struct Watch {
    /// As they were when they were read.
    files: Vec<Stamp>,
    /// As they were a tick ago.
    last_seen: Vec<Stamp>,
    /// What is wrong with them now.
    pub problem: Option<String>,
}

impl Watch {
    pub fn new(config: &Config, style: &Style) -> Self {
        let files = config.file.iter().chain(style.files()).cloned().collect();
        Self { files, last_seen: Vec::new(), problem: None }
    }

    /// A file that is watched already keeps its stamp, so that no change is missed.
    pub fn add(&mut self, files: &[Stamp]) {
        for file in files {
            if self.files.iter().all(|known| known.path != file.path) {
                self.files.push(file.clone());
            }
        }
    }

    /// An editor may empty or remove a file on the way to saving it, so a change must stand still
    /// from one call to the next.
    pub fn has_settled_change(&mut self) -> bool {
        let now: Vec<_> = self.files.iter().map(|file| Stamp::of(&file.path)).collect();
        let is_settled = now != self.files && now == self.last_seen;
        self.last_seen = now;
        is_settled
    }
}

impl Session {
    pub fn reload(&mut self) {
        let config = Config::read(self.config.file.as_ref().map(|file| file.path.clone()));
        let setup = Setup::new(&config, &PROGRAM, self.still_standing(&config));
        let was_broken = self.watch.problem.is_some() || self.refusal.is_some();
        let is_news =
            was_broken || setup.style != self.setup.style || setup.given != self.setup.given;
        self.watch = Watch::new(&config, &setup.style);
        match self.adopt(config, setup) {
            Ok(()) if is_news => self.screen.announce_style("Reloaded: ", &self.setup, self.is_on),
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

    /// The settings that beat the config file, less any made while running that an edit of the
    /// file has just overtaken.
    fn still_standing(&self, config: &Config) -> Vec<Assignment> {
        let mut stronger = self.setup.stronger_than_config();
        let lasting: Vec<_> = stronger.iter().filter(|it| !it.is_live()).cloned().collect();
        let [old, new] =
            [&self.config, config].map(|it| [it.settings_for(&PROGRAM), lasting.clone()].concat());
        let beneath = |all: &[Assignment], live: &Assignment| {
            all.iter().rfind(|it| it.covers(live)).map(|it| it.value.clone())
        };
        stronger.retain(|it| !it.is_live() || beneath(&old, it) == beneath(&new, it));
        stronger
    }
}
