//! The textures in a program's view, each with a menu of roles.

use std::sync::mpsc::{self, Receiver};
use std::thread;

use anyhow::{Context, Error, Result};
use egui::{CollapsingHeader, ColorImage, ComboBox, TextureHandle, TextureOptions, Ui, vec2};
use inkgl_core::control::Request;
use inkgl_core::control::client::RunningProgram;

use super::editor::StyleEditor;

const ROLES: [&str; 8] =
    ["auto", "surface", "cut-out", "effect", "shadow", "sky", "background", "overlay"];
/// The side of a texture's picture, in pixels.
const THUMBNAIL: u32 = 40;

#[derive(Default)]
pub struct TextureList {
    /// `None` until the list is first opened.
    rows: Option<Vec<Row>>,
    /// The program answers only after some frames, which the panel does not wait for.
    survey: Option<Receiver<Result<Vec<Row>>>>,
}

struct Row {
    id: String,
    /// The role of most of the draws with the texture, and their share of the picture.
    role: String,
    share: f64,
    picture: Option<TextureHandle>,
}

impl TextureList {
    pub fn show(&mut self, ui: &mut Ui, editor: &mut StyleEditor) -> Result<()> {
        let shown = CollapsingHeader::new("textures in view").show(ui, |ui| {
            let again = ui.add_enabled(self.survey.is_none(), egui::Button::new("Look again"));
            if again.clicked() || self.rows.is_none() {
                self.start_survey(editor.program().clone(), ui.ctx().clone());
            }
            if let Some(rows) = self.survey.as_ref().and_then(|it| it.try_recv().ok()) {
                self.survey = None;
                self.rows = Some(rows?);
            }
            self.rows
                .iter()
                .flatten()
                .try_for_each(|row| ui.horizontal(|ui| row.show(ui, editor)).inner)
        });
        shown.body_returned.unwrap_or(Ok(()))
    }

    fn start_survey(&mut self, program: RunningProgram, context: egui::Context) {
        let (sender, receiver) = mpsc::channel();
        self.rows.get_or_insert_default();
        self.survey = Some(receiver);
        thread::spawn(move || sender.send(survey(&program, &context)));
    }
}

impl Row {
    fn show(&self, ui: &mut Ui, editor: &mut StyleEditor) -> Result<()> {
        let side = vec2(THUMBNAIL as f32, THUMBNAIL as f32);
        match &self.picture {
            Some(picture) => ui.image((picture.id(), side)),
            None => ui.allocate_response(side, egui::Sense::hover()),
        };
        let key = format!("rules.{}.role", self.id);
        let (current, mut chosen) = (editor.value(&key), None);
        ComboBox::from_id_salt(&key).width(96.0).height(400.0).selected_text(&current).show_ui(
            ui,
            |ui| {
                chosen = ROLES
                    .into_iter()
                    .filter(|&it| ui.selectable_label(it == current, it).clicked())
                    .last();
            },
        );
        ui.label(format!("{}\n{}, {:.1}%", self.id, self.role, 100.0 * self.share));
        chosen.map_or(Ok(()), |role| editor.set(key, role.into()))
    }
}

/// The textures of the program's next frames, the most seen first.
fn survey(program: &RunningProgram, context: &egui::Context) -> Result<Vec<Row>> {
    let folder = tempfile::tempdir().context("cannot make a temporary folder")?;
    let status = program.ask(&Request::Explain).map_err(Error::msg)?;
    let explanation = status.explanation.context("the program gave no explanation")?.0;
    // A list with no pictures is still of use.
    let _ = program.ask(&Request::Textures(folder.path().into()));
    let mut rows = Vec::<Row>::new();
    for draw in explanation["draws"].as_array().into_iter().flatten() {
        let (Some(id), share) = (draw["texture"].as_str(), draw["share"].as_f64().unwrap_or(0.0))
        else {
            continue;
        };
        if let Some(known) = rows.iter_mut().find(|it| it.id == id) {
            known.share += share;
        } else if share > 0.0 {
            let picture = image::open(folder.path().join(format!("{id}.png"))).ok().map(|it| {
                let small = it.thumbnail_exact(THUMBNAIL, THUMBNAIL).into_rgba8();
                let colors = ColorImage::from_rgba_unmultiplied([THUMBNAIL as usize; 2], &small);
                context.load_texture(id, colors, TextureOptions::LINEAR)
            });
            rows.push(Row {
                id: id.into(),
                role: draw["role"].as_str().unwrap_or_default().into(),
                share,
                picture,
            });
        }
    }
    rows.sort_by(|a, b| b.share.total_cmp(&a.share));
    Ok(rows)
}
