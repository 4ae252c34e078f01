//! Messages that name what is wrong, where, and the nearest thing that is right.

use std::fmt;

#[derive(Debug, PartialEq)]
pub struct StyleError {
    /// A file and line.
    location: Option<String>,
    problem: String,
    nearest: Option<String>,
}

impl StyleError {
    pub(crate) fn new(problem: String, nearest: Option<impl Into<String>>) -> Self {
        Self { location: None, problem, nearest: nearest.map(Into::into) }
    }

    pub(crate) fn plain(problem: String) -> Self {
        Self { location: None, problem, nearest: None }
    }

    /// Adds a location, unless the error has one already.
    pub(crate) fn at(self, location: String) -> Self {
        Self { location: self.location.or(Some(location)), ..self }
    }
}

impl fmt::Display for StyleError {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.location.iter().try_for_each(|location| write!(out, "{location}: "))?;
        out.write_str(&self.problem)?;
        self.nearest.iter().try_for_each(|nearest| write!(out, " (nearest valid: {nearest:?})"))
    }
}

impl std::error::Error for StyleError {}

pub fn nearest(text: &str, valid: impl IntoIterator<Item = impl AsRef<str>>) -> Option<String> {
    let text: String = text.to_lowercase().chars().take(80).collect();
    // Edit distance mends typing slips; shared pairs of letters find a part of a longer name.
    let score = |name: &str| {
        strsim::normalized_damerau_levenshtein(&text, name) + strsim::sorensen_dice(&text, name)
    };
    let scored =
        valid.into_iter().filter(|_| !text.is_empty()).map(|name| (score(name.as_ref()), name));
    scored.min_by(|a, b| b.0.total_cmp(&a.0)).map(|(_, name)| name.as_ref().into())
}
