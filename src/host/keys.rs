//! Keys of the keyboard, as users name them.

use std::fmt;

use crate::style::StyleError;
use crate::style::error::nearest;

/// Named keys other than F1 to F24.
#[rustfmt::skip]
pub const NAMES: [&str; 34] = [
    "Space", "Tab", "Enter", "Escape", "Backspace", "Insert", "Delete", "Home", "End", "PageUp",
    "PageDown", "Left", "Right", "Up", "Down", "Pause", "Print", "ScrollLock", "Menu",
    "KP0", "KP1", "KP2", "KP3", "KP4", "KP5", "KP6", "KP7", "KP8", "KP9",
    "KPAdd", "KPSubtract", "KPMultiply", "KPDivide", "KPEnter",
];

/// Other spellings, most of them X11's.
#[rustfmt::skip]
const ALIASES: [(&str, &str); 28] = [
    ("control", "ctrl"), ("win", "super"), ("return", "enter"), ("esc", "escape"),
    ("ins", "insert"), ("del", "delete"), ("pgup", "pageup"), ("pgdn", "pagedown"),
    ("prior", "pageup"), ("next", "pagedown"), ("printscreen", "print"), ("kpplus", "kpadd"),
    ("kpminus", "kpsubtract"), ("plus", "+"), ("minus", "-"), ("equal", "="), ("comma", ","),
    ("period", "."), ("slash", "/"), ("backslash", "\\"), ("semicolon", ";"), ("apostrophe", "'"),
    ("grave", "`"), ("bracketleft", "["), ("bracketright", "]"), ("underscore", "_"),
    ("less", "<"), ("numbersign", "#"),
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Key {
    /// What the key types; a letter is in lower case.
    Character(char),
    Function(u8),
    /// One of [`NAMES`].
    Named(&'static str),
}

/// A bit for each modifier, whether its left or its right key is down.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Modifiers(pub u8);

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Chord {
    pub modifiers: Modifiers,
    pub key: Key,
}

impl Modifiers {
    pub const CTRL: Self = Self(1);
    pub const ALT: Self = Self(2);
    pub const SHIFT: Self = Self(4);
    pub const SUPER: Self = Self(8);
    const NAMED: [(&str, Self); 4] =
        [("Ctrl", Self::CTRL), ("Alt", Self::ALT), ("Shift", Self::SHIFT), ("Super", Self::SUPER)];

    /// Parses text such as `ctrl+alt` or `none`.
    pub fn parse(text: &str) -> Result<Self, StyleError> {
        let words = text.split('+').map(normalized).filter(|word| !["", "none"].contains(&&**word));
        words.into_iter().try_fold(Self(0), |held, word| {
            let names = Self::NAMED.map(|(name, _)| name.to_lowercase());
            match names.iter().position(|name| *name == word) {
                Some(at) => Ok(Self(held.0 | Self::NAMED[at].1.0)),
                None => Err(unknown("modifier", &word, names)),
            }
        })
    }
}

impl Chord {
    /// Parses text such as `ctrl+alt+F8`.
    pub fn parse(text: &str) -> Result<Self, StyleError> {
        // The key itself may be a plus sign.
        let before_last = text.char_indices().last().map_or("", |(at, _)| &text[..at]);
        let (held, key) = text.split_at(before_last.rfind('+').map_or(0, |at| at + 1));
        let modifiers = Modifiers::parse(held)?;
        let word = normalized(key);
        let number = word.strip_prefix('f').and_then(|number| number.parse().ok());
        let named = NAMES.into_iter().find(|name| name.eq_ignore_ascii_case(&word));
        let key = match (word.parse::<char>(), number, named) {
            (Ok(character @ ('!'..='~' | '¡'..='ÿ')), ..) => Key::Character(character),
            (_, Some(number @ 1..=24), _) => Key::Function(number),
            (.., Some(name)) => Key::Named(name),
            _ => return Err(unknown("key", key.trim(), NAMES.map(str::to_lowercase))),
        };
        Ok(Self { modifiers, key })
    }
}

fn normalized(word: &str) -> String {
    let word = word.trim().to_lowercase();
    let word = if word.len() > 1 { word.replace(['_', ' '], "") } else { word };
    ALIASES.iter().find(|alias| alias.0 == word).map_or(word, |alias| alias.1.into())
}

fn unknown(kind: &str, word: &str, valid: impl IntoIterator<Item = String>) -> StyleError {
    StyleError::new(format!("no {kind} is called {word:.40?}"), nearest(word, valid))
}

impl fmt::Display for Chord {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let mut held = Modifiers::NAMED.iter().filter(|(_, it)| self.modifiers.0 & it.0 != 0);
        held.try_for_each(|(name, _)| write!(out, "{name}+"))?;
        match self.key {
            Key::Character(character) => write!(out, "{}", character.to_ascii_uppercase()),
            Key::Function(number) => write!(out, "F{number}"),
            Key::Named(name) => out.write_str(name),
        }
    }
}
