//! What `inkgl explain` says of a draw.

use super::role::Role;
use crate::id::Id;
use crate::style::Rule;

/// A draw's ids, and the user's rule for them. All are empty unless something needs them.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Subject {
    pub texture: Option<Id>,
    pub shader: Option<Id>,
    pub rule: Rule,
}

impl Subject {
    pub fn ruled_role(&self) -> Option<Role> {
        self.rule.role.map(Role::from)
    }
}

/// How much we know of a draw, and so how well it is styled.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Level {
    Rebuilt,
    Captured,
    Image,
    /// The draw is left alone.
    None,
}

/// What a draw does to the pixels that it changes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Coverage {
    /// The draw replaces every pixel, even one that keeps its colour.
    Clears,
    Replaces,
    Blends,
    /// The draw writes no colour.
    Nothing,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Label {
    pub role: &'static str,
    pub level: Level,
    pub reason: &'static str,
    pub subject: Subject,
    pub coverage: Coverage,
}

impl Label {
    /// The label of a clear, and of pixels that nothing has drawn.
    pub fn clear(coverage: Coverage) -> Self {
        let (role, reason) = ("clear", "nothing is drawn here");
        Self { role, level: Level::None, reason, subject: Subject::default(), coverage }
    }
}
