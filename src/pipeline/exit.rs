//! What a pipeline holds back once the process is exiting. A driver may compile code at the first
//! draw in each new state, and its compiler may have been destroyed by then.

use super::Pipeline;
use crate::gl::ClientGuard;
use crate::gl::table::Family;
use crate::os::process::{self, ExitStage};
use crate::record::{Command, Commands};

#[derive(Default)]
pub struct ExitWatch {
    replays: u64,
    /// Commands were pending as [`ExitStage::Late`] began. Without us the driver would have had them
    /// earlier.
    was_behind: bool,
}

impl Pipeline {
    /// Call this as [`ExitStage::Late`] begins.
    pub fn note_late_exit(&mut self) {
        self.exit.was_behind = self.replayed < self.recorder.stream.words().len();
    }

    pub(super) fn watch_exit(&mut self) {
        self.exit.replays += 1;
        // A driver makes most of its static objects early, and each watch takes a little memory.
        if self.exit.replays.is_power_of_two() && process::exit_stage() == ExitStage::Running {
            process::watch_exit();
        }
    }

    /// Whether a draw now might need code that the driver would already have without us. A draw that
    /// we used to paint is new to the driver, even just as the program sent it.
    pub fn is_too_late_to_draw(&self) -> bool {
        process::exit_stage() == ExitStage::Late
            && (self.exit.was_behind || self.scene.style().paints())
    }

    /// Gives the driver the commands that the interpreter has read, except those that draw or copy.
    pub(super) fn replay_state_only(&mut self) {
        let (words, end) = (self.recorder.stream.words(), self.interpreter.position());
        let sets_state = |command: &Command| {
            let family = command.family();
            !(family.draws() || family.copies_to_texture() || family == Family::GenerateMipmap)
        };
        let mut guard = ClientGuard::new(self.gl, self.capabilities);
        let commands = Commands::new(words, std::mem::replace(&mut self.replayed, end)..end);
        self.recalled.clear();
        commands.filter(sets_state).for_each(|command| command.execute(&mut guard));
    }
}
