//! The things that a hotkey can do.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Action {
    Next,
    Previous,
    Toggle,
    Split,
    Screenshot,
    Photo,
    Record,
    Export,
    Dump,
    Panel,
    Stats,
    Magnifier,
    Help,
}

/// Each action's name, default letter and description, in the order of [`Action`]. Quake leaves
/// these letters free, and desktops mostly do.
pub(super) const ACTIONS: [(Action, &str, char, &str); 13] = [
    (Action::Next, "next", 'j', "Next style"),
    (Action::Previous, "previous", 'k', "Previous style"),
    (Action::Toggle, "toggle", 'u', "Style on or off"),
    (Action::Split, "split", 'y', "Split view"),
    (Action::Screenshot, "screenshot", 'g', "Screenshot"),
    (Action::Photo, "photo", 'b', "Large photo, no HUD"),
    (Action::Record, "record", 'c', "Start or stop a clip"),
    (Action::Export, "export", 'x', "Export glTF and SVG"),
    (Action::Dump, "dump", 'r', "Start or stop a dump"),
    (Action::Panel, "panel", 't', "Tune in a panel"),
    (Action::Stats, "stats", 'f', "Frame rate, triangles"),
    (Action::Magnifier, "magnifier", 'o', "Magnifying glass"),
    (Action::Help, "help", 'i', "Help"),
];

impl Action {
    pub fn all() -> impl Iterator<Item = Self> {
        ACTIONS.into_iter().map(|row| row.0)
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::all().find(|action| action.name() == name)
    }

    pub fn name(self) -> &'static str {
        ACTIONS[self as usize].1
    }

    pub fn description(self) -> &'static str {
        ACTIONS[self as usize].3
    }
}
