//! Reading the values of style keys, and writing them as GLSL.

use std::ops::RangeInclusive;
use std::path::Path;
use std::sync::Arc;

use glam::Vec3;

use super::assets;
use super::error::{StyleError, nearest};
use crate::os::files;
use crate::picture::Image;

const MOST_COLORS: usize = 64;

/// An enum that users choose from by name.
pub trait Word {
    fn words(&self) -> Vec<String>;
    fn chosen(&self) -> usize;
    fn choose(&mut self, at: usize);
}

/// A field of a look, with the values that it takes.
pub(super) enum Field<'a> {
    Number(&'a mut f32, f32, f32),
    Count(&'a mut u32, u32, u32),
    Switch(&'a mut bool),
    Choice(&'a mut dyn Word),
    /// A bit for each of the words that is chosen.
    Choices(&'a mut u32, Vec<String>),
    Color(&'a mut Vec3),
    ColorOrNone(&'a mut Option<Vec3>),
    Colors(&'a mut Vec<Vec3>),
    Picture(&'a mut Option<Arc<Image>>),
    Glsl(&'a mut Option<Arc<str>>),
}

/// The values that a key takes.
#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    Number(RangeInclusive<f32>),
    Count(RangeInclusive<u32>),
    /// `true` or `false`.
    Switch,
    Choice(Vec<String>),
    /// Any of the words with spaces between, or `none`.
    Choices(Vec<String>),
    /// `#rrggbb`.
    Color,
    ColorOrNone,
    /// One or more colours, with spaces between.
    Colors,
    /// A path, or `none`.
    Picture,
    /// A path, the source itself, or `none`.
    Glsl,
}

#[derive(Debug, PartialEq)]
pub(super) enum Refusal {
    Invalid {
        accepts: String,
        nearest: Option<String>,
    },
    /// What is wrong with the file that the value names.
    File(String),
}

impl Field<'_> {
    pub fn takes_as_path(&self, text: &str) -> bool {
        let is_source = matches!(self, Self::Glsl(_)) && text.contains('{');
        matches!(self, Self::Picture(_) | Self::Glsl(_))
            && !is_source
            && !text.is_empty()
            && !text.eq_ignore_ascii_case("none")
    }

    pub fn set(self, text: &str, folder: &Path) -> Result<(), Refusal> {
        let (accepts, lower) = (self.accepts(), text.to_lowercase().replace("colour", "color"));
        let path = self.takes_as_path(text).then(|| files::locate(folder, text));
        let result = match self {
            _ if text.is_empty() => Err(None),
            Self::Choices(field, words) => choices(&lower, &words).map(|bits| *field = bits),
            Self::Number(field, low, high) => number(text, low, high).map(|value| *field = value),
            Self::Count(field, low, high) => count(text, low, high).map(|value| *field = value),
            Self::Switch(field) => switch(&lower).map(|value| *field = value),
            Self::Choice(field) => word(&lower, &field.words()).map(|at| field.choose(at)),
            Self::Color(field) => color(&lower, &[]).map(|value| *field = value),
            Self::ColorOrNone(field) => (lower != "none")
                .then(|| color(&lower, &["none"]))
                .transpose()
                .map(|value| *field = value),
            Self::Colors(field) => colors(&lower).map(|value| *field = value),
            Self::Picture(field) => {
                *field = path
                    .map(|path| assets::image(&path))
                    .transpose()
                    .map_err(Refusal::File)?
                    .map(Arc::new);
                Ok(())
            }
            Self::Glsl(field) => {
                let from_file =
                    path.map(|path| files::text(&path)).transpose().map_err(Refusal::File)?;
                *field = (lower != "none").then(|| from_file.as_deref().unwrap_or(text).into());
                Ok(())
            }
        };
        result.map_err(|nearest| Refusal::Invalid { accepts, nearest })
    }

    pub fn kind(&self) -> Kind {
        match self {
            Self::Number(_, low, high) => Kind::Number(*low..=*high),
            Self::Count(_, low, high) => Kind::Count(*low..=*high),
            Self::Switch(_) => Kind::Switch,
            Self::Choice(field) => Kind::Choice(field.words()),
            Self::Choices(_, words) => Kind::Choices(words.clone()),
            Self::Color(_) => Kind::Color,
            Self::ColorOrNone(_) => Kind::ColorOrNone,
            Self::Colors(_) => Kind::Colors,
            Self::Picture(_) => Kind::Picture,
            Self::Glsl(_) => Kind::Glsl,
        }
    }

    /// The value as text that [`Field::set`] accepts. A picture does not know its file, and gives
    /// `none`.
    pub fn text(&self) -> String {
        let hex = |color: &Vec3| {
            let [red, green, blue] = (color * 255.0).round().as_u8vec3().to_array();
            format!("#{red:02x}{green:02x}{blue:02x}")
        };
        let words = match self {
            Self::Number(value, ..) => vec![value.to_string()],
            Self::Count(value, ..) => vec![value.to_string()],
            Self::Switch(value) => vec![value.to_string()],
            Self::Choice(field) => vec![field.words().swap_remove(field.chosen())],
            Self::Choices(bits, words) => {
                let chosen = (0..).zip(words).filter(|(at, _)| **bits >> at & 1 != 0);
                chosen.map(|(_, word)| word.clone()).collect()
            }
            Self::Color(color) => vec![hex(color)],
            Self::ColorOrNone(color) => color.iter().map(hex).collect(),
            Self::Colors(colors) => colors.iter().map(hex).collect(),
            Self::Picture(_) => Vec::new(),
            Self::Glsl(source) => source.iter().map(|source| source.to_string()).collect(),
        };
        if words.is_empty() { "none".into() } else { words.join(" ") }
    }

    pub fn accepts(&self) -> String {
        match self {
            Self::Number(_, low, high) => format!("a number from {low} to {high}"),
            Self::Count(_, low, high) => format!("a whole number from {low} to {high}"),
            Self::Switch(_) => "true or false".into(),
            Self::Choice(field) => {
                let mut words = field.words();
                let last = words.pop().unwrap_or_default();
                format!("{} or {last}", words.join(", "))
            }
            Self::Choices(_, words) => {
                format!("none, or any of {}, in an array or with spaces between", words.join(", "))
            }
            Self::Color(_) => "#rrggbb, #rgb or a CSS colour name".into(),
            Self::ColorOrNone(_) => "#rrggbb, #rgb, a CSS colour name or none".into(),
            Self::Colors(_) => {
                format!("up to {MOST_COLORS} colours, in an array or with spaces between")
            }
            Self::Picture(_) => "a PNG or JPEG file, or none".into(),
            Self::Glsl(_) => "a file of GLSL, the GLSL itself, or none".into(),
        }
    }

    /// The field as GLSL constants. A choice becomes a flag for each word, and a value that may be
    /// absent gets a flag `has_NAME`.
    pub fn glsl(&self, name: &str) -> String {
        let flag = |name: &str, is_set: bool| format!("const bool {name} = {is_set};\n");
        let color = |Vec3 { x, y, z }| format!("const vec3 {name} = vec3({x:?}, {y:?}, {z:?});\n");
        match self {
            Self::Number(value, ..) => format!("const float {name} = {value:?};\n"),
            Self::Count(value, ..) => format!("const int {name} = {value};\n"),
            Self::Switch(value) => flag(name, **value),
            Self::Choice(field) => {
                let words = field.words().into_iter().enumerate();
                words
                    .map(|(at, word)| flag(&format!("{name}_{word}"), at == field.chosen()))
                    .collect()
            }
            Self::Choices(bits, words) => (0..)
                .zip(words)
                .map(|(at, word)| flag(&format!("{name}_{word}"), **bits >> at & 1 != 0))
                .collect(),
            Self::Color(value) => color(**value),
            Self::ColorOrNone(value) => {
                color(value.unwrap_or_default()) + &flag(&format!("has_{name}"), value.is_some())
            }
            Self::Picture(value) => flag(&format!("has_{name}"), value.is_some()),
            Self::Colors(_) | Self::Glsl(_) => String::new(),
        }
    }
}

/// The error is the nearest valid value, if there is one.
type Parsed<T> = Result<T, Option<String>>;

fn number(text: &str, low: f32, high: f32) -> Parsed<f32> {
    if let Ok(value) = text.parse()
        && (low..=high).contains(&value)
    {
        return Ok(value);
    }
    let without_unit = text.trim_end_matches(|c: char| !c.is_ascii_digit()).replace(',', ".");
    Err(without_unit.parse::<f32>().ok().map(|value| value.clamp(low, high).to_string()))
}

fn count(text: &str, low: u32, high: u32) -> Parsed<u32> {
    let value = number(text, low as f32, high as f32)?;
    if value.fract() == 0.0 { Ok(value as u32) } else { Err(Some(value.round().to_string())) }
}

pub fn switch(text: &str) -> Parsed<bool> {
    match text {
        "true" | "yes" | "on" | "1" => Ok(true),
        "false" | "no" | "off" | "0" => Ok(false),
        _ => Err(nearest(text, ["true", "false"])),
    }
}

fn word(text: &str, words: &[String]) -> Parsed<usize> {
    words.iter().position(|word| word == text).ok_or_else(|| nearest(text, words))
}

fn color(text: &str, other_words: &[&'static str]) -> Parsed<Vec3> {
    match csscolorparser::parse(text) {
        Ok(color) if color.a == 1.0 => Ok(Vec3::new(color.r, color.g, color.b)),
        _ if text.starts_with('#') => Err(None),
        _ => {
            let names = csscolorparser::NAMED_COLORS.keys().map(|name| name.as_ref());
            Err(nearest(text, other_words.iter().copied().chain(names)))
        }
    }
}

fn items(list: &str) -> impl Iterator<Item = &str> {
    list.split([' ', ',', '+', '\t', '\n']).filter(|item| !item.is_empty())
}

fn choices(text: &str, words: &[String]) -> Parsed<u32> {
    items(text)
        .filter(|&item| item != "none")
        .try_fold(0, |bits, item| Ok(bits | 1 << word(item, words)?))
}

fn colors(text: &str) -> Parsed<Vec<Vec3>> {
    let colors: Vec<_> = items(text).map(|name| color(name, &[])).collect::<Parsed<_>>()?;
    if (1..=MOST_COLORS).contains(&colors.len()) { Ok(colors) } else { Err(None) }
}

impl Refusal {
    /// The error for a key that would not take a value.
    pub(super) fn explain(self, key: &str, value: &str) -> StyleError {
        match self {
            Self::File(problem) => StyleError::plain(format!("{key}: {problem}")),
            Self::Invalid { accepts, .. } if value.is_empty() => {
                StyleError::plain(format!("{key} needs a value, as in {key}=VALUE: {accepts}"))
            }
            Self::Invalid { accepts, nearest } => StyleError::new(
                format!("bad value {value:.80?} for {key}, which takes {accepts}"),
                nearest,
            ),
        }
    }
}
