//! A control for each kind of style key. Values come and go as the text that `--set` takes.

use std::ops::RangeInclusive;

use egui::{Color32, ComboBox, Slider, SliderClamping, TextEdit, Ui};
use inkgl_core::style::{Kind, StyleOption};

const NONE: &str = "none";

/// Shows `value`, and returns the new one if it was changed.
pub fn edit(ui: &mut Ui, option: &StyleOption, value: &str) -> Option<String> {
    match option.kind() {
        Kind::Number(range) => {
            number(ui, value, f64::from(*range.start())..=f64::from(*range.end()), 2)
        }
        Kind::Count(range) => {
            number(ui, value, f64::from(*range.start())..=f64::from(*range.end()), 0)
        }
        Kind::Switch => {
            let mut is_on = value == "true";
            ui.checkbox(&mut is_on, "").changed().then(|| is_on.to_string())
        }
        Kind::Choice(words) => choice(ui, option.key, value, &words),
        Kind::Choices(words) => choices(ui, value, &words),
        Kind::Color => color(ui, value),
        Kind::ColorOrNone => optional_color(ui, value, option.default),
        Kind::Colors => colors(ui, value),
        Kind::Picture | Kind::Glsl => text(ui, option.key, value),
    }
}

fn number(ui: &mut Ui, value: &str, range: RangeInclusive<f64>, decimals: usize) -> Option<String> {
    let before: f64 = value.parse().ok()?;
    let mut number = before;
    // Keys such as widths have ranges far beyond their usual values, so their sliders are
    // logarithmic.
    let is_logarithmic = *range.start() >= 0.0 && *range.end() >= 8.0 && *range.end() != 180.0;
    let slider = Slider::new(&mut number, range)
        .clamping(SliderClamping::Edits)
        .logarithmic(is_logarithmic)
        .smallest_positive(0.2)
        .max_decimals(decimals);
    ui.add(slider);
    (number != before).then(|| number.to_string())
}

fn choice(ui: &mut Ui, key: &str, value: &str, words: &[String]) -> Option<String> {
    let mut chosen = value;
    ComboBox::from_id_salt(key).selected_text(value).height(400.0).show_ui(ui, |ui| {
        for word in words {
            ui.selectable_value(&mut chosen, word, word);
        }
    });
    (chosen != value).then(|| chosen.into())
}

fn choices(ui: &mut Ui, value: &str, words: &[String]) -> Option<String> {
    let is_chosen = |word: &&String| value.split(' ').any(|chosen| chosen == *word);
    let clicked: Vec<_> =
        words.iter().filter(|word| ui.selectable_label(is_chosen(word), *word).clicked()).collect();
    let chosen = words.iter().filter(|word| is_chosen(word) != clicked.contains(word));
    let chosen = chosen.map(String::as_str).collect::<Vec<_>>().join(" ");
    (!clicked.is_empty()).then(|| if chosen.is_empty() { NONE.into() } else { chosen })
}

fn color(ui: &mut Ui, value: &str) -> Option<String> {
    let [red, green, blue, _] = Color32::from_hex(value).ok()?.to_array();
    let mut picked = [red, green, blue];
    ui.color_edit_button_srgb(&mut picked);
    (picked != [red, green, blue])
        .then(|| format!("#{:02x}{:02x}{:02x}", picked[0], picked[1], picked[2]))
}

fn optional_color(ui: &mut Ui, value: &str, default: &str) -> Option<String> {
    let mut is_on = value != NONE;
    let is_switched = ui.checkbox(&mut is_on, "").changed();
    color(ui, value).or(is_switched.then(|| if is_on { default } else { NONE }.into()))
}

fn colors(ui: &mut Ui, value: &str) -> Option<String> {
    ui.spacing_mut().interact_size.x = 22.0;
    let mut list: Vec<String> =
        value.split(' ').map(|old| color(ui, old).unwrap_or_else(|| old.into())).collect();
    if ui.small_button("+").clicked() {
        list.extend(list.last().cloned());
    }
    if list.len() > 1 && ui.small_button("−").clicked() {
        list.pop();
    }
    Some(list.join(" ")).filter(|list| list != value)
}

/// A text field. Half a path is of no use, so the text is returned only when the field loses focus.
fn text(ui: &mut Ui, key: &str, value: &str) -> Option<String> {
    let id = ui.id().with(key);
    let mut typed = ui.data_mut(|data| data.remove_temp(id)).unwrap_or_else(|| value.to_owned());
    let field = ui.add(TextEdit::singleline(&mut typed).desired_width(f32::INFINITY));
    if field.has_focus() {
        ui.data_mut(|data| data.insert_temp(id, typed.clone()));
    }
    let typed = if typed.trim().is_empty() { NONE } else { typed.trim() };
    (field.lost_focus() && typed != value.trim()).then(|| typed.into())
}
