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
use crate::egl::{Driver, START_ERROR, Target};
use crate::window::{Display, Event, Pointer, keysym};

const HEIGHT: u16 = 640;
const HINTS: &str = "Changes last until the program ends, unless you save them.";
/// The panel draws no more often than this, since it shares the machine with a game.
const SHORTEST_FRAME: Duration = Duration::from_millis(33);
/// How often an idle panel catches up with hotkeys and `inkgl ctl`.
const LONGEST_IDLE: Duration = Duration::from_millis(300);

/// Tune a running program's style with sliders, in a window of its own
#[derive(clap::Args)]
#[command(after_help = "\
Super+T in the program opens the same window. Esc closes it, and it ends with the program.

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
        let driver = Driver::open(Target::Window).context(START_ERROR)?;
        let title = format!("{} - inkgl panel", editor.fact("program"));
        let mut window = display.open(&title, [WIDTH as u16, HEIGHT], Some(driver.visual()?))?;
        let context = driver.draw_on_window(window.id()).context(START_ERROR)?;
        let (mut overlay, mut form) =
            (Overlay::new(&context), Form::new(HINTS, Some(Default::default())));
        editor.start_tuning()?;

        while RunningProgram::with_pid(editor.program().pid).is_ok() {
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
                while let Some(event) = window.poll()? {
                    match event {
                        Event::Closed => return Ok(()),
                        Event::Key(key) if key.keysym == keysym::ESCAPE && !is_typing => {
                            return Ok(());
                        }
                        _ => overlay.feed(event),
                    }
                    is_busy = true;
                    // A click may open a menu or move the focus, which the next event must find.
                    if matches!(event, Event::Pointer(_, Pointer::Released(_)))
                        || matches!(event, Event::Key(key) if key.typed.is_none())
                    {
                        break;
                    }
                }
            }
        }
        Ok(())
    }
}
