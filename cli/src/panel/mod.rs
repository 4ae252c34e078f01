//! `inkgl panel`: a window of controls for a running program's style. The viewer has the same controls.

mod editor;
mod form;
mod overlay;
mod textures;
mod widgets;

use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
pub use editor::StyleEditor;
pub use form::{Form, WIDTH, row};
use inkgl_core::control::client::RunningProgram;
pub use overlay::Overlay;

use crate::ctl::chosen_program;
use crate::window::{Display, Event};

const SIZE: [u16; 2] = [WIDTH as u16, 640];
const HINTS: &str = "Changes last until the program ends, unless you save them.";
/// The panel draws no more often than this, since it shares the machine with a game.
const SHORTEST_FRAME: Duration = Duration::from_millis(33);
/// How often an idle panel catches up with hotkeys and `inkgl ctl`.
const LONGEST_IDLE: Duration = Duration::from_millis(300);

/// Tune a running program's style with sliders, in a window of its own
#[derive(clap::Args)]
#[command(after_help = "\
The hotkey T in the program opens the same window. Esc closes it, and it ends with the program.

Examples:
  inkgl panel
  inkgl panel --pid 4242")]
pub struct Panel {
    /// The process to tune, if more than one is drawing
    #[arg(long, value_name = "N")]
    pid: Option<u32>,
}

impl Panel {
    pub fn perform(self) -> Result<()> {
        let mut editor = StyleEditor::connect(chosen_program(self.pid)?)?;
        let display = Display::connect().context("cannot open the panel")?;
        let title = format!("{} - inkgl panel", editor.fact("program"));
        let (mut window, context) = display.open_for_drawing(&title, SIZE)?;
        window.set_size_in_points(SIZE);
        let (mut overlay, mut form) =
            (Overlay::new(&context, window.scale()), Form::new(HINTS, Some(Default::default())));
        editor.start_tuning()?;

        while RunningProgram::with_pid(editor.program().pid).is_ok() {
            context.resize(window.size());
            let output = overlay.run(window.size(), |context| {
                egui::CentralPanel::default().show(context, |ui| {
                    Form::set_spacing(ui);
                    form.show(ui, &mut editor);
                });
            });
            overlay.draw(window.size(), output);
            context.swap_buffers().context("cannot show the panel")?;

            let (drawn, mut is_busy) = (Instant::now(), overlay.ui.has_requested_repaint());
            while drawn.elapsed() < if is_busy { SHORTEST_FRAME } else { LONGEST_IDLE } {
                thread::sleep(SHORTEST_FRAME / 3);
                let is_typing =
                    overlay.ui.wants_keyboard_input() || egui::Popup::is_any_open(&overlay.ui);
                while let Some(event) = window.poll() {
                    match event {
                        Event::Closed => return Ok(()),
                        Event::Key(key) if key.name == Some(egui::Key::Escape) && !is_typing => {
                            return Ok(());
                        }
                        _ => overlay.feed(event),
                    }
                    is_busy = true;
                    if event.may_move_focus() {
                        break;
                    }
                }
            }
        }
        Ok(())
    }
}
