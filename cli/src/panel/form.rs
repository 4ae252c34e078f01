//! The controls that edit the style, with one for each row of the option table.

use std::path::{Path, PathBuf};

use anyhow::Result;
use egui::{
    Align, CollapsingHeader, ComboBox, Key, Layout, Modifiers, ScrollArea, TextEdit,
    TopBottomPanel, Ui, vec2,
};
use inkgl_core::style::{OPTIONS, StyleOption, presets};

use super::editor::{SaveResult, StyleEditor};
use super::textures::TextureList;
use super::widgets;

/// The panel's width, in egui's points.
pub const WIDTH: f32 = 320.0;
const STRENGTH: &str = "picture.strength";
/// Each value of this key has every texture painted again, so only the last of a drag is sent.
const SLOW_KEY: &str = "texture.simplify";
const LABEL_WIDTH: f32 = 84.0;
const SCOPES: [(&str, &str); 3] = [("", "all"), ("models.", "models"), ("walls.", "walls")];

/// What has been typed and chosen in the panel itself.
pub struct Form {
    hints: &'static str,
    /// The textures in view. Only the panel of another program has them, and its other controls.
    textures: Option<TextureList>,
    /// A key and its value, while the pointer that is dragging it is down.
    held: Option<(String, String)>,
    filter: String,
    scope: &'static str,
    file: String,
    /// The file that the last attempt to save found to exist already.
    existing_file: Option<PathBuf>,
    /// The message or error from the last action. An empty message shows the hints.
    result: Result<String>,
}

impl Form {
    pub fn new(hints: &'static str, textures: Option<TextureList>) -> Self {
        let (filter, file, result) = (String::new(), "my-style.toml".into(), Ok(String::new()));
        Self { hints, textures, held: None, filter, scope: "", file, existing_file: None, result }
    }

    pub fn set_spacing(ui: &mut Ui) {
        ui.spacing_mut().slider_width = 130.0;
        ui.spacing_mut().item_spacing.y = 5.0;
        ui.style_mut().interaction.selectable_labels = false;
        ui.add_space(8.0);
    }

    pub fn show(&mut self, ui: &mut Ui, editor: &mut StyleEditor) {
        if let Some((key, value)) = self.held.take_if(|_| !ui.input(|it| it.pointer.any_down())) {
            self.result = editor.set(key, value).map(|()| String::new());
        }
        if let Err(error) = editor.refresh() {
            self.result = Err(error);
        }
        row(ui, "style", |ui| self.choose_style(ui, editor));
        if let Some(option) =
            OPTIONS.iter().find(|it| it.key == STRENGTH && self.textures.is_some())
        {
            self.key(ui, option, editor);
        }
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
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            let textures = self.textures.as_mut().filter(|_| self.filter.is_empty());
            if let Some(Err(error)) = textures.map(|it| it.show(ui, editor)) {
                self.result = Err(error);
            }
            self.keys(ui, editor);
        });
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
            let held = self.held.as_ref().filter(|it| it.0 == key).map(|it| it.1.clone());
            match widgets::edit(ui, option, &held.unwrap_or_else(|| editor.value(&key))) {
                Some(value) if option.key == SLOW_KEY => self.held = Some((key, value)),
                Some(value) => self.result = editor.set(key, value).map(|()| String::new()),
                None => {}
            }
        });
        label.on_hover_text(option.help);
    }

    fn footer(&mut self, ui: &mut Ui, editor: &mut StyleEditor) {
        ui.add_space(6.0);
        match &self.result {
            Ok(message) if message.is_empty() => ui.label(self.hints),
            Ok(message) => ui.label(message),
            Err(error) => ui.colored_label(ui.visuals().error_fg_color, format!("{error:#}")),
        };
        if self.textures.is_some()
            && ui
                .add_sized([ui.available_width(), 22.0], egui::Button::new("Save for this program"))
                .clicked()
        {
            self.result =
                editor.save_for_program().map(|path| format!("Saved in {}", path.display()));
        }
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

/// Splits a key into its group and its name within the group.
fn split(option: &StyleOption) -> (&'static str, &'static str) {
    option.key.split_once('.').unwrap_or(("", option.key))
}

/// Lays out a label and its controls, and returns the label's response.
pub fn row(ui: &mut Ui, label: &str, controls: impl FnOnce(&mut Ui)) -> egui::Response {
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
