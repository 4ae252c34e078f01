//! Reading and writing the values of style keys.

use std::fmt;

use glam::Vec3;

use super::Units;
use super::error::nearest;

const UNITS: &[(&str, Units)] = &[("pixels", Units::Pixels), ("world", Units::World)];
const SWITCH: &[(&str, bool)] = &[("true", true), ("false", false)];

/// A field of a style, with the values that it takes.
pub(super) enum Field<'a> {
    Number(&'a mut f32, f32, f32),
    Color(&'a mut Vec3),
    ColorOrNone(&'a mut Option<Vec3>),
    Units(&'a mut Units),
    Switch(&'a mut bool),
}

/// Why a value was refused.
#[derive(Debug, PartialEq)]
pub(super) struct Hint {
    pub accepts: String,
    pub nearest: Option<String>,
}

impl Field<'_> {
    pub fn set(self, text: &str) -> Result<(), Hint> {
        let accepts = self.accepts();
        let result = match self {
            Self::Number(field, low, high) => number(text, low, high).map(|value| *field = value),
            Self::Color(field) => color(text, &[]).map(|value| *field = value),
            Self::ColorOrNone(field) if text == "none" => {
                *field = None;
                Ok(())
            }
            Self::ColorOrNone(field) => color(text, &["none"]).map(|value| *field = Some(value)),
            Self::Units(field) => word(text, UNITS).map(|value| *field = value),
            Self::Switch(field) => word(text, SWITCH).map(|value| *field = value),
        };
        result.map_err(|nearest| Hint { accepts, nearest })
    }

    pub fn accepts(&self) -> String {
        match self {
            Self::Number(_, low, high) => format!("a number from {low} to {high}"),
            Self::Color(_) => "#rrggbb or a CSS colour name".into(),
            Self::ColorOrNone(_) => "#rrggbb, a CSS colour name or none".into(),
            Self::Units(_) => "pixels or world".into(),
            Self::Switch(_) => "true or false".into(),
        }
    }
}

impl fmt::Display for Field<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Number(value, ..) => write!(out, "{value}"),
            Self::Color(color) => out.write_str(&hex(**color)),
            Self::ColorOrNone(Some(color)) => out.write_str(&hex(*color)),
            Self::ColorOrNone(None) => out.write_str("none"),
            Self::Units(units) => {
                out.write_str(UNITS.iter().find(|entry| entry.1 == **units).map_or("", |e| e.0))
            }
            Self::Switch(value) => write!(out, "{value}"),
        }
    }
}

fn hex(color: Vec3) -> String {
    let [r, g, b] = (color * 255.0).round().as_u8vec3().to_array();
    format!("#{r:02x}{g:02x}{b:02x}")
}

/// The error is the nearest valid value, if there is one.
type Parsed<T> = Result<T, Option<String>>;

fn number(text: &str, low: f32, high: f32) -> Parsed<f32> {
    if let Ok(value) = text.parse()
        && (low..=high).contains(&value)
    {
        return Ok(value);
    }
    let without_unit = text.trim_end_matches(|c: char| !c.is_ascii_digit());
    Err(without_unit.parse::<f32>().ok().map(|value| value.clamp(low, high).to_string()))
}

fn color(text: &str, other_words: &[&'static str]) -> Parsed<Vec3> {
    match csscolorparser::parse(text) {
        Ok(color) if color.a == 1.0 => Ok(Vec3::new(color.r, color.g, color.b)),
        _ if text.starts_with('#') => Err(None),
        _ => {
            let names = csscolorparser::NAMED_COLORS.keys().map(|name| name.as_ref());
            Err(nearest(text, other_words.iter().copied().chain(names)).map(String::from))
        }
    }
}

fn word<T: Copy>(text: &str, words: &[(&'static str, T)]) -> Parsed<T> {
    let found = words.iter().find(|(word, _)| *word == text).map(|&(_, value)| value);
    found.ok_or_else(|| nearest(text, words.iter().map(|&(word, _)| word)).map(String::from))
}
