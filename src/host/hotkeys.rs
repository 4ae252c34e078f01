//! Which keys each action is on.

use super::action::{ACTIONS, Action};
use super::assignment::{Assignment, SettingKey, Source};
use super::keys::{self, Chord, Modifiers};
use crate::style::StyleError;

/// The program sees the modifiers, and Quake binds Ctrl, Alt and Shift. Windows keeps Super for
/// itself; there Alt and Shift are the least harm, since they only change how the player moves.
const DEFAULT_MODIFIERS: Modifiers =
    if cfg!(windows) { Modifiers(Modifiers::ALT.0 | Modifiers::SHIFT.0) } else { Modifiers::SUPER };

#[derive(Clone, Debug, PartialEq)]
pub struct Binding {
    pub action: Action,
    pub chord: Option<Chord>,
    pub source: Source,
    /// Whether the action is on its default letter, and so follows the `modifiers` setting.
    is_default: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Hotkeys {
    pub bindings: [Binding; ACTIONS.len()],
    modifiers: Modifiers,
}

impl Default for Hotkeys {
    fn default() -> Self {
        Self::on_letters(DEFAULT_MODIFIERS, &Source::Default)
    }
}

impl Hotkeys {
    fn on_letters(modifiers: Modifiers, source: &Source) -> Self {
        let bindings = ACTIONS.map(|(action, _, letter, _)| Binding {
            action,
            chord: Some(Chord { modifiers, key: keys::Key::Character(letter) }),
            source: source.clone(),
            is_default: true,
        });
        Self { bindings, modifiers }
    }

    pub fn action(&self, chord: Chord) -> Option<Action> {
        self.bindings.iter().find(|it| it.chord == Some(chord)).map(|it| it.action)
    }

    /// The keys and the description of each action that has keys.
    pub fn list(&self) -> Vec<(String, &'static str)> {
        let row = |it: &Binding| Some((it.chord?.to_string(), it.action.description()));
        self.bindings.iter().filter_map(row).collect()
    }

    /// Takes a setting, if it is about hotkeys.
    pub fn apply(&mut self, assignment: &Assignment) -> Result<(), StyleError> {
        let source = &assignment.source;
        let is_none = assignment.value.eq_ignore_ascii_case("none")
            || assignment.value.eq_ignore_ascii_case("false")
            || assignment.value.is_empty();
        match assignment.key {
            SettingKey::Hotkeys => {
                let problem =
                    || format!("hotkeys takes true or false, not {:.40?}", assignment.value);
                let is_on = assignment.switch().ok_or_else(|| StyleError::plain(problem()))?;
                let is_changed = |it: &Binding| it.chord.is_some() != is_on;
                let defaults = Self::on_letters(self.modifiers, source).bindings;
                self.replace(
                    defaults.map(|it| Binding { chord: it.chord.filter(|_| is_on), ..it }),
                    is_changed,
                );
            }
            SettingKey::Modifiers => {
                self.modifiers = Modifiers::parse(&assignment.value)?;
                let defaults = Self::on_letters(self.modifiers, source).bindings;
                self.replace(defaults, |it| it.is_default && it.chord.is_some());
            }
            SettingKey::Hotkey(action) => {
                let chord = (!is_none).then(|| Chord::parse(&assignment.value)).transpose()?;
                self.bind(Binding { action, chord, source: source.clone(), is_default: false })?;
            }
            _ => {}
        }
        Ok(())
    }

    /// Resets the bindings that `which` picks. A chord that the user has given to another action
    /// stays with that action.
    fn replace(&mut self, defaults: [Binding; ACTIONS.len()], which: impl Fn(&Binding) -> bool) {
        for (at, mut new) in defaults.into_iter().enumerate() {
            if which(&self.bindings[at]) {
                let is_taken = |it: &Binding| !it.is_default && it.chord == new.chord;
                if self.bindings.iter().any(is_taken) {
                    new.chord = None;
                }
                self.bindings[at] = new;
            }
        }
    }

    /// Adds a binding. It may take its chord from a default binding or from a weaker section's.
    fn bind(&mut self, new: Binding) -> Result<(), StyleError> {
        let is_conflicting = |it: &&mut Binding| it.chord == new.chord && it.action != new.action;
        if let Some((chord, conflicting)) =
            new.chord.zip(self.bindings.iter_mut().find(is_conflicting))
        {
            if !conflicting.is_default && conflicting.source.section() == new.source.section() {
                let name = conflicting.action.name();
                return Err(StyleError::plain(format!("{chord} is hotkeys.{name} already")));
            }
            (conflicting.chord, conflicting.source) = (None, new.source.clone());
        }
        let at = new.action as usize;
        self.bindings[at] = new;
        Ok(())
    }
}
