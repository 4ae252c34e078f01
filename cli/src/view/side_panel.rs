//! The panel beside the model.

use anyhow::{Error, Result};
use egui::{ComboBox, Ui};
use inkgl_core::control::client::RunningProgram;

use super::animator::Animator;
use super::model::Model;
use crate::panel::{Form, StyleEditor, WIDTH, row};

const HINTS: &str = "Drag turns the model, right drag the light.\n\
    Middle drag pans, and the wheel zooms.\n\
    R resets the view, and P hides this panel.";

pub struct SidePanel {
    /// The style editor, or the reason why it could not connect to the shim.
    editor: Result<StyleEditor>,
    form: Form,
}

impl SidePanel {
    /// Connects to the shim in this process, which listens only from the first swap on.
    pub fn connect() -> Self {
        let editor = RunningProgram::own().map_err(Error::msg).and_then(StyleEditor::connect);
        Self { editor, form: Form::new(HINTS, None) }
    }

    pub fn unsaved_flags(&self) -> Option<String> {
        self.editor.as_ref().ok()?.unsaved_flags()
    }

    pub fn show(&mut self, context: &egui::Context, model: &Model, animator: &mut Animator) {
        egui::SidePanel::right("panel").resizable(false).exact_width(WIDTH).show(context, |ui| {
            Form::set_spacing(ui);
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
