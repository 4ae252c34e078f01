//! A style as data: a preset, changed by `KEY=VALUE` settings.
#![forbid(unsafe_code)]

mod error;
mod options;
mod value;

use glam::Vec3;

pub use error::StyleError;
pub use options::{OPTIONS, StyleOption};

/// The variable that names the preset.
pub const STYLE_VARIABLE: &str = "INKGL_STYLE";
/// The variable that holds comma-separated settings.
pub const SET_VARIABLE: &str = "INKGL_SET";

pub struct Preset {
    pub name: &'static str,
    pub description: &'static str,
    mode: Mode,
}

/// The first is the default.
pub const PRESETS: &[Preset] = &[
    Preset {
        name: "cartoon",
        description: "ink outlines, three flat tones and hand-painted textures",
        mode: Mode::Paint,
    },
    Preset {
        name: "original",
        description: "records and replays every frame, and changes no pixel",
        mode: Mode::Replay,
    },
    Preset { name: "off", description: "forwards every call to the driver", mode: Mode::Forward },
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Mode {
    Forward,
    Replay,
    Paint,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Units {
    Pixels,
    World,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Pen {
    pub width: f32,
    pub color: Vec3,
}

/// [`OPTIONS`] describes each field.
#[derive(Clone, Debug, PartialEq)]
pub struct Style {
    pub(crate) mode: Mode,
    pub(crate) silhouette: Pen,
    pub(crate) silhouette_units: Units,
    pub(crate) ridge: Pen,
    pub(crate) ridge_angle: f32,
    pub(crate) valley: Pen,
    pub(crate) valley_angle: f32,
    pub(crate) border: Pen,
    pub(crate) thinning: bool,
    pub(crate) shadow_threshold: f32,
    pub(crate) shadow_color: Vec3,
    pub(crate) normal_color: Vec3,
    pub(crate) highlight_threshold: f32,
    pub(crate) highlight_color: Vec3,
    pub(crate) highlight_gain: f32,
    pub(crate) exposure: f32,
    pub(crate) smooth_angle: f32,
    pub(crate) simplify: f32,
    pub(crate) backdrop: Option<Vec3>,
}

impl Default for Style {
    fn default() -> Self {
        let rgb = |r: u8, g: u8, b: u8| Vec3::new(r.into(), g.into(), b.into()) / 255.0;
        let pen = |width| Pen { width, color: rgb(0x0c, 0x0a, 0x12) };
        Self {
            mode: PRESETS[0].mode,
            silhouette: pen(2.5),
            silhouette_units: Units::Pixels,
            ridge: pen(1.75),
            ridge_angle: 40.0,
            valley: pen(1.75),
            valley_angle: 40.0,
            border: pen(2.0),
            thinning: true,
            shadow_threshold: 0.4,
            shadow_color: rgb(0x8c, 0x87, 0xa8),
            normal_color: Vec3::ONE,
            highlight_threshold: 0.92,
            highlight_color: rgb(0xff, 0xfa, 0xeb),
            highlight_gain: 1.35,
            exposure: 1.0,
            smooth_angle: 50.0,
            simplify: 1.0,
            backdrop: Some(rgb(0x9c, 0xbc, 0xd0)),
        }
    }
}

impl Style {
    /// Builds a style from a preset's name (empty for the default) and comma-separated settings.
    /// Whatever is wrong is left out and reported; the rest still applies.
    pub fn parse(name: &str, settings: &str) -> (Self, Vec<StyleError>) {
        let mut style = Self::default();
        let mut errors = Vec::new();
        let name = name.trim();
        match PRESETS.iter().find(|preset| preset.name == name) {
            Some(preset) => style.mode = preset.mode,
            None if name.is_empty() => {}
            None => errors.push(StyleError::unknown_style(name)),
        }
        let settings = settings.split(',').map(str::trim).filter(|setting| !setting.is_empty());
        errors.extend(settings.filter_map(|setting| style.set(setting).err()));
        (style, errors)
    }

    fn set(&mut self, setting: &str) -> Result<(), StyleError> {
        let (key, value) = setting.split_once('=').unwrap_or((setting, ""));
        let (key, value) = (key.trim(), value.trim());
        let option = OPTIONS.iter().find(|option| option.key == key);
        let option = option.ok_or_else(|| StyleError::unknown_key(key))?;
        (option.field)(self).set(value).map_err(|hint| StyleError::bad_value(key, value, hint))
    }
}

#[cfg(test)]
mod tests;
