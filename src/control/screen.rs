//! What is shown over the picture, and for how long.

use std::path::Path;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Instant;

use super::mailbox;
use crate::dump;
use crate::host::advice;
use crate::host::setup::Setup;
use crate::os::folders;
use crate::overlay::{Contents, Label};
use crate::style::presets;

const LABEL_TICKS: u32 = 20;
const ERROR_TICKS: u32 = 100;
const METER_TICKS: u32 = 5;

#[derive(Default)]
pub struct OnScreenDisplay {
    pub is_split: bool,
    pub has_help: bool,
    pub has_magnifier: bool,
    /// The pointer's position from the top left of the window, while it is over the window.
    pub pointer: Option<[i32; 2]>,
    meter: Option<Meter>,
    notice: Option<Notice>,
    /// A style has been switched on, and we have not said why it may do nothing.
    owes_advice: bool,
}

struct Notice {
    label: Label,
    ticks_left: u32,
    /// The label's time runs once this revision is on screen, since a new style may take long to
    /// start.
    revision: Option<u64>,
}

struct Meter {
    /// The time and the count of frames shown at the start of the measurement.
    since: (Instant, u32),
    ticks: u32,
    lines: Vec<String>,
}

impl OnScreenDisplay {
    pub fn say(&mut self, title: &str, detail: &str) {
        self.show(
            Label { title: title.into(), detail: abbreviate_home(detail), is_error: false },
            LABEL_TICKS,
        );
    }

    pub fn show_error(&mut self, title: &str, problem: &str) {
        let label = Label { title: title.into(), detail: abbreviate_home(problem), is_error: true };
        self.show(label, ERROR_TICKS);
    }

    fn show(&mut self, label: Label, ticks_left: u32) {
        let revision = self.notice.take().filter(|it| it.label == label).and_then(|it| it.revision);
        self.notice = Some(Notice { label, ticks_left, revision });
    }

    pub fn announce_style(&mut self, prefix: &str, setup: &Setup, is_on: bool) {
        let name = name_shown(setup, is_on);
        let of_preset = presets().find(|preset| preset.0 == name).map(|preset| preset.1);
        let own = setup.style.description().filter(|_| is_on).map(String::from);
        self.say(&format!("{prefix}{name}"), &own.or(of_preset).unwrap_or_default());
        self.owes_advice = is_on && setup.style.paints();
    }

    #[cfg(windows)]
    pub fn announce_start(&mut self, setup: &Setup) {
        use crate::host::action::Action;
        const START_TICKS: u32 = 40;
        let help = setup
            .hotkeys
            .bindings
            .iter()
            .find(|it| it.action == Action::Help)
            .and_then(|it| it.chord);
        let detail = help.map(|keys| format!("{keys} lists the keys")).unwrap_or_default();
        self.show(
            Label { title: format!("inkgl: {}", name_shown(setup, true)), detail, is_error: false },
            START_TICKS,
        );
    }

    pub fn has_stats(&self) -> bool {
        self.meter.is_some()
    }

    pub fn toggle_stats(&mut self) {
        let new = || Meter { since: now(), ticks: 0, lines: vec!["-- fps".into()] };
        self.meter = self.meter.is_none().then(new);
    }

    pub fn note_posted(&mut self, revision: u64) {
        if let Some(notice) = &mut self.notice {
            notice.revision.get_or_insert(revision);
        }
    }

    pub fn tick(&mut self, paints: bool) {
        self.notice.take_if(|notice| {
            let is_shown = notice.revision.is_some_and(|it| it <= mailbox::shown());
            notice.ticks_left -= u32::from(is_shown);
            notice.ticks_left == 0
        });
        self.meter.iter_mut().for_each(|meter| meter.tick(paints));
        if let Some(advice) = (self.owes_advice && paints).then(advice::current).flatten() {
            self.owes_advice = false;
            self.show_error("Nothing to style", &advice);
        }
    }

    pub fn contents(&self, setup: &Setup, is_on: bool) -> Contents {
        Contents {
            label: self.notice.as_ref().map(|notice| notice.label.clone()),
            stats: self.meter.as_ref().map(|meter| meter.lines.clone()),
            help: self.has_help.then(|| setup.hotkeys.list()),
            split: self.is_split.then(|| name_shown(setup, is_on)),
            magnifier: self.pointer.filter(|_| self.has_magnifier),
        }
    }
}

impl Meter {
    fn tick(&mut self, paints: bool) {
        self.ticks += 1;
        if self.ticks.is_multiple_of(METER_TICKS) {
            let ((start, first), (end, last)) = (self.since, now());
            let (frames, seconds) = (last.wrapping_sub(first) as f32, (end - start).as_secs_f32());
            if frames == 0.0 || seconds == 0.0 {
                return;
            }
            self.since = (end, last);
            self.lines =
                vec![format!("{:.0} fps, {:.1} ms", frames / seconds, 1e3 * seconds / frames)];
            // Without a style no scene is built, so no triangles are counted.
            self.lines
                .extend(paints.then(|| format!("{} triangles", mailbox::TRIANGLES.load(Relaxed))));
        }
    }
}

fn now() -> (Instant, u32) {
    (Instant::now(), dump::frames_shown())
}

fn name_shown(setup: &Setup, is_on: bool) -> String {
    let name = if is_on { setup.name().value } else { "off".into() };
    Path::new(&name).file_name().map_or(name.clone(), |last| last.to_string_lossy().into())
}

/// The text with `~` in place of the home folder.
fn abbreviate_home(text: &str) -> String {
    let home = folders::home().filter(|home| home.parent().is_some());
    home.map_or(text.into(), |home| text.replace(&home.join("").display().to_string(), "~/"))
}
