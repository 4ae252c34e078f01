//! Rules, with which a user overrules what inkgl makes of the draws that use a texture or a shader.
//! A rule's keys are `rules.ID.role`, `rules.ID.look` and `rules.ID.hide`.

use super::error::nearest;
use super::presets::{self, Preset};
use super::{Style, StyleError, SurfaceClass, value};
use crate::id::Id;

pub const PREFIX: &str = "rules.";
pub const FIELDS: [&str; 3] = ["role", "look", "hide"];
/// The value that leaves a role or a look to inkgl.
const AUTO: &str = "auto";

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Rule {
    pub role: Option<RuledRole>,
    pub look: Option<RuledLook>,
    pub is_hidden: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum RuledRole {
    Surface,
    CutOut,
    Effect,
    Shadow,
    Sky,
    Background,
    Overlay,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum RuledLook {
    Class(SurfaceClass),
    /// The draw is left as the program sent it.
    Original,
}

const ROLES: [(&str, Option<RuledRole>); 8] = [
    (AUTO, None),
    ("surface", Some(RuledRole::Surface)),
    ("cut-out", Some(RuledRole::CutOut)),
    ("effect", Some(RuledRole::Effect)),
    ("shadow", Some(RuledRole::Shadow)),
    ("sky", Some(RuledRole::Sky)),
    ("background", Some(RuledRole::Background)),
    ("overlay", Some(RuledRole::Overlay)),
];

impl Rule {
    /// The class whose look the rule chooses.
    pub fn class(self) -> Option<SurfaceClass> {
        if let Some(RuledLook::Class(class)) = self.look { Some(class) } else { None }
    }

    /// The value of one of the [`FIELDS`].
    pub(super) fn value(self, field: &str) -> String {
        let word = match field {
            "role" => ROLES.iter().find(|it| it.1 == self.role).map(|it| it.0),
            "look" => looks().find(|it| it.1 == self.look).map(|it| it.0),
            _ => return self.is_hidden.to_string(),
        };
        word.unwrap_or(AUTO).into()
    }
}

fn looks() -> impl Iterator<Item = (&'static str, Option<RuledLook>)> + Clone {
    let of_class = |class| Some(RuledLook::Class(class));
    let own = [
        (AUTO, None),
        ("models", of_class(SurfaceClass::Model)),
        ("walls", of_class(SurfaceClass::Wall)),
    ];
    let presets = (0..).zip(presets::PRESETS).map(move |(at, (name, preset))| match preset {
        Preset::File(_) => (*name, of_class(SurfaceClass::Preset(at))),
        Preset::Unstyled(..) => (*name, Some(RuledLook::Original)),
    });
    own.into_iter().chain(presets)
}

/// The id and the field that a [`super::spelled`] key names.
pub(super) fn parse_key(key: &str) -> Result<(Id, &str), StyleError> {
    let rest = key.strip_prefix(PREFIX).unwrap_or(key);
    let (id, field) = rest.rsplit_once('.').unwrap_or((rest, ""));
    let problem =
        || format!("{id:?} in {key:?} is no id; `inkgl explain` lists ids such as t0123abcd");
    let id = Id::parse(id).ok_or_else(|| StyleError::plain(problem()))?;
    if !FIELDS.contains(&field) {
        let problem = format!("unknown key {key:?}; a rule has the keys role, look and hide");
        return Err(StyleError::new(problem, nearest(field, FIELDS)));
    }
    Ok((id, field))
}

fn choose<T>(
    key: &str,
    value: &str,
    mut words: impl Iterator<Item = (&'static str, T)> + Clone,
) -> Result<T, StyleError> {
    let names: Vec<_> = words.clone().map(|it| it.0).collect();
    let word = value.to_lowercase().replace("colour", "color").replace('_', "-");
    words.find(|it| it.0 == word).map(|it| it.1).ok_or_else(|| {
        let problem = format!("{key} cannot be {value:?}; it takes one of {}", names.join(", "));
        StyleError::new(problem, nearest(&word, names))
    })
}

impl Style {
    pub(crate) fn has_rules(&self) -> bool {
        self.paints() && !self.rules.is_empty()
    }

    pub(crate) fn rule(&self, id: Id) -> Option<Rule> {
        self.rules.get(&id).copied()
    }

    /// Sets one field of a rule. The key must be [`super::spelled`].
    pub(super) fn set_rule(&mut self, key: &str, value: &str) -> Result<(), StyleError> {
        let (id, field) = parse_key(key)?;
        let mut rule = self.rule(id).unwrap_or_default();
        match field {
            "role" => rule.role = choose(key, value, ROLES.into_iter())?,
            "look" => rule.look = choose(key, value, looks())?,
            _ => {
                let problem = || format!("{key} cannot be {value:?}; it takes true or false");
                let switch = value::switch(&value.to_lowercase());
                rule.is_hidden = switch.map_err(|_| StyleError::plain(problem()))?;
            }
        }
        if let Some(SurfaceClass::Preset(at)) = rule.class() {
            let look = || Self::parse(presets::PRESETS[usize::from(at)].0, "").0.scene().clone();
            self.preset_looks.entry(at).or_insert_with(look);
        }
        self.rules.insert(id, rule);
        self.rules.retain(|_, rule| *rule != Rule::default());
        let is_used =
            |at| self.rules.values().any(|it| it.class() == Some(SurfaceClass::Preset(at)));
        self.preset_looks.retain(|&at, _| is_used(at));
        Ok(())
    }
}
