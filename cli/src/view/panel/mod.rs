//! The panel that edits the style, with a control for each row of the option table.

mod editor;
mod overlay;
mod widgets;

use std::path::{Path, PathBuf};

use anyhow::Result;
use egui::{
    Align, CollapsingHeader, ComboBox, Key, Layout, Modifiers, ScrollArea, SidePanel, TextEdit,
    TopBottomPanel, Ui, vec2,
};
use inkgl_core::style::{OPTIONS, StyleOption, presets};

use editor::{Saving, Tuning};
pub use overlay::Overlay;

use super::animator::Playback;
use super::model::Model;

/// In points.
pub const WIDTH: f32 = 320.0;
const LABEL_WIDTH: f32 = 84.0;
const SCOPES: [(&str, &str); 3] = [("", "all"), ("models.", "models"), ("walls.", "walls")];
const HINTS: &str = "Drag turns the model, right drag the light.\n\
    Middle drag pans, and the wheel zooms.\n\
    R resets the view, and P hides this panel.";

pub struct Panel {
    /// Or why there is none.
    tuning: Result<Tuning>,
    form: Form,
}

/// What has been typed and chosen in the panel itself.
struct Form {
    filter: String,
    scope: &'static str,
    file: String,
    /// Found to exist at the last try.
    in_the_way: Option<PathBuf>,
    outcome: Result<String>,
}

impl Panel {
    pub fn connect() -> Self {
        let form = Form {
            filter: String::new(),
            scope: "",
            file: "my-style.toml".into(),
            in_the_way: None,
            outcome: Ok(String::new()),
        };
        Self { tuning: Tuning::connect(), form }
    }

    pub fn unsaved_flags(&self) -> Option<String> {
        self.tuning.as_ref().ok()?.unsaved_flags()
    }

    pub fn show(&mut self, context: &egui::Context, model: &Model, playback: &mut Playback) {
        SidePanel::right("panel").resizable(false).exact_width(WIDTH).show(context, |ui| {
            ui.spacing_mut().slider_width = 130.0;
            ui.spacing_mut().item_spacing.y = 5.0;
            ui.style_mut().interaction.selectable_labels = false;
            ui.add_space(8.0);
            if model.poses.len() > 1 {
                row(ui, "animation", |ui| choose_animation(ui, model, playback));
            }
            match &mut self.tuning {
                Ok(tuning) => self.form.show(ui, tuning),
                Err(error) => {
                    ui.label(format!("The style cannot be edited: {error:#}"));
                    ui.label(HINTS);
                }
            }
        });
    }
}

impl Form {
    fn show(&mut self, ui: &mut Ui, tuning: &mut Tuning) {
        if let Err(error) = tuning.refresh() {
            self.outcome = Err(error);
        }
        row(ui, "style", |ui| self.choose_style(ui, tuning));
        row(ui, "apply to", |ui| {
            for (scope, name) in SCOPES {
                ui.selectable_value(&mut self.scope, scope, name);
            }
        });
        row(ui, "find a key", |ui| {
            let field = ui.add(TextEdit::singleline(&mut self.filter).hint_text("Ctrl+F"));
            if is_pressed_with_control(ui, Key::F) {
                self.filter.clear();
                field.request_focus();
            }
        });
        ui.separator();
        let footer = TopBottomPanel::bottom("footer").frame(egui::Frame::NONE);
        footer.show_inside(ui, |ui| self.footer(ui, tuning));
        if let Some(caveat) = tuning.caveat() {
            ui.colored_label(ui.visuals().warn_fg_color, caveat);
        }
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| self.keys(ui, tuning));
    }

    fn choose_style(&mut self, ui: &mut Ui, tuning: &mut Tuning) {
        let current = tuning.name().to_owned();
        let shown = Path::new(&current).file_name().unwrap_or_default().to_string_lossy();
        let list = ComboBox::from_id_salt("style").width(150.0).height(600.0).truncate();
        list.selected_text(shown).show_ui(ui, |ui| {
            for (name, description) in presets() {
                if ui.selectable_label(name == current, name).on_hover_text(description).clicked() {
                    self.outcome = tuning.choose(name).map(|()| String::new());
                }
            }
        });
        if ui.button("Reset").on_hover_text("Undo every change to the keys").clicked() {
            self.outcome = tuning.reset().map(|()| String::new());
        }
    }

    fn keys(&mut self, ui: &mut Ui, tuning: &mut Tuning) {
        let filter = self.filter.trim().to_lowercase().replace("colour", "color");
        let mut groups = Vec::<(&str, Vec<&StyleOption>)>::new();
        for option in OPTIONS.iter().filter(|option| option.key.contains(&filter)) {
            let group = split(option).0;
            match groups.iter_mut().find(|(name, _)| *name == group) {
                Some((_, options)) => options.push(option),
                None => groups.push((group, vec![option])),
            }
        }
        for (index, (group, options)) in groups.into_iter().enumerate() {
            let is_filtered = !filter.is_empty();
            let header = CollapsingHeader::new(group).id_salt((group, is_filtered));
            header.default_open(index < 4).open(is_filtered.then_some(true)).show(ui, |ui| {
                options.into_iter().for_each(|option| self.key(ui, option, tuning));
            });
        }
    }

    fn key(&mut self, ui: &mut Ui, option: &StyleOption, tuning: &mut Tuning) {
        let scope = if option.is_for_whole_scene() { "" } else { self.scope };
        let key = format!("{scope}{}", option.key);
        let label = row(ui, split(option).1, |ui| {
            if let Some(value) = widgets::edit(ui, option, &tuning.value(&key)) {
                self.outcome = tuning.set(key, value).map(|()| String::new());
            }
        });
        label.on_hover_text(option.help);
    }

    fn footer(&mut self, ui: &mut Ui, tuning: &mut Tuning) {
        ui.add_space(6.0);
        match &self.outcome {
            Ok(message) if message.is_empty() => ui.label(HINTS),
            Ok(message) => ui.label(message),
            Err(error) => ui.colored_label(ui.visuals().error_fg_color, format!("{error:#}")),
        };
        ui.horizontal(|ui| {
            let field = ui.add(TextEdit::singleline(&mut self.file).desired_width(220.0));
            if field.changed() {
                self.in_the_way = None;
            }
            let is_entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
            let label = if self.in_the_way.is_some() { "Replace" } else { "Save" };
            let button = ui.add_sized([ui.available_width(), 18.0], egui::Button::new(label));
            // Only a fresh click on Replace agrees, not a key held or a click doubled.
            if button.clicked() && !button.double_clicked() {
                let agreed = self.in_the_way.take();
                self.save(tuning, agreed.as_deref());
            } else if is_entered || is_pressed_with_control(ui, Key::S) {
                self.save(tuning, None);
            }
        });
        ui.add_space(6.0);
    }

    fn save(&mut self, tuning: &mut Tuning, agreed: Option<&Path>) {
        self.in_the_way = None;
        self.outcome = tuning.save(&self.file, agreed).and_then(|saving| match saving {
            Saving::Done(path) => Ok(format!("Saved {}", path.display())),
            Saving::Exists(path) => {
                let path = self.in_the_way.insert(path).display();
                anyhow::bail!("{path} exists. Replace it, or type another name.")
            }
        });
    }
}

fn choose_animation(ui: &mut Ui, model: &Model, playback: &mut Playback) {
    let named = model.animations.iter().map(|known| (&*known.name, known.poses.clone()));
    let mut all = [("every frame", 0..model.poses.len())].into_iter().chain(named);
    let list = all.clone();
    let current = all.find(|(_, poses)| *poses == playback.poses).map_or("", |(name, _)| name);
    let menu = ComboBox::from_id_salt("animation").width(150.0).height(600.0);
    menu.selected_text(current).show_ui(ui, |ui| {
        for (name, poses) in list {
            if ui.selectable_value(&mut playback.poses, poses, name).clicked() {
                playback.seconds = 0.0;
            }
        }
    });
    ui.toggle_value(&mut playback.is_paused, "Pause");
}

/// A key's group, and its name there.
fn split(option: &StyleOption) -> (&'static str, &'static str) {
    option.key.split_once('.').unwrap_or(("", option.key))
}

/// Returns the label.
fn row(ui: &mut Ui, label: &str, controls: impl FnOnce(&mut Ui)) -> egui::Response {
    let row = ui.horizontal_top(|ui| {
        let size = vec2(LABEL_WIDTH, ui.spacing().interact_size.y);
        let label = ui.allocate_ui_with_layout(size, Layout::left_to_right(Align::Center), |ui| {
            ui.set_min_size(size);
            ui.label(label)
        });
        ui.vertical(|ui| ui.horizontal_wrapped(controls));
        label.inner
    });
    row.inner
}

fn is_pressed_with_control(ui: &Ui, key: Key) -> bool {
    ui.input_mut(|input| input.consume_key(Modifiers::CTRL, key))
}
