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

use super::animator::Animator;
use super::model::Model;
use editor::{SaveResult, StyleEditor};
pub use overlay::Overlay;

/// The panel's width, in egui's points.
pub const WIDTH: f32 = 320.0;
const LABEL_WIDTH: f32 = 84.0;
const SCOPES: [(&str, &str); 3] = [("", "all"), ("models.", "models"), ("walls.", "walls")];
const HINTS: &str = "Drag turns the model, right drag the light.\n\
    Middle drag pans, and the wheel zooms.\n\
    R resets the view, and P hides this panel.";

pub struct Panel {
    /// The style editor, or the reason why it could not connect to the shim.
    editor: Result<StyleEditor>,
    form: Form,
}

/// What has been typed and chosen in the panel itself.
struct Form {
    filter: String,
    scope: &'static str,
    file: String,
    /// The file that the last attempt to save found to exist already.
    existing_file: Option<PathBuf>,
    /// The message or error from the last action. An empty message shows `HINTS`.
    result: Result<String>,
}

impl Panel {
    pub fn connect() -> Self {
        let form = Form {
            filter: String::new(),
            scope: "",
            file: "my-style.toml".into(),
            existing_file: None,
            result: Ok(String::new()),
        };
        Self { editor: StyleEditor::connect(), form }
    }

    pub fn unsaved_flags(&self) -> Option<String> {
        self.editor.as_ref().ok()?.unsaved_flags()
    }

    pub fn show(&mut self, context: &egui::Context, model: &Model, animator: &mut Animator) {
        SidePanel::right("panel").resizable(false).exact_width(WIDTH).show(context, |ui| {
            ui.spacing_mut().slider_width = 130.0;
            ui.spacing_mut().item_spacing.y = 5.0;
            ui.style_mut().interaction.selectable_labels = false;
            ui.add_space(8.0);
            if model.poses.len() > 1 {
                row(ui, "animation", |ui| choose_animation(ui, model, animator));
            }
            match &mut self.editor {
                Ok(editor) => self.form.show(ui, editor),
                Err(error) => {
                    ui.label(format!("The style cannot be edited: {error:#}"));
                    ui.label(HINTS);
                }
            }
        });
    }
}

impl Form {
    fn show(&mut self, ui: &mut Ui, editor: &mut StyleEditor) {
        if let Err(error) = editor.refresh() {
            self.result = Err(error);
        }
        row(ui, "style", |ui| self.choose_style(ui, editor));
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
        footer.show_inside(ui, |ui| self.footer(ui, editor));
        if let Some(caveat) = editor.caveat() {
            ui.colored_label(ui.visuals().warn_fg_color, caveat);
        }
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| self.keys(ui, editor));
    }

    fn choose_style(&mut self, ui: &mut Ui, editor: &mut StyleEditor) {
        let current = editor.name().to_owned();
        let shown = Path::new(&current).file_name().unwrap_or_default().to_string_lossy();
        let list = ComboBox::from_id_salt("style").width(150.0).height(600.0).truncate();
        list.selected_text(shown).show_ui(ui, |ui| {
            for (name, description) in presets() {
                if ui.selectable_label(name == current, name).on_hover_text(description).clicked() {
                    self.result = editor.choose(name).map(|()| String::new());
                }
            }
        });
        if ui.button("Reset").on_hover_text("Undo every change to the keys").clicked() {
            self.result = editor.reset().map(|()| String::new());
        }
    }

    fn keys(&mut self, ui: &mut Ui, editor: &mut StyleEditor) {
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
                options.into_iter().for_each(|option| self.key(ui, option, editor));
            });
        }
    }

    fn key(&mut self, ui: &mut Ui, option: &StyleOption, editor: &mut StyleEditor) {
        let scope = if option.is_for_whole_scene() { "" } else { self.scope };
        let key = format!("{scope}{}", option.key);
        let label = row(ui, split(option).1, |ui| {
            if let Some(value) = widgets::edit(ui, option, &editor.value(&key)) {
                self.result = editor.set(key, value).map(|()| String::new());
            }
        });
        label.on_hover_text(option.help);
    }

    fn footer(&mut self, ui: &mut Ui, editor: &mut StyleEditor) {
        ui.add_space(6.0);
        match &self.result {
            Ok(message) if message.is_empty() => ui.label(HINTS),
            Ok(message) => ui.label(message),
            Err(error) => ui.colored_label(ui.visuals().error_fg_color, format!("{error:#}")),
        };
        ui.horizontal(|ui| {
            let field = ui.add(TextEdit::singleline(&mut self.file).desired_width(220.0));
            if field.changed() {
                self.existing_file = None;
            }
            let is_entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
            let label = if self.existing_file.is_some() { "Replace" } else { "Save" };
            let button = ui.add_sized([ui.available_width(), 18.0], egui::Button::new(label));
            // Only a single click on Replace confirms an overwrite; a held key or a double click
            // does not.
            if button.clicked() && !button.double_clicked() {
                let confirmed = self.existing_file.take();
                self.save(editor, confirmed.as_deref());
            } else if is_entered || is_pressed_with_control(ui, Key::S) {
                self.save(editor, None);
            }
        });
        ui.add_space(6.0);
    }

    fn save(&mut self, editor: &mut StyleEditor, confirmed: Option<&Path>) {
        self.existing_file = None;
        self.result = editor.save(&self.file, confirmed).and_then(|saved| match saved {
            SaveResult::Done(path) => Ok(format!("Saved {}", path.display())),
            SaveResult::Exists(path) => {
                let path = self.existing_file.insert(path).display();
                anyhow::bail!("{path} exists. Replace it, or type another name.")
            }
        });
    }
}

fn choose_animation(ui: &mut Ui, model: &Model, animator: &mut Animator) {
    let named = model.animations.iter().map(|known| (&*known.name, known.poses.clone()));
    let mut all = [("every frame", 0..model.poses.len())].into_iter().chain(named);
    let list = all.clone();
    let current = all.find(|(_, poses)| *poses == animator.poses).map_or("", |(name, _)| name);
    let menu = ComboBox::from_id_salt("animation").width(150.0).height(600.0);
    menu.selected_text(current).show_ui(ui, |ui| {
        for (name, poses) in list {
            if ui.selectable_value(&mut animator.poses, poses, name).clicked() {
                animator.seconds = 0.0;
            }
        }
    });
    ui.toggle_value(&mut animator.is_paused, "Pause");
}

/// Splits a key into its group and its name within the group.
fn split(option: &StyleOption) -> (&'static str, &'static str) {
    option.key.split_once('.').unwrap_or(("", option.key))
}

/// Lays out a label and its controls, and returns the label's response.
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
