//! Messages that name what is wrong, and the nearest thing that is right.

use std::fmt;

use super::value::Hint;
use super::{OPTIONS, PRESETS};

#[derive(Debug, PartialEq)]
pub struct StyleError {
    problem: String,
    nearest: Option<String>,
}

impl StyleError {
    pub(super) fn unknown_style(name: &str) -> Self {
        let nearest = nearest(name, PRESETS.iter().map(|preset| preset.name));
        Self { problem: format!("unknown style {name:?}"), nearest: nearest.map(String::from) }
    }

    pub(super) fn unknown_key(key: &str) -> Self {
        let nearest = nearest(key, OPTIONS.iter().map(|option| option.key));
        Self { problem: format!("unknown key {key:?}"), nearest: nearest.map(String::from) }
    }

    pub(super) fn bad_value(key: &str, value: &str, Hint { accepts, nearest }: Hint) -> Self {
        let problem = match value {
            "" => format!("{key} needs a value, as in {key}=VALUE: {accepts}"),
            _ => format!("bad value {value:?} for {key}, which takes {accepts}"),
        };
        Self { problem, nearest }
    }
}

impl fmt::Display for StyleError {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.problem)?;
        self.nearest.iter().try_for_each(|nearest| write!(out, " (nearest valid: {nearest:?})"))
    }
}

impl std::error::Error for StyleError {}

pub(super) fn nearest<'a>(text: &str, valid: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let text = text.to_lowercase();
    // Edit distance mends typing slips; shared pairs of letters find a part of a longer name.
    let likeness = |name: &str| {
        strsim::normalized_damerau_levenshtein(&text, name) + strsim::sorensen_dice(&text, name)
    };
    valid.filter(|_| !text.is_empty()).min_by(|a, b| likeness(b).total_cmp(&likeness(a)))
}
